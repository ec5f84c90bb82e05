//! What `repair` can insert.

use crate::automaton::{Automaton, ItemIndex};
use crate::grammar::{Grammar, Owner};
use crate::support::cfg::{Cfg, NonterminalIndex, Symbol, TerminalIndex};
use crate::support::index::IndexVec;

/// The runtime's `Insertion`.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Insertion {
    Unused,
    Never,
    Silent,
    Observed,
}

/// The shortest phrase of a nonterminal that can be inserted.
#[derive(Clone, Copy)]
pub struct Shortest {
    pub length: u32,
    pub body: ItemIndex,
}

/// It depends on the grammar alone, so that every evaluator gets the same fixes.
pub fn insertions(grammar: &Grammar, cfg: &Cfg) -> IndexVec<TerminalIndex, Insertion> {
    let (mut insertions, is_observed) = (cfg.terminals.map(|_| Insertion::Unused), observed_tokens(grammar));
    for terminal in cfg.rules.iter().flat_map(|rule| &rule.body).filter_map(|symbol| symbol.terminal()) {
        if insertions[terminal] != Insertion::Unused {
            continue;
        }
        let has_attributes = grammar.synthesized(Symbol::Terminal(terminal)).next().is_some();
        let needs_token =
            grammar.settings.input_type.is_some() && !grammar.terminals[terminal].code.statements.is_empty();
        insertions[terminal] = if terminal == TerminalIndex::ERROR || has_attributes || needs_token {
            Insertion::Never
        } else if !is_observed[terminal] {
            Insertion::Silent
        } else {
            Insertion::Observed
        };
    }
    insertions
}

/// A body is replaced only by a shorter one, so none leads back to its own head.
pub fn shortest_phrases(
    cfg: &Cfg,
    automaton: &Automaton,
    insertions: &IndexVec<TerminalIndex, Insertion>,
) -> IndexVec<NonterminalIndex, Option<Shortest>> {
    let (mut shortest, mut changed) = (IndexVec::filled(None::<Shortest>, cfg.nonterminal_count), true);
    while std::mem::take(&mut changed) {
        for head in shortest.indices().rev() {
            for &body in automaton.initial_items(head) {
                let Some(rule) = automaton.item(body).rule else { continue };
                let length = cfg.rules[rule].body.iter().try_fold(0u32, |sum, &symbol| match symbol {
                    Symbol::Terminal(terminal) => {
                        sum.checked_add((insertions[terminal] >= Insertion::Silent).then_some(1)?)
                    }
                    Symbol::Nonterminal(inner) => sum.checked_add(shortest[inner]?.length),
                });
                if let Some(length) = length.filter(|&length| shortest[head].is_none_or(|known| length < known.length))
                {
                    (shortest[head], changed) = (Some(Shortest { length, body }), true);
                }
            }
        }
    }
    shortest
}

/// Whether each terminal has an action, or some code reads its `text` or `span`.
fn observed_tokens(grammar: &Grammar) -> IndexVec<TerminalIndex, bool> {
    let mut is_observed = grammar.terminals.map(|terminal| !terminal.code.statements.is_empty());
    for production in grammar.productions.iter() {
        for read in production.code.reads() {
            if let Some((Owner::Body(occurrence), _)) = production.code.values[read.value].attribute()
                && let Symbol::Terminal(terminal) = production.occurrences[occurrence].symbol
            {
                is_observed[terminal] = true;
            }
        }
    }
    is_observed
}
