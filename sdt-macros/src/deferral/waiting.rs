//! What may still be waiting when the parser makes a test: the entries above a gap that is not settled, and the markers that
//! are due among them.

use super::choice::Postponement;
use super::gap_states::{GapAction, GapStateIndex, GapStates, MAX_LOOKAHEAD};
use crate::automaton::{Automaton, StateIndex};
use crate::support::cfg::{Cfg, NonterminalIndex, Symbol};
use crate::support::graph::reachable;
use crate::support::index::{Idx, IndexVec, define_index};
use std::collections::{BTreeMap, BTreeSet};

define_index! {
    /// A gap state, and after those each state as the top of a stack with an open gap.
    NodeIndex;
}

pub struct Waiting<'a> {
    marked: &'a Cfg,
    automaton: &'a Automaton,
    postponement: &'a Postponement,
    gap_states: &'a GapStates,
    /// How the parser comes to each node, for those that it can.
    entries: IndexVec<NodeIndex, Vec<(NodeIndex, Symbol)>>,
    by_state: IndexVec<StateIndex, Vec<NodeIndex>>,
}

impl<'a> Waiting<'a> {
    /// `marked` is the grammar with all its markers.
    pub fn new(
        marked: &'a Cfg,
        automaton: &'a Automaton,
        postponement: &'a Postponement,
        gap_states: &'a GapStates,
    ) -> Self {
        let entries = IndexVec::filled(Vec::new(), gap_states.len() + automaton.rows.len());
        let by_state = automaton.rows.map(|_| Vec::new());
        let mut waiting = Self { marked, automaton, postponement, gap_states, entries, by_state };
        let firsts = gap_states.indices().take(automaton.rows.len()).filter(|&it| !gap_states[it].actions.is_empty());
        let firsts: Vec<NodeIndex> = firsts.map(|first| NodeIndex(first.0)).collect();
        // At run time, a gap that is undecided for too long is taken to be open.
        let mut distant = BTreeSet::from_iter(firsts.iter().copied());
        for _ in 0..MAX_LOOKAHEAD {
            let next = distant.iter().flat_map(|&node| waiting.exits(node, false)).map(|(_, next)| next);
            distant = next.filter(|next| next.index() < gap_states.len()).collect();
        }
        let exits = Vec::from_iter(waiting.entries.indices().map(|node| waiting.exits(node, distant.contains(&node))));
        for node in reachable(firsts, exits.len(), |node| exits[node.index()].iter().map(|exit| exit.1).collect()) {
            exits[node.index()].iter().for_each(|&(symbol, next)| waiting.entries[next].push((node, symbol)));
            let state = waiting.state(node);
            waiting.by_state[state].push(node);
        }
        waiting
    }

    fn state(&self, node: NodeIndex) -> StateIndex {
        let open = || StateIndex::new(node.index() - self.gap_states.len());
        self.gap_states.get(node.index()).map_or_else(open, |gap_state| gap_state.state)
    }

    fn exits(&self, node: NodeIndex, may_open: bool) -> Vec<(Symbol, NodeIndex)> {
        let (gap_state, mut exits) = (self.gap_states.get(node.index()), Vec::new());
        for (index, &(symbol, target)) in self.automaton.transitions(self.state(node)).iter().enumerate() {
            let open = (symbol, NodeIndex::new(self.gap_states.len() + target.index()));
            match gap_state.map_or(Some(&GapAction::Open), |it| it.actions.get(index).map(|action| &action.1)) {
                Some(GapAction::Undecided(next)) => {
                    exits.extend([(symbol, NodeIndex(next.0))].into_iter().chain(may_open.then_some(open)))
                }
                Some(GapAction::Open) => exits.push(open),
                Some(GapAction::Settled(_)) | None => {}
            }
        }
        exits
    }

    /// The symbols whose code may not have run when `state` makes the test `head`. Each has the index of a deferred
    /// marker that it waits for.
    pub fn at(&self, state: StateIndex, head: NonterminalIndex) -> BTreeMap<Symbol, usize> {
        // The markers of other alternatives are nothing to the test.
        let first = &self.gap_states[GapStateIndex(state.0)].actions;
        let is_clear = first.contains(&(Symbol::Nonterminal(head), GapAction::Settled(Vec::new())));
        let tops = self.by_state[state].iter().copied().filter(|node| node.0 != state.0 || !is_clear);
        let nodes = reachable(tops, self.entries.len(), |node| self.entries[node].iter().map(|it| it.0).collect());
        let mut waiting = BTreeMap::new();
        for (marker, cause) in nodes.iter().flat_map(|&node| self.due(self.state(node))) {
            waiting.entry(marker).or_insert(cause);
        }
        let mut firsts = nodes.iter().filter(|node| node.index() < self.automaton.rows.len());
        if let Some((_, cause)) = firsts.find_map(|&node| self.due(self.state(node)).next()) {
            for &(_, symbol) in nodes.iter().flat_map(|&node| &self.entries[node]) {
                waiting.entry(symbol).or_insert(cause);
            }
        }
        waiting
    }

    /// The deferred markers that may be due in `state`.
    fn due(&self, state: StateIndex) -> impl Iterator<Item = (Symbol, usize)> {
        let items = self.automaton.items_of(state).map(|item| self.automaton.item(item));
        items.filter_map(|item| Some((item.rule?, item.dot))).flat_map(move |(rule, dot)| {
            self.postponement.markers_at(rule, dot).iter().filter_map(move |&marker| {
                let cause =
                    self.postponement.deferred.iter().position(|it| (it.variant, it.marker) == (rule, marker))?;
                Some((Symbol::Nonterminal(self.marked.rules[marker].head), cause))
            })
        })
    }
}
