//! The LR(0) automaton.

use super::items::{ItemIndex, Items};
use crate::support::cfg::{Cfg, NonterminalIndex, Symbol, TerminalIndex};
use crate::support::index::{Idx, IndexVec, define_index};

define_index! {
    /// Entry point `n` starts in state `n`.
    StateIndex;
}

#[derive(Clone, Default)]
pub struct State {
    /// Sorted.
    pub kernel: Vec<ItemIndex>,
    /// The nonterminals whose productions the closure adds.
    pub closure: Vec<NonterminalIndex>,
    /// None is on the end of input, which accepts.
    pub transitions: Vec<(Symbol, StateIndex)>,
}

pub type States = IndexVec<StateIndex, State>;

/// The standard hasher costs more than the rest of the construction when unoptimised.
const BUCKETS: usize = 1 << 14;

pub fn lr0(cfg: &Cfg, items: &Items) -> States {
    let terminal_count = cfg.terminals.len();
    let mut states: States =
        items.starts.iter().map(|&start| State { kernel: vec![start], ..State::default() }).collect();
    let mut buckets: Vec<Vec<StateIndex>> = vec![Vec::new(); BUCKETS];
    let mut kernels: Vec<Vec<ItemIndex>> = vec![Vec::new(); terminal_count + cfg.nonterminal_count];
    let mut current = StateIndex(0);
    while current.index() < states.len() {
        let (mut symbols, mut closure) = (Vec::new(), Vec::new());
        let (mut batch, mut added) = (&states[current].kernel[..], 0);
        loop {
            for &item in batch {
                let Some(symbol) = items.items[item].next else { continue };
                let kernel = &mut kernels.as_mut_slice()[symbol.number(terminal_count)];
                match symbol {
                    Symbol::Terminal(TerminalIndex::END) => continue,
                    Symbol::Nonterminal(nonterminal) if kernel.is_empty() => closure.push(nonterminal),
                    _ => {}
                }
                if kernel.is_empty() {
                    symbols.push(symbol);
                }
                kernel.push(item.advanced());
            }
            let Some(&nonterminal) = closure.get(added) else { break };
            (batch, added) = (&items.initial[nonterminal], added + 1);
        }
        let mut transitions = Vec::with_capacity(symbols.len());
        for symbol in symbols {
            let kernel = &mut kernels.as_mut_slice()[symbol.number(terminal_count)];
            if kernel.len() > 1 {
                kernel.sort_unstable();
            }
            let hash = kernel.iter().fold(0usize, |hash, item| hash.wrapping_mul(31).wrapping_add(item.index()));
            let bucket = &mut buckets.as_mut_slice()[hash % BUCKETS];
            let target = bucket.iter().copied().find(|&known| states[known].kernel == *kernel).unwrap_or_else(|| {
                bucket.push(states.next_index());
                states.push(State { kernel: kernel.clone(), ..State::default() })
            });
            transitions.push((symbol, target));
            kernel.clear();
        }
        (states[current].closure, states[current].transitions) = (closure, transitions);
        current.0 += 1;
    }
    states
}

impl State {
    pub fn successor(&self, symbol: Symbol) -> Option<StateIndex> {
        self.transitions.iter().find(|transition| transition.0 == symbol).map(|transition| transition.1)
    }
}
