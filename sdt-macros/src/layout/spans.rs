//! Which symbols of a body can supply the start of its span.

use crate::grammar::Grammar;
use crate::support::cfg::{Cfg, NonterminalIndex, Symbol};
use crate::support::index::IndexVec;

/// The symbols that may have no text: the tokens of `lines`, and what can be made of those alone.
#[derive(Clone)]
pub struct Textless(IndexVec<NonterminalIndex, bool>);

impl Textless {
    pub fn new(grammar: &Grammar, cfg: &Cfg) -> Self {
        Self(cfg.closure(|body, set| body.iter().all(|&symbol| may_lack_text(grammar, set, symbol))))
    }

    /// How many symbols of `body` can supply the start of its span.
    pub fn leading_count(&self, grammar: &Grammar, body: &[Symbol]) -> usize {
        let first_with_text = body.iter().position(|&symbol| !may_lack_text(grammar, &self.0, symbol));
        first_with_text.map_or(body.len(), |index| index + 1)
    }
}

fn may_lack_text(grammar: &Grammar, nonterminals: &IndexVec<NonterminalIndex, bool>, symbol: Symbol) -> bool {
    match symbol {
        Symbol::Terminal(terminal) => grammar.lines.as_ref().is_some_and(|lines| lines.makes(terminal)),
        Symbol::Nonterminal(nonterminal) => nonterminals[nonterminal],
    }
}
