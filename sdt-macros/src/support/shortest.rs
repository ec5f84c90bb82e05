//! The shortest phrase of each nonterminal, from which messages make their examples.

use super::cfg::{Cfg, NonterminalIndex, ReductionIndex, Symbol, TerminalIndex};
use super::index::IndexVec;

/// The length of what has no phrase. Sums stop there, since a phrase can be exponentially long.
pub const ENDLESS: usize = usize::MAX;
/// No input has an `error`, so it counts as this many tokens.
const LENGTH_OF_ERROR: usize = 1000;

pub struct Shortest<'a> {
    cfg: &'a Cfg,
    lengths: IndexVec<NonterminalIndex, usize>,
    rules: IndexVec<NonterminalIndex, Option<ReductionIndex>>,
}

impl<'a> Shortest<'a> {
    pub fn new(cfg: &'a Cfg) -> Self {
        let count = cfg.nonterminal_count;
        let mut shortest =
            Self { cfg, lengths: IndexVec::filled(ENDLESS, count), rules: IndexVec::filled(None, count) };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (index, rule) in cfg.rules.enumerated().rev().filter(|(_, rule)| !rule.is_replaced) {
                let length = shortest.length_of_all(&rule.body);
                // The first alternative is mostly the plainest, such as a name before the keywords that may be one.
                if (length, Some(index)) < (shortest.lengths[rule.head], shortest.rules[rule.head]) {
                    (shortest.lengths[rule.head], shortest.rules[rule.head], changed) = (length, Some(index), true);
                }
            }
        }
        shortest
    }

    pub fn length(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::ERROR => LENGTH_OF_ERROR,
            Symbol::Terminal(_) => 1,
            Symbol::Nonterminal(nonterminal) => self.lengths[nonterminal],
        }
    }

    pub fn length_of_all(&self, symbols: &[Symbol]) -> usize {
        symbols.iter().fold(0, |length, &symbol| length.saturating_add(self.length(symbol)))
    }

    /// `None` if it has more than `max_length` tokens.
    pub fn phrase(&self, symbols: &[Symbol], max_length: usize) -> Option<Vec<TerminalIndex>> {
        if self.length_of_all(symbols) > max_length {
            return None;
        }
        let (mut tokens, mut pending) = (Vec::new(), Vec::from_iter(symbols.iter().rev().copied()));
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Terminal(terminal) => tokens.push(terminal),
                Symbol::Nonterminal(head) if self.lengths[head] == 0 => {}
                Symbol::Nonterminal(head) => pending.extend(self.cfg.rules[self.rules[head]?].body.iter().rev()),
            }
        }
        Some(tokens)
    }

    /// The same lengths, for the phrases that start with `first`.
    pub fn starting_with(&self, first: TerminalIndex) -> ShortestStarting<'_> {
        let lengths = IndexVec::filled(ENDLESS, self.cfg.nonterminal_count);
        let (mut starting, mut changed) = (ShortestStarting { shortest: self, first, lengths }, true);
        while std::mem::take(&mut changed) {
            for rule in self.cfg.rules.iter().rev().filter(|rule| !rule.is_replaced) {
                let length = starting.length_of_all(&rule.body);
                if length < starting.lengths[rule.head] {
                    (starting.lengths[rule.head], changed) = (length, true);
                }
            }
        }
        starting
    }
}

pub struct ShortestStarting<'a> {
    shortest: &'a Shortest<'a>,
    first: TerminalIndex,
    lengths: IndexVec<NonterminalIndex, usize>,
}

impl ShortestStarting<'_> {
    pub fn length_of_all(&self, mut symbols: &[Symbol]) -> usize {
        let mut least = ENDLESS;
        while let Some((&symbol, rest)) = symbols.split_first() {
            let own = match symbol {
                Symbol::Terminal(terminal) if terminal == self.first => 1,
                Symbol::Terminal(_) => ENDLESS,
                Symbol::Nonterminal(nonterminal) => self.lengths[nonterminal],
            };
            if own < least {
                least = least.min(own.saturating_add(self.shortest.length_of_all(rest)));
            }
            symbols = if self.shortest.length(symbol) == 0 { rest } else { &[] };
        }
        least
    }
}
