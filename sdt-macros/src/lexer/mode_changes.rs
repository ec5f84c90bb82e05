//! What each token does to the mode, for text that recovery skips and the parser never sees.
//!
//! ```text
//! Str -> "\"" Part* Close;    Part -> Text | Open E "}";    Block -> "{" S* "}";
//! ```
//!
//! After `"\""` the mode is always that of `Text`, and after `Open` the main one. After `"}"` it depends. So
//! `Open` and `"{"` are noted as its openers, and it goes back to the mode in which its opener was read.

use crate::support::cfg::{Cfg, ModeIndex, NonterminalIndex, Symbol, TerminalIndex, is_in};
use crate::support::index::{Idx, IndexVec};

pub struct ModeChange {
    pub own: ModeIndex,
    /// `None` if it depends on where the token stands.
    pub next: Option<ModeIndex>,
    /// The token that closes it wherever it stands, if that one can change the mode.
    pub closer: Option<TerminalIndex>,
}

/// The modes of a set of tokens.
#[derive(Clone, Copy, PartialEq)]
enum Modes {
    None,
    One(ModeIndex),
    Several,
}

impl Modes {
    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::None, modes) | (modes, Self::None) => modes,
            _ if self == other => self,
            _ => Self::Several,
        }
    }

    /// Whether that has changed it.
    fn add(&mut self, other: Self) -> bool {
        let before = std::mem::replace(self, self.and(other));
        before != *self
    }
}

/// By the number of each symbol, the modes of the tokens that can follow it.
fn followers(cfg: &Cfg) -> Vec<Modes> {
    let (nullable, count) = (cfg.nullable(), cfg.terminals.len());
    let mut first: IndexVec<NonterminalIndex, Modes> = IndexVec::filled(Modes::None, cfg.nonterminal_count);
    let (mut follow, mut changed) = (vec![Modes::None; count + cfg.nonterminal_count], true);
    while std::mem::take(&mut changed) {
        for rule in cfg.rules.iter() {
            // Those that can come first in the rest of the body, and those that can come after its head.
            let (mut rest, mut beyond) = (Modes::None, follow[count + rule.head.index()]);
            for &symbol in rule.body.iter().rev() {
                changed |= follow[symbol.number(count)].add(rest.and(beyond));
                if symbol != Symbol::ERROR && !is_in(&nullable, symbol) {
                    (rest, beyond) = (Modes::None, Modes::None);
                }
                rest.add(match symbol {
                    Symbol::Terminal(terminal) => cfg.mode(terminal).map_or(Modes::None, Modes::One),
                    Symbol::Nonterminal(nonterminal) => first[nonterminal],
                });
            }
            changed |= first[rule.head].add(rest);
        }
    }
    follow
}

pub fn mode_changes(cfg: &Cfg) -> IndexVec<TerminalIndex, ModeChange> {
    let follow = followers(cfg);
    let step = |terminal: TerminalIndex| {
        let next = match follow[terminal.index()] {
            Modes::None => Some(ModeIndex::MAIN),
            Modes::One(mode) => Some(mode),
            Modes::Several => None,
        };
        ModeChange { own: cfg.mode(terminal).unwrap_or(ModeIndex::MAIN), next, closer: None }
    };
    let mut steps: IndexVec<TerminalIndex, ModeChange> = cfg.terminals.indices().map(step).collect();
    let tokens = |body: &[Symbol]| {
        let terminals =
            body.iter().filter_map(|&symbol| if let Symbol::Terminal(it) = symbol { Some(it) } else { None });
        terminals.filter(|&terminal| cfg.mode(terminal).is_some()).collect()
    };
    let bodies: Vec<Vec<TerminalIndex>> = cfg.rules.iter().map(|rule| tokens(&rule.body)).collect();
    let always_closes = |closer: TerminalIndex, opener: TerminalIndex| {
        let is_closed = |body: &Vec<_>, last: usize| body[last + 1..].contains(&closer);
        bodies.iter().all(|body| body.iter().rposition(|&it| it == opener).is_none_or(|last| is_closed(body, last)))
    };
    for body in &bodies {
        let mut start = 0;
        for (position, &closer) in body.iter().enumerate() {
            if steps[closer].next == Some(steps[closer].own) {
                continue;
            }
            // The tokens since the last that could change the mode, with that one.
            let before = &body[std::mem::replace(&mut start, position)..position];
            let entering =
                before.first().filter(|&&first| steps[first].next.is_some_and(|next| next != steps[first].own));
            let plain = before.iter().rev().filter(|_| steps[closer].next.is_none());
            if let Some(&opener) = entering.into_iter().chain(plain).find(|&&opener| always_closes(closer, opener)) {
                steps[opener].closer.get_or_insert(closer);
            }
        }
    }
    steps
}
