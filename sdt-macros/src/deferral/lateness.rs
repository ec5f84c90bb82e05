//! Finds the code that may have to wait: that of every symbol above a gap that is not settled.

use super::choice::Postponement;
use super::debts::{Debts, Verdict};
use crate::automaton::{Automaton, StateIndex};
use crate::support::cfg::{Cfg, ReductionIndex, Symbol};
use crate::support::graph::reachable;
use crate::support::index::Idx;
use std::collections::BTreeMap;

/// For each symbol whose code may wait, markers included, the index of a deferred marker that it waits for.
pub type Lateness = BTreeMap<Symbol, usize>;

/// `marked` is the grammar with all its markers.
pub fn lateness(
    marked: &Cfg,
    parsed: &Cfg,
    automaton: &Automaton,
    postponement: &Postponement,
    debts: &Debts,
) -> Lateness {
    let mut pending: Vec<(Symbol, usize)> = Vec::new();
    for (index, deferred) in postponement.deferred.iter().enumerate() {
        pending.push((Symbol::Nonterminal(marked.rules[deferred.marker].head), index));
    }
    let successors = |debt| {
        let next =
            |(_, verdict): &(Symbol, Verdict)| if let Verdict::Undecided(next) = *verdict { Some(next) } else { None };
        debts[debt].verdicts.iter().filter_map(next).collect()
    };
    for first in debts.indices().take(automaton.rows.len()).filter(|&first| !debts[first].verdicts.is_empty()) {
        let Some(cause) = cause(automaton, postponement, StateIndex::new(first.index())) else { continue };
        for debt in reachable([first], debts.len(), successors).into_iter().map(|debt| &debts[debt]) {
            for ((symbol, verdict), &(_, target)) in debt.verdicts.iter().zip(automaton.transitions(debt.state)) {
                if matches!(verdict, Verdict::Settled(_)) {
                    continue;
                }
                pending.push((*symbol, cause));
                for item in automaton
                    .kernel(target)
                    .iter()
                    .map(|&item| automaton.item(item))
                    .filter(|_| *verdict == Verdict::Open)
                {
                    pending.extend(
                        item.rule
                            .iter()
                            .flat_map(|&rule| &parsed.rules[rule].body[item.dot..])
                            .map(|&rest| (rest, cause)),
                    );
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
