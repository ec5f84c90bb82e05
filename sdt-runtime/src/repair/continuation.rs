//! A short way from a stack to the end of the input, by tokens that can be inserted.
//!
//! It finishes one production at a time, the cheapest that takes the top entry and more. On the way it may finish
//! some that take only the top entry:
//!
//! ```text
//! stack             production                       tokens
//! "{" "(" Id        E -> Id
//! "{" "(" E         T -> "(" E ")"                   ")"
//! "{" T             E -> T, then S -> E ";"          ";"
//! "{" S             B -> "{" S "}"                   "}"
//! ```
//!
//! Precedence is not looked at, so the table may turn the continuation down. The method is that of Röhrich, "Methods
//! for the automatic construction of error correcting parsers" (1980).

use super::cactus::{Branch, Cactus};
use super::guide::RepairMachine;
use super::guide::{AfterDot, Item};
use super::weights::MAX_MISSING;
use crate::values::index::Terminal;
use alloc::{vec, vec::Vec};

/// Some productions that are finished one after another.
struct Leg {
    cost: usize,
    items: Vec<Item>,
    arrival: Arrival,
}

#[derive(Clone, Copy)]
enum Arrival {
    SameHeight(Branch),
    Lower(Branch),
    End,
}

/// Its first `limit` tokens. It is also cut short where it is blocked, or if the fuel runs out.
pub(super) fn continuation<M: RepairMachine>(
    cactus: &mut Cactus<'_, M>,
    mut branch: Branch,
    limit: usize,
) -> Vec<Terminal> {
    let mut tokens = Vec::new();
    while tokens.len() < limit
        && let Some(Leg { items, arrival, .. }) = cheapest_leg(cactus, branch)
    {
        items.into_iter().for_each(|item| spell_out::<M>(item, &mut tokens, limit));
        let Arrival::Lower(lower) = arrival else { break };
        branch = lower;
    }
    tokens
}

/// How many tokens the input lacks, if it ends here. It counts only so far.
pub(super) fn missing<M: RepairMachine>(cactus: &mut Cactus<'_, M>, branch: Branch) -> usize {
    Some(continuation(cactus, branch, MAX_MISSING).len()).filter(|&length| length > 0).unwrap_or(MAX_MISSING)
}

/// One that ends lower in the stack, or at the end.
fn cheapest_leg<M: RepairMachine>(cactus: &mut Cactus<'_, M>, branch: Branch) -> Option<Leg> {
    let (mut legs, mut seen) =
        (vec![Leg { cost: 0, items: Vec::new(), arrival: Arrival::SameHeight(branch) }], Vec::new());
    loop {
        cactus.burn().then_some(())?;
        let leg = legs.swap_remove((0..legs.len()).min_by_key(|&index| legs[index].cost)?);
        let Arrival::SameHeight(branch) = leg.arrival else { return Some(leg) };
        if !seen.contains(&branch.top) {
            seen.push(branch.top);
            legs.extend(M::GUIDE.kernel(branch.top).filter_map(|item| {
                let (cost, arrival) = finish(cactus, branch, item)?;
                Some(Leg { cost: leg.cost.saturating_add(cost), items: [&leg.items[..], &[item]].concat(), arrival })
            }));
        }
    }
}

/// How many tokens the rest of a body takes from `item` on, and where that leads.
fn finish<M: RepairMachine>(cactus: &mut Cactus<'_, M>, branch: Branch, mut item: Item) -> Option<(usize, Arrival)> {
    let (mut cost, mut symbols) = (0usize, 0);
    loop {
        cost = cost.saturating_add(match M::GUIDE.after_dot(item) {
            AfterDot::Terminal(Terminal::END) => return Some((cost, Arrival::End)),
            AfterDot::Terminal(terminal) => M::GUIDE.token(terminal).can_be_inserted().then_some(1)?,
            AfterDot::Nonterminal(head) => M::GUIDE.shortest(head)?.0,
            AfterDot::End(reduction) => {
                let length = M::TABLE.length(reduction) - symbols;
                let reduced = cactus.reduce(branch, length, M::TABLE.head(reduction));
                return Some((cost, if length > 1 { Arrival::Lower(reduced) } else { Arrival::SameHeight(reduced) }));
            }
        });
        (item, symbols) = (item.advanced(), symbols + 1);
    }
}

fn spell_out<M: RepairMachine>(item: Item, tokens: &mut Vec<Terminal>, limit: usize) {
    let mut pending = vec![item];
    while let Some(item) = pending.pop().filter(|_| tokens.len() < limit) {
        match M::GUIDE.after_dot(item) {
            AfterDot::Terminal(Terminal::END) | AfterDot::End(_) => {}
            AfterDot::Terminal(terminal) => {
                tokens.push(terminal);
                pending.push(item.advanced());
            }
            AfterDot::Nonterminal(head) => {
                pending.push(item.advanced());
                pending.extend(M::GUIDE.shortest(head).filter(|&(length, _)| length > 0).map(|(_, body)| body));
            }
        }
    }
}
