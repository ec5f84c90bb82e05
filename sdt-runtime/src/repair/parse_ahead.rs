//! Parses ahead on states alone, so that an error is known while the tokens before it can still be edited.
//! It stops at each condition and count, which only the real parser can answer.

use super::budget::Budget;
use super::cactus::{Branch, Cactus, Fed};
use super::guide::RepairMachine;
use super::weights::{BACK_UP, MAX_AHEAD, MIN_AHEAD, STEPS_AS_ONE_BYTE, STEPS_PER_TOKEN};
use crate::parser::Stack;
use crate::source::Rewindable;
use crate::values::index::Terminal;

pub(super) enum Outlook {
    /// So many tokens fit, and no error is in sight.
    Clear(usize),
    /// So many tokens fit, and are too far before the error in sight to be edited.
    Approach(usize),
    /// Nothing is known of so many tokens.
    Unknown(usize),
    /// So many tokens fit, and the next does not.
    Error(usize),
}

/// Looks at the next `length` tokens, and doubles that number for the next time.
pub(super) fn look<M: RepairMachine, S: Rewindable<M>>(
    machine: &mut M,
    source: &mut S,
    stack: &Stack<'_>,
    length: &mut usize,
    budget: &mut Budget,
) -> Outlook {
    if !S::CAN_READ_EARLY || M::GUIDE.lexing_varies {
        return Outlook::Unknown(usize::MAX);
    } else if budget.reading.is_spent() {
        return Outlook::Unknown(MIN_AHEAD);
    }
    let length = core::mem::replace(length, MAX_AHEAD.min(2 * *length));
    let cactus = &mut Cactus::<M>::new(stack.below(), length * STEPS_PER_TOKEN);
    let trunk = cactus.trunk(stack.top);
    let outlook = budget.reading.explore(source, |_| {}, |source| parse_ahead(machine, source, cactus, trunk, length));
    budget.reading.charge((length * STEPS_PER_TOKEN - cactus.fuel) / STEPS_AS_ONE_BYTE);
    outlook
}

/// Reads up to `length` tokens from a source that is being explored.
pub(super) fn parse_ahead<M: RepairMachine>(
    machine: &mut M,
    source: &mut impl Rewindable<M>,
    cactus: &mut Cactus<'_, M>,
    mut branch: Branch,
    length: usize,
) -> Outlook {
    cactus.has_met_test = false;
    for count in 0..length {
        let terminal = source.next(machine, Cactus::<M>::mode(branch), |asked| cactus.is_viable(branch, asked));
        if source.is_at_cursor() {
            return Outlook::Clear(count + 1);
        }
        let fed = cactus.feed(branch, terminal);
        if M::TABLE.has_tests() && matches!(fed, Fed::Rejected) {
            // The error lists what conditions allow, so the parser has to come to it.
            (0..M::TABLE.terminal_count).for_each(|other| _ = cactus.feed(branch, Terminal(other)));
        }
        match fed {
            _ if M::TABLE.has_tests() && cactus.has_met_test => return Outlook::Unknown(count + 1),
            Fed::Shifted(next) => branch = next,
            Fed::Accepted => return Outlook::Clear(count + 1),
            Fed::Rejected if cactus.fuel == 0 => return Outlook::Unknown(count + 1),
            Fed::Rejected if count <= BACK_UP => return Outlook::Error(count),
            Fed::Rejected => return Outlook::Approach(count - BACK_UP),
        }
        source.take(terminal, source.span());
    }
    Outlook::Clear(length - BACK_UP)
}
