//! Splits the LALR(1) states whose merging could change a decision.
//!
//! ```text
//! S -> "a" A "x" | "a" B "y" | "b" A "y" | "b" B "x";    A -> "c";    B -> "c";
//! ```
//!
//! LALR(1) has one state after `"c"`, in which both `A` and `B` can be followed by `"x"` or `"y"`: two
//! conflicts. Those lookaheads come from the states after `"a"` and after `"b"`, and differ between
//! the two. So the state is split: one copy reduces to `A` on `"x"`, and the other on `"y"`. States
//! that differ only in lookaheads which no conflict depends on stay merged.
//!
//! In general, a cell of the table that only one move claims in LALR(1) has that move or an error in
//! canonical LR(1), and the extra reduction only delays the error. So only contested cells matter, as in IELR(1)
//! (Denny and Malloy, 2010). Call a lookahead of a node *relevant* if it can flow into a contested cell
//! whose verdict depends on it, without passing a node that generates it anyway. This module runs the
//! canonical construction with every other lookahead erased. Contexts that end up in one state agree on
//! all relevant lookaheads, so each contested cell gets just the claims it has in canonical LR(1), and
//! the same verdict. ([`super::lookahead`] says what a node is.)
//!
//! Merging could also change the mode that a state reads in, so the lookaheads that decide it are relevant too.

use super::conditions::View;
use super::lookahead::{Claim, Lookaheads, NodeIndex};
use super::resolution::contests;
use super::states::{StateIndex, States};
use crate::support::bits::TerminalSets;
use crate::support::cfg::{Cfg, ModeIndex, Symbol};
use crate::support::index::{Idx, IndexVec};
use std::collections::HashMap;

/// The relevant lookaheads of one kernel item, which has at least one.
#[derive(Clone, PartialEq, Eq, Hash)]
struct ItemLookaheads {
    /// Its index in the kernel.
    item: usize,
    terminals: Vec<u64>,
}

/// What tells the copies of one LALR(1) state apart.
type KernelLookaheads = Vec<ItemLookaheads>;

/// Where conditions are asked for just the tokens that canonical LR(1) has.
#[derive(Clone, Copy, PartialEq)]
enum Asking {
    Exact,
    WhereContested,
}

pub enum Split {
    Needless,
    Done(States),
    TooLarge,
}

/// Splitting stops at this many times the LALR(1) states, plus [`SPARE_STATES`].
pub const GROWTH_LIMIT: usize = 20;
const SPARE_STATES: usize = 2000;
/// How many may be added only so that no condition is asked about a token that is an error anyway.
const SPARE_STATES_FOR_ASKING: usize = 200;
/// A larger automaton is not split for a conflict that is all but sure to stay.
const MAX_THOROUGH_STATES: usize = 100;

/// Whether `state` may read in another mode than the main one, and only its lookaheads tell. A token that it
/// shifts is there in every context, and so is its mode.
fn has_mode_of_context(cfg: &Cfg, states: &States, lookaheads: &Lookaheads, state: StateIndex) -> bool {
    if cfg.modes.is_empty() || lookaheads.is_counting[state] {
        return false;
    }
    let (claims, mut moves) = (&lookaheads.reductions[state], usize::from(lookaheads.accepts[state]));
    for &(symbol, _) in &states[state].transitions {
        match symbol {
            Symbol::Terminal(terminal) if cfg.mode(terminal).is_some() => return false,
            Symbol::Terminal(_) => moves += 1,
            Symbol::Nonterminal(_) => {}
        }
    }
    let mut terminals = claims.iter().flat_map(|claim| lookaheads.sets.members(claim.node));
    let has_condition = claims.iter().any(|claim| cfg.rules[claim.rule].is_condition());
    (moves + claims.len() > 1 || has_condition)
        && terminals.any(|terminal| cfg.mode(terminal).is_some_and(|mode| mode != ModeIndex::MAIN))
}

fn relevance(view: View<'_>, asking: Asking) -> Option<TerminalSets<NodeIndex>> {
    let View { cfg, states, lookaheads, .. } = view;
    let mut relevant = TerminalSets::new(lookaheads.owners.len(), cfg.terminals.len());
    let mut pending = Vec::new();
    let is_thorough = states.len() <= MAX_THOROUGH_STATES && cfg.terminals.iter().any(Option::is_some);
    for state in states.indices() {
        for contest in contests(states, lookaheads, state) {
            let claims = match contest.has_condition(cfg) {
                true => contest
                    .reductions
                    .iter()
                    .flat_map(|&claim| view.behind(state, claim, contest.terminal).claims)
                    .collect(),
                false if contest.depends_on_context(cfg, is_thorough) => contest.reductions,
                false => continue,
            };
            for Claim { node, .. } in claims {
                pending.extend(relevant.is_empty(node).then_some(node));
                relevant.insert(node, contest.terminal);
            }
        }
    }
    for state in states.indices() {
        let decides_mode = has_mode_of_context(cfg, states, lookaheads, state);
        let is_asked = |claim: &Claim| asking == Asking::Exact && cfg.rules[claim.rule].is_condition();
        for &Claim { node, .. } in lookaheads.reductions[state].iter().filter(|claim| decides_mode || is_asked(claim)) {
            pending.push(node);
            relevant.add(node, lookaheads.sets.row(node));
        }
    }
    pending.first()?;
    let mut pending = std::collections::VecDeque::from(pending);
    while let Some(node) = pending.pop_front() {
        let inherited: Vec<u64> =
            relevant.row(node).iter().zip(lookaheads.generated.row(node)).map(|(wanted, own)| wanted & !own).collect();
        if inherited.iter().any(|&word| word != 0) {
            pending
                .extend(lookaheads.predecessors()[node].iter().filter(|&&earlier| relevant.add(earlier, &inherited)));
        }
    }
    Some(relevant)
}

/// Where the relevant lookaheads of one kernel item of a successor come from.
struct Inflow {
    transition: usize,
    item: usize,
    relevant: Vec<u64>,
    generated: Vec<u64>,
    kernel_items: Vec<usize>,
}

fn inflows(
    states: &States,
    lookaheads: &Lookaheads,
    relevant: &TerminalSets<NodeIndex>,
) -> IndexVec<StateIndex, Vec<Inflow>> {
    let predecessors = lookaheads.predecessors();
    let mut inflows: IndexVec<StateIndex, Vec<Inflow>> = states.map(|_| Vec::new());
    let mut visits = lookaheads.owners.map(|_| 0);
    let mut visit = 0;
    for node in lookaheads.owners.indices().filter(|&node| !relevant.is_empty(node)) {
        let Some(item) = lookaheads.kernel_index(states, node) else { continue };
        for &earlier in &predecessors[node] {
            let state = lookaheads.owners[earlier];
            let transition = states[state]
                .transitions
                .iter()
                .position(|transition| transition.1 == lookaheads.owners[node])
                .unwrap_or(0);
            let relevant = relevant.row(node).to_vec();
            let mut inflow =
                Inflow { transition, item, generated: vec![0; relevant.len()], relevant, kernel_items: Vec::new() };
            let mut pending = vec![earlier];
            visit += 1;
            while let Some(next) = pending.pop().filter(|_| inflow.generated != inflow.relevant) {
                if std::mem::replace(&mut visits[next], visit) == visit {
                    continue;
                }
                match lookaheads.kernel_index(states, next) {
                    Some(kernel_item) => inflow.kernel_items.push(kernel_item),
                    None => pending.extend(&predecessors[next]),
                }
                unite_within(&mut inflow.generated, lookaheads.generated.row(next), &inflow.relevant);
            }
            inflows[state].push(inflow);
        }
    }
    inflows
}

fn unite_within(set: &mut [u64], more: &[u64], mask: &[u64]) {
    set.iter_mut().zip(more).zip(mask).for_each(|((word, more), mask)| *word |= more & mask);
}

pub(super) fn split(view: View<'_>) -> Split {
    let has_conditions = view.cfg.rules.iter().any(|rule| rule.is_condition());
    let exact = has_conditions.then(|| split_for(view, Asking::Exact, view.states.len() + SPARE_STATES_FOR_ASKING));
    exact
        .filter(|split| !matches!(split, Split::TooLarge))
        .unwrap_or_else(|| split_for(view, Asking::WhereContested, view.states.len() * GROWTH_LIMIT + SPARE_STATES))
}

fn split_for(view: View<'_>, asking: Asking, max_states: usize) -> Split {
    let View { cfg, states, lookaheads, .. } = view;
    let Some(relevant) = relevance(view, asking) else { return Split::Needless };
    let inflows = inflows(states, lookaheads, &relevant);
    let mut origins: Vec<(StateIndex, KernelLookaheads)> =
        states.indices().take(cfg.starts.len()).map(|start| (start, KernelLookaheads::new())).collect();
    let mut copies: IndexVec<StateIndex, HashMap<KernelLookaheads, StateIndex>> = states.map(|_| HashMap::new());
    let mut targets: Vec<Vec<StateIndex>> = Vec::new();
    while let Some((core, context)) = origins.get(targets.len()).cloned() {
        if origins.len() > max_states {
            return Split::TooLarge;
        }
        let mut contexts = vec![KernelLookaheads::new(); states[core].transitions.len()];
        for inflow in &inflows[core] {
            let mut set = inflow.generated.clone();
            for more in context.iter().filter(|own| inflow.kernel_items.contains(&own.item)) {
                unite_within(&mut set, &more.terminals, &inflow.relevant);
            }
            if set.iter().any(|&word| word != 0) {
                contexts[inflow.transition].push(ItemLookaheads { item: inflow.item, terminals: set });
            }
        }
        let copy = |(&(_, target), context): (&(_, StateIndex), KernelLookaheads)| match copies[target].get(&context) {
            Some(&known) => known,
            None => {
                copies[target].insert(context.clone(), StateIndex::new(origins.len()));
                origins.push((target, context));
                StateIndex::new(origins.len() - 1)
            }
        };
        targets.push(states[core].transitions.iter().zip(contexts).map(copy).collect());
    }
    if origins.len() == states.len() {
        return Split::Needless;
    }
    let copy = |((core, _), targets): (&(StateIndex, KernelLookaheads), Vec<StateIndex>)| {
        let mut state = states[*core].clone();
        state.transitions.iter_mut().zip(targets).for_each(|(transition, target)| transition.1 = target);
        state
    };
    Split::Done(origins.iter().zip(targets).map(copy).collect())
}
