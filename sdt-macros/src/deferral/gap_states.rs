//! The automaton that tells when a gap of the parser's stack is settled.
//!
//! Each item of the state below a gap claims some markers for it. The claims travel with the items as more
//! symbols are read, and the gap is settled when all items that are left agree. With `M` deferred in
//! `S -> E ";"` and `E -> M E "+" T | T`, the gap at the start goes:
//!
//! ```text
//! entries    items and their claims                            action
//! T          E -> T .          any number of M                 open
//! E          S -> E . ";"      none
//!            E -> E . "+" T    any number of M                 undecided
//! E ";"      S -> E ";" .      none                            settled
//! ```
//!
//! The claims are of the markers outside the entry above the gap. Those inside are known when it is reduced.

use super::choice::Postponement;
use crate::automaton::{Automaton, ItemIndex, StateIndex};
use crate::support::cfg::{NonterminalIndex, ReductionIndex, Symbol};
use crate::support::index::{Idx, IndexVec, define_index};
use std::collections::{BTreeMap, HashMap};

define_index! {
    /// The first are the states, each for a gap that has nothing above it yet.
    GapStateIndex;
}

/// At run time, a gap that so many entries leave undecided is taken to be open.
pub const MAX_LOOKAHEAD: usize = 64;

/// More gap states than this, beyond the states, are not told apart. Their gaps wait for a reduction.
const MAX_GAP_STATES: usize = 20_000;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Claim {
    Exactly(Vec<ReductionIndex>),
    Several,
}

#[derive(Clone, PartialEq)]
pub enum GapAction {
    Settled(Vec<ReductionIndex>),
    Undecided(GapStateIndex),
    Open,
}

pub struct GapState {
    /// The state on top of the stack.
    pub state: StateIndex,
    /// For each symbol that can come next. Empty for a state in which no marker is due.
    pub actions: Vec<(Symbol, GapAction)>,
}

pub type GapStates = IndexVec<GapStateIndex, GapState>;

pub fn gap_states(automaton: &Automaton, postponement: &Postponement) -> GapStates {
    let due = |item: ItemIndex| {
        let item = automaton.item(item);
        item.rule.map_or(&[][..], |rule| postponement.markers_at(rule, item.dot))
    };
    let mut pending: Vec<(StateIndex, Vec<Claim>)> = (automaton.rows.indices())
        .map(|state| (state, automaton.kernel(state).iter().map(|&item| Claim::Exactly(due(item).to_vec())).collect()))
        .collect();
    let (mut gap_states, mut known) = (GapStates::new(), HashMap::new());
    while let Some((state, kernel)) = pending.get(gap_states.len()).cloned() {
        let is_first = gap_states.len() < automaton.rows.len();
        if is_first && automaton.items_of(state).all(|item| due(item).is_empty()) {
            gap_states.push(GapState { state, actions: Vec::new() });
            continue;
        }
        // Higher up, the markers of an item belong to another gap.
        let claims = spread(automaton, state, kernel, &|item| if is_first { due(item) } else { &[] });
        let mut actions = Vec::new();
        for &(symbol, target) in automaton.transitions(state) {
            let kernel: Vec<Claim> = automaton.kernel(target).iter().map(|item| claims[item].clone()).collect();
            let action = match &kernel[0] {
                Claim::Exactly(markers) if kernel.iter().all(|claim| *claim == kernel[0]) => {
                    GapAction::Settled(markers.clone())
                }
                _ if kernel.iter().all(|claim| *claim == Claim::Several) || known.len() >= MAX_GAP_STATES => {
                    GapAction::Open
                }
                _ => GapAction::Undecided(*known.entry((target, kernel)).or_insert_with_key(|gap_state| {
                    pending.push(gap_state.clone());
                    GapStateIndex::new(pending.len() - 1)
                })),
            };
            actions.push((symbol, action));
        }
        gap_states.push(GapState { state, actions });
    }
    gap_states
}

/// The claim of every item of `state`, given those of its kernel. The key is the item with its dot moved on.
fn spread<'a>(
    automaton: &Automaton,
    state: StateIndex,
    kernel: Vec<Claim>,
    due: &dyn Fn(ItemIndex) -> &'a [ReductionIndex],
) -> BTreeMap<ItemIndex, Claim> {
    let mut before: BTreeMap<NonterminalIndex, Claim> = BTreeMap::new();
    let (mut claims, mut pending) =
        (BTreeMap::new(), Vec::from_iter(automaton.kernel(state).iter().copied().zip(kernel)));
    while let Some((item, claim)) = pending.pop() {
        // An item may be met again, and must not go back to an earlier, exact claim.
        let known = claims.entry(item.advanced()).or_insert_with(|| claim.clone());
        if *known != claim {
            *known = Claim::Several;
        }
        let Some(Symbol::Nonterminal(next)) = automaton.item(item).next else { continue };
        let joined = match before.get(&next) {
            None => claim,
            Some(known) if *known == claim || *known == Claim::Several => continue,
            Some(_) => Claim::Several,
        };
        pending.extend(automaton.initial_items(next).iter().map(|&initial| match &joined {
            Claim::Exactly(markers) => (initial, Claim::Exactly([markers, due(initial)].concat())),
            Claim::Several => (initial, Claim::Several),
        }));
        before.insert(next, joined);
    }
    claims
}
