//! Finds the stacks of the shortest sentences that pass through a state.
//!
//! The graph is that of [`super::lookahead`]. Reading a symbol costs its shortest phrase, and starting a phrase costs
//! what its parent must still read after it. So the cost of a node is the length of a whole sentence, less what the
//! node's own items have left to read.

use super::build::{Automaton, Conflict};
use super::items::{Item, ItemIndex};
use super::lookahead::NodeIndex;
use super::resolution::Action;
use super::states::StateIndex;
use crate::support::cfg::{Cfg, NonterminalIndex, Symbol, TerminalIndex};
use crate::support::index::{Idx, IndexVec};
use crate::support::shortest::{ENDLESS, Shortest};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

/// The parser's states, from a start state on.
pub type Stack = Vec<StateIndex>;

pub struct Way {
    pub stack: Stack,
    /// That of the shortest sentence in which the parser has this stack, ends the phrase and takes the lookahead.
    pub length: usize,
}

pub struct Ways<'a> {
    pub(super) cfg: &'a Cfg,
    pub(super) automaton: &'a Automaton,
    pub shortest: Shortest<'a>,
    costs: IndexVec<NodeIndex, usize>,
    parents: IndexVec<NodeIndex, Option<NodeIndex>>,
    /// The successors of each state that precedence has cut off.
    cut: IndexVec<StateIndex, BTreeSet<StateIndex>>,
}

/// What the search for a lookahead has found.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Finding {
    /// In the node `parent`, the lookahead is in `item`, after the phrase of the node `child`.
    Source { item: ItemIndex, parent: NodeIndex, child: NodeIndex },
    /// It flows through `node` to `onward`, and from there to the goal at this `cost` in all.
    Carrier { cost: usize, node: NodeIndex, onward: Option<NodeIndex> },
}

impl<'a> Ways<'a> {
    pub fn new(cfg: &'a Cfg, automaton: &'a Automaton) -> Self {
        let (owners, shortest) = (&automaton.lookaheads.owners, Shortest::new(cfg));
        let cut = automaton.rows.indices().map(|state| automaton.cut_successors(state)).collect();
        let mut ways =
            Self { cfg, automaton, shortest, costs: owners.map(|_| ENDLESS), parents: owners.map(|_| None), cut };
        ways.find_costs();
        ways
    }

    /// Dijkstra's algorithm.
    fn find_costs(&mut self) {
        let Automaton { lookaheads, items, states, .. } = self.automaton;
        let rests: IndexVec<ItemIndex, usize> = items.items.map(|item| self.shortest.length_of_all(self.rest(item)));
        let mut pending = BinaryHeap::new();
        for &start in lookaheads.first_nodes.iter().take(self.cfg.starts.len()) {
            self.costs[start] = 0;
            pending.push(Reverse((0, start)));
        }
        while let Some(Reverse((cost, node))) = pending.pop() {
            if cost > self.costs[node] {
                continue;
            }
            let (state, mut edges) = (lookaheads.owners[node], Vec::new());
            for &next in &lookaheads.successors[node] {
                if lookaheads.kernel_index(states, next).is_some() {
                    edges.push((next, self.cost_of_reading(state, lookaheads.owners[next])));
                }
            }
            for &item in self.items_of(node) {
                if let Some(Symbol::Nonterminal(head)) = items.items[item].next {
                    edges.extend(self.closure_node(state, head).map(|next| (next, rests[item])));
                }
            }
            for (next, more) in edges {
                let cost = cost.saturating_add(more).min(ENDLESS - 1);
                if cost < self.costs[next] {
                    (self.costs[next], self.parents[next]) = (cost, Some(node));
                    pending.push(Reverse((cost, next)));
                }
            }
        }
    }

    /// The symbols after the next one. The end of input is not counted.
    fn rest(&self, item: &Item) -> &'a [Symbol] {
        item.rule.and_then(|rule| self.cfg.rules[rule].body.get(item.dot + 1..)).unwrap_or_default()
    }

    fn cost_of_reading(&self, from: StateIndex, to: StateIndex) -> usize {
        let symbol = self.automaton.rows[to].symbol.filter(|_| !self.cut[from].contains(&to));
        symbol.map_or(ENDLESS, |symbol| self.shortest.length(symbol))
    }

    fn items_of(&self, node: NodeIndex) -> &'a [ItemIndex] {
        let Automaton { lookaheads, items, states, .. } = self.automaton;
        let state = lookaheads.owners[node];
        let (offset, state) = (node.index() - lookaheads.first_nodes[state].index(), &states[state]);
        match offset.checked_sub(state.kernel.len()) {
            None => &state.kernel[offset..=offset],
            Some(offset) => &items.initial[state.closure[offset]],
        }
    }

    fn closure_node(&self, state: StateIndex, head: NonterminalIndex) -> Option<NodeIndex> {
        let (first, state) = (self.automaton.lookaheads.first_nodes[state], &self.automaton.states[state]);
        Some(NodeIndex::new(first.index() + state.kernel.len() + state.closure.iter().position(|&it| it == head)?))
    }

    /// `item` must be one of `state`.
    fn node_of(&self, state: StateIndex, item: ItemIndex) -> Option<NodeIndex> {
        match self.automaton.states[state].kernel.binary_search(&item) {
            Ok(offset) => Some(NodeIndex::new(self.automaton.lookaheads.first_nodes[state].index() + offset)),
            Err(_) => self.closure_node(state, self.cfg.rules[self.automaton.item(item).rule?].head),
        }
    }

    /// The stack after a path of `nodes`.
    fn stack_along(&self, nodes: impl Iterator<Item = NodeIndex>) -> Stack {
        let Automaton { lookaheads, states, .. } = self.automaton;
        nodes
            .filter(|&node| lookaheads.kernel_index(states, node).is_some())
            .map(|node| lookaheads.owners[node])
            .collect()
    }

    fn to_node(&self, goal: NodeIndex) -> Stack {
        let mut stack = self.stack_along(std::iter::successors(Some(goal), |&node| self.parents[node]));
        stack.reverse();
        stack
    }

    pub fn to_state(&self, state: StateIndex) -> Stack {
        let first = self.automaton.lookaheads.first_nodes[state];
        let kernel = (first.index()..).take(self.automaton.kernel(state).len()).map(NodeIndex::new);
        self.to_node(kernel.min_by_key(|&node| self.costs[node]).unwrap_or(first))
    }

    /// A stack with `state` on top, after which `terminal` can come.
    pub fn before(&self, state: StateIndex, terminal: TerminalIndex) -> Stack {
        let claim = self.automaton.lookaheads.claims(state, terminal).next();
        let way = claim.and_then(|claim| self.with_lookahead(claim.node, terminal, 1).pop());
        way.map_or_else(|| self.to_state(state), |way| way.stack)
    }

    /// No sentence with this conflict is shorter.
    pub fn least_length(&self, conflict: &Conflict) -> usize {
        self.costs[conflict.node]
    }

    pub fn to_conflict(&self, conflict: &Conflict) -> Way {
        let way = self.with_lookahead(conflict.node, conflict.terminal, 1).pop();
        way.unwrap_or_else(|| Way { stack: self.to_node(conflict.node), length: ENDLESS })
    }

    /// The symbols that `stack` stands for.
    pub fn symbols(&self, stack: &[StateIndex]) -> Vec<Symbol> {
        stack.iter().filter_map(|&state| self.automaton.rows[state].symbol).collect()
    }

    /// Up to `count` ways to `goal` along which it has the lookahead `terminal`, the shortest first. Each has that from
    /// another item.
    ///
    /// This is A*, back along the edges that carry the lookahead. A node's own cost is the estimate.
    pub(super) fn with_lookahead(&self, goal: NodeIndex, terminal: TerminalIndex, count: usize) -> Vec<Way> {
        let (Automaton { lookaheads, items, states, .. }, starting) =
            (self.automaton, self.shortest.starting_with(terminal));
        let (mut ways, mut sources, mut onwards) = (Vec::new(), BTreeSet::new(), BTreeMap::new());
        let mut pending = BinaryHeap::from([Reverse((0, Finding::Carrier { cost: 0, node: goal, onward: None }))]);
        while let Some(Reverse((length, finding))) = pending.pop().filter(|_| ways.len() < count) {
            let (cost, node) = match finding {
                Finding::Source { item, parent, child } if sources.insert(item) => {
                    let onward = self.stack_along(std::iter::successors(Some(child), |node| onwards[node]));
                    ways.push(Way { stack: [self.to_node(parent), onward].concat(), length });
                    continue;
                }
                Finding::Carrier { cost, node, onward } if !onwards.contains_key(&node) => {
                    onwards.insert(node, onward);
                    (cost, node)
                }
                _ => continue,
            };
            let (state, is_kernel) = (lookaheads.owners[node], lookaheads.kernel_index(states, node).is_some());
            for &earlier in lookaheads.predecessors()[node].iter().filter(|&&it| lookaheads.sets.contains(it, terminal))
            {
                let more = if is_kernel { self.cost_of_reading(lookaheads.owners[earlier], state) } else { 0 };
                let cost = cost.saturating_add(more);
                let carrier = Finding::Carrier { cost, node: earlier, onward: Some(node) };
                pending.push(Reverse((cost.saturating_add(self.costs[earlier]), carrier)));
            }
            if !lookaheads.generated.contains(node, terminal) {
                continue;
            }
            let rule = self.items_of(node).first().and_then(|&item| items.items[item].rule);
            let users = rule
                .into_iter()
                .flat_map(|it| self.automaton.items_reading(state, Symbol::Nonterminal(self.cfg.rules[it].head)));
            for item in users.filter(|&item| items.first_after.contains(item, terminal)) {
                let Some(parent) = self.node_of(state, item) else { continue };
                let details = &items.items[item];
                let rest = if details.rule.is_some() { starting.length_of_all(self.rest(details)) } else { 0 };
                let length = cost.saturating_add(self.costs[parent]).saturating_add(rest);
                pending.push(Reverse((length, Finding::Source { item, parent, child: node })));
            }
        }
        ways
    }
}

impl Automaton {
    fn cut_successors(&self, state: StateIndex) -> BTreeSet<StateIndex> {
        if !self.rows[state].is_contested {
            return BTreeSet::new();
        }
        let shifts = self.transitions(state).iter().filter(|(symbol, _)| symbol.terminal().is_some());
        let mut cut: BTreeSet<StateIndex> = shifts.map(|&(_, target)| target).collect();
        for action in self.moves(state) {
            if let Action::Shift(target) = action {
                cut.remove(&target);
            }
        }
        cut
    }
}
