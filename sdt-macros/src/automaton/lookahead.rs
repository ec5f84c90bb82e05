//! LALR(1) lookaheads, by propagation over a graph.
//!
//! A node is a kernel item of a state, or a nonterminal of its closure, whose productions all have
//! the same lookaheads there. Each node generates some lookaheads itself, whatever the context, and
//! receives the rest along edges.

use super::items::{ItemIndex, Items};
use super::states::{StateIndex, States};
use crate::support::bits::TerminalSets;
use crate::support::cfg::{Cfg, ReductionIndex, Symbol, TerminalIndex, TestKind};
use crate::support::index::{Idx, IndexVec, define_index};
use std::cell::OnceCell;

define_index! { NodeIndex; }

/// A reduction of a state, and the node with the lookaheads that it claims.
#[derive(Clone, Copy)]
pub struct Claim {
    pub rule: ReductionIndex,
    pub node: NodeIndex,
}

pub struct Lookaheads {
    /// The nodes of a state are consecutive: its kernel items, then its closure.
    pub first_nodes: IndexVec<StateIndex, NodeIndex>,
    pub owners: IndexVec<NodeIndex, StateIndex>,
    pub successors: IndexVec<NodeIndex, Vec<NodeIndex>>,
    predecessors: OnceCell<IndexVec<NodeIndex, Vec<NodeIndex>>>,
    pub generated: TerminalSets<NodeIndex>,
    pub sets: TerminalSets<NodeIndex>,
    pub reductions: IndexVec<StateIndex, Vec<Claim>>,
    /// The states that accept at the end of input.
    pub accepts: IndexVec<StateIndex, bool>,
    /// Those in which a counter alone decides.
    pub is_counting: IndexVec<StateIndex, bool>,
}

impl Lookaheads {
    /// The reductions of `state` that have this lookahead, before precedence.
    pub fn claims(&self, state: StateIndex, terminal: TerminalIndex) -> impl Iterator<Item = Claim> {
        self.reductions[state].iter().copied().filter(move |claim| self.sets.contains(claim.node, terminal))
    }

    pub fn new(cfg: &Cfg, items: &Items, states: &States) -> Self {
        let terminal_count = cfg.terminals.len();
        let (mut first_nodes, mut owners) = (IndexVec::new(), IndexVec::<NodeIndex, _>::new());
        for (index, state) in states.enumerated() {
            first_nodes.push(owners.next_index());
            for _ in 0..state.kernel.len() + state.closure.len() {
                owners.push(index);
            }
        }
        let mut generated = TerminalSets::new(owners.len(), terminal_count);
        let mut successors: IndexVec<NodeIndex, Vec<NodeIndex>> = owners.map(|_| Vec::new());
        let (mut reductions, mut accepts) = (states.map(|_| Vec::new()), states.map(|_| false));
        // By symbol, for the state at hand.
        let mut targets = vec![StateIndex(0); terminal_count + cfg.nonterminal_count];
        let targets = targets.as_mut_slice();
        let mut closure_nodes = IndexVec::filled(NodeIndex(0), cfg.nonterminal_count);
        for (index, state) in states.enumerated() {
            let first: NodeIndex = first_nodes[index];
            for &(symbol, target) in &state.transitions {
                targets[symbol.number(terminal_count)] = target;
            }
            for (offset, &nonterminal) in state.closure.iter().enumerate() {
                closure_nodes[nonterminal] = NodeIndex::new(first.index() + state.kernel.len() + offset);
            }
            let groups = state
                .kernel
                .iter()
                .map(std::slice::from_ref)
                .chain(state.closure.iter().map(|&head| &items.initial[head][..]));
            for (node, group) in (first.0..).map(NodeIndex).zip(groups) {
                for &item in group {
                    let details = &items.items[item];
                    match (details.next, details.rule) {
                        (None, Some(rule)) => reductions[index].push(Claim { rule, node }),
                        (None | Some(Symbol::Terminal(TerminalIndex::END)), _) => accepts[index] = true,
                        (Some(symbol), _) => {
                            let target = targets[symbol.number(terminal_count)];
                            let offset = position(&states[target].kernel, item.advanced());
                            successors[node].push(NodeIndex(first_nodes[target].0 + offset as u32));
                            if let Symbol::Nonterminal(next) = symbol {
                                generated.add(closure_nodes[next], items.first_after.row(item));
                                if details.ends_with_next {
                                    successors[node].push(closure_nodes[next]);
                                }
                            }
                        }
                    }
                }
            }
        }
        let mut sets = generated.clone();
        propagate(&successors, |from, to| sets.flow(from, to));
        let is_next = |claim: &Claim| cfg.rules[claim.rule].test == Some(TestKind::NextElement);
        let is_counting = reductions.map(|claims: &Vec<Claim>| cfg.has_tests() && claims.iter().any(is_next));
        Self {
            first_nodes,
            owners,
            successors,
            predecessors: OnceCell::new(),
            generated,
            sets,
            reductions,
            accepts,
            is_counting,
        }
    }

    /// Most grammars never need these.
    pub fn predecessors(&self) -> &IndexVec<NodeIndex, Vec<NodeIndex>> {
        self.predecessors.get_or_init(|| {
            let mut predecessors = self.owners.map(|_| Vec::new());
            for (from, successors) in self.successors.enumerated() {
                for &to in successors {
                    predecessors[to].push(from);
                }
            }
            predecessors
        })
    }

    /// The index of `node` in its state's kernel, unless it belongs to the closure.
    pub fn kernel_index(&self, states: &States, node: NodeIndex) -> Option<usize> {
        let state = self.owners[node];
        Some(node.index() - self.first_nodes[state].index()).filter(|&index| index < states[state].kernel.len())
    }
}

#[inline(always)]
fn position(sorted: &[ItemIndex], item: ItemIndex) -> usize {
    let (mut low, mut high) = (0, sorted.len());
    while high - low > 1 {
        let middle = (low + high) / 2;
        if sorted[middle].0 <= item.0 { low = middle } else { high = middle }
    }
    low
}

/// Calls `flow` along the edges until it reports no change. Sweeps in order are few, because
/// states and closures are numbered in the order in which lookaheads mostly reach them.
fn propagate(edges: &IndexVec<NodeIndex, Vec<NodeIndex>>, mut flow: impl FnMut(NodeIndex, NodeIndex) -> bool) {
    let mut stale = edges.map(|_| true);
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (from, targets) in edges.enumerated() {
            if std::mem::take(&mut stale[from]) {
                for &to in targets {
                    if flow(from, to) {
                        (stale[to], changed) = (true, true);
                    }
                }
            }
        }
    }
}
