//! Finds the code that may have to wait: that of every symbol above a gap that is not settled.

use super::choice::Postponement;
use super::gap_states::{GapAction, GapStates, MAX_LOOKAHEAD};
use crate::automaton::{Automaton, StateIndex};
use crate::support::cfg::{Cfg, ReductionIndex, Symbol};

use crate::support::index::Idx;
use std::collections::{BTreeMap, BTreeSet};

/// For each symbol whose code may wait, markers included, the index of a deferred marker that it waits for.
pub type Lateness = BTreeMap<Symbol, usize>;

/// `marked` is the grammar with all its markers.
pub fn lateness(
    marked: &Cfg,
    parsed: &Cfg,
    automaton: &Automaton,
    postponement: &Postponement,
    gap_states: &GapStates,
) -> Lateness {
    let mut pending: Vec<(Symbol, usize)> = Vec::new();
    for (index, deferred) in postponement.deferred.iter().enumerate() {
        pending.push((Symbol::Nonterminal(marked.rules[deferred.marker].head), index));
    }
    for first in gap_states.indices().take(automaton.rows.len()).filter(|&first| !gap_states[first].actions.is_empty())
    {
        let Some(cause) = cause(automaton, postponement, StateIndex::new(first.index())) else { continue };
        let mut layer = BTreeSet::from([first]);
        for lookahead in 0..=MAX_LOOKAHEAD {
            for gap_state in std::mem::take(&mut layer).into_iter().map(|gap_state| &gap_states[gap_state]) {
                for ((symbol, action), &(_, target)) in
                    gap_state.actions.iter().zip(automaton.transitions(gap_state.state))
                {
                    match *action {
                        GapAction::Settled(_) => continue,
                        GapAction::Undecided(next) if lookahead < MAX_LOOKAHEAD => drop(layer.insert(next)),
                        _ => pending.extend(still_to_come(parsed, automaton, target).map(|rest| (rest, cause))),
                    }
                    pending.push((*symbol, cause));
                }
            }
        }
    }

    let (mut late, by_head) = (Lateness::new(), marked.rules_by_head());
    while let Some((symbol, cause)) = pending.pop() {
        if late.contains_key(&symbol) {
            continue;
        }
        late.insert(symbol, cause);
        if let Symbol::Nonterminal(head) = symbol {
            pending
                .extend(by_head[head].iter().flat_map(|&rule| &marked.rules[rule].body).map(|&inner| (inner, cause)));
        }
    }
    late
}

/// A deferred marker that may be due in `state`.
fn cause(automaton: &Automaton, postponement: &Postponement, state: StateIndex) -> Option<usize> {
    let due = |item| -> Option<(ReductionIndex, ReductionIndex)> {
        let item = automaton.item(item);
        Some((item.rule?, *postponement.markers_at(item.rule?, item.dot).first()?))
    };
    let due = automaton.items_of(state).find_map(due)?;
    postponement.deferred.iter().position(|deferred| (deferred.variant, deferred.marker) == due)
}

/// The symbols after the dot in the kernel of `state`.
fn still_to_come(parsed: &Cfg, automaton: &Automaton, state: StateIndex) -> impl Iterator<Item = Symbol> {
    let items = automaton.kernel(state).iter().map(|&item| automaton.item(item));
    items.filter_map(|item| Some(&parsed.rules[item.rule?].body[item.dot..])).flatten().copied()
}
