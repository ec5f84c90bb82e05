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
//! Precedence is not looked at, so the table may turn the route down. This is the continuation of Röhrich, "Methods
//! for the automatic construction of error correcting parsers" (1980).

use super::branches::{Branch, Branches};
use super::guide::{Item, Next};
use crate::evaluators::lr::driver::LrMachine;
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
pub(super) fn route<M: LrMachine>(branches: &mut Branches<'_, M>, mut branch: Branch, limit: usize) -> Vec<Terminal> {
    let mut tokens = Vec::new();
    while tokens.len() < limit
        && let Some(Leg { items, arrival, .. }) = cheapest_leg(branches, branch)
    {
        items.into_iter().for_each(|item| spell_out::<M>(item, &mut tokens, limit));
        let Arrival::Lower(lower) = arrival else { break };
        branch = lower;
    }
    tokens
}

/// One that ends lower in the stack, or at the end.
fn cheapest_leg<M: LrMachine>(branches: &mut Branches<'_, M>, branch: Branch) -> Option<Leg> {
    let (mut legs, mut seen) =
        (vec![Leg { cost: 0, items: Vec::new(), arrival: Arrival::SameHeight(branch) }], Vec::new());
    loop {
        branches.fuel = branches.fuel.checked_sub(1)?;
        let leg = legs.swap_remove((0..legs.len()).min_by_key(|&index| legs[index].cost)?);
        let Arrival::SameHeight(branch) = leg.arrival else { return Some(leg) };
        if !seen.contains(&branch.top) {
            seen.push(branch.top);
            legs.extend(M::GUIDE.kernel(branch.top).filter_map(|item| {
                let (cost, arrival) = finish(branches, branch, item)?;
                Some(Leg { cost: leg.cost.saturating_add(cost), items: [&leg.items[..], &[item]].concat(), arrival })
            }));
        }
    }
}

/// How many tokens the rest of a body takes from `item` on, and where that leads.
fn finish<M: LrMachine>(branches: &mut Branches<'_, M>, branch: Branch, mut item: Item) -> Option<(usize, Arrival)> {
    let (mut cost, mut symbols) = (0usize, 0);
    loop {
        cost = cost.saturating_add(match M::GUIDE.next(item) {
            Next::Terminal(Terminal::END) => return Some((cost, Arrival::End)),
            Next::Terminal(terminal) => M::GUIDE.token(terminal).can_be_inserted().then_some(1)?,
            Next::Nonterminal(head) => M::GUIDE.shortest(head)?.0,
            Next::End(reduction) => {
                let length = M::TABLE.length(reduction) - symbols;
                let reduced = branches.reduce(branch, length, M::TABLE.head(reduction));
                return Some((cost, if length > 1 { Arrival::Lower(reduced) } else { Arrival::SameHeight(reduced) }));
            }
        });
        (item, symbols) = (item.advanced(), symbols + 1);
    }
}

fn spell_out<M: LrMachine>(item: Item, tokens: &mut Vec<Terminal>, limit: usize) {
    let mut pending = vec![item];
    while let Some(item) = pending.pop().filter(|_| tokens.len() < limit) {
        match M::GUIDE.next(item) {
            Next::Terminal(Terminal::END) | Next::End(_) => {}
            Next::Terminal(terminal) => {
                tokens.push(terminal);
                pending.push(item.advanced());
            }
            Next::Nonterminal(head) => {
                pending.push(item.advanced());
                pending.extend(M::GUIDE.shortest(head).filter(|&(length, _)| length > 0).map(|(_, body)| body));
            }
        }
    }
}
