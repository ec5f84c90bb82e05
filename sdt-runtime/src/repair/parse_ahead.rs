//! Parses ahead on states alone, so that an error is known while the tokens before it can still be edited.
//! It stops at each condition and count, which only the real parser can answer, and where a mode's guards need the actions.

use super::budget::Budget;
use super::cactus::{Branch, Cactus, Fed};
use super::guide::RepairMachine;
use super::weights::{BACK_UP, MAX_AHEAD, MAX_HELD, MIN_AHEAD, STEPS_AS_ONE_BYTE, STEPS_PER_TOKEN};
use crate::api::span::Span;
use crate::parser::Stack;
use crate::source::Rewindable;
use crate::values::index::{Mode, State, Terminal};
use alloc::vec::Vec;

/// How far a parse gets.
#[derive(Clone, Copy)]
pub(super) struct Outlook {
    /// How many tokens fit.
    pub count: usize,
    pub ending: Ending,
    /// How far the input has been read.
    pub offset: usize,
    /// The stack after them.
    pub branch: Branch,
    /// Its work on the stack, counted as bytes read.
    pub work: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    Accepted,
    /// This token does not fit.
    Error(Terminal),
    /// Nothing is known of the next token.
    Unknown,
    /// It has gone as far as it was asked to, or as its memory allows.
    Limit,
}

/// What the real parser does next.
pub(super) enum Course {
    /// Takes so many tokens that are known to fit.
    Clear(usize),
    /// Takes so many, and tries each first.
    Unknown(usize),
    /// So many fit, and the next does not. On the way, the stack does not change below the height `untouched`.
    Error { distance: usize, untouched: usize },
}

/// A token that a guard has had a say in while parsing ahead. What is known of the later ones holds only if the real parser
/// takes the same.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct GuardedToken {
    /// How many tokens lie before it.
    pub index: usize,
    pub span: Span,
    /// The state that it is shifted to.
    pub target: State,
}

/// Looks as far as the next error, since a missing closer may belong anywhere before it. Once reading is scarce, it looks
/// at `length` tokens, and doubles that number for the next time.
pub(super) fn look<M: RepairMachine, S: Rewindable<M>>(
    machine: &mut M,
    source: &mut S,
    stack: &Stack<'_>,
    length: &mut usize,
    budget: &mut Budget,
    guarded: &mut Vec<GuardedToken>,
) -> Course {
    if !S::CAN_READ_EARLY || M::GUIDE.varies_in(Mode::MAIN) {
        return Course::Unknown(usize::MAX);
    } else if budget.reading.is_spent() {
        return Course::Unknown(MIN_AHEAD);
    } else if M::GUIDE.varies_in(M::TABLE.mode(stack.top)) {
        return Course::Unknown(1);
    }
    let limit =
        if budget.reading.has_plenty() { usize::MAX } else { core::mem::replace(length, MAX_AHEAD.min(2 * *length)) };
    let cactus = &mut Cactus::<M>::new(stack.below(), 0);
    let trunk = cactus.trunk(stack.top);
    let Outlook { count, ending, work, .. } =
        budget.reading.explore(source, |_| {}, |source| parse_ahead(machine, source, cactus, trunk, limit, guarded));
    budget.reading.charge(work);
    match ending {
        Ending::Accepted => Course::Clear(count + 1),
        Ending::Error(_) => Course::Error { distance: count, untouched: cactus.untouched },
        Ending::Unknown if count > 0 && !M::TABLE.has_tests() => Course::Clear(count),
        Ending::Unknown => Course::Unknown(count + 1),
        Ending::Limit => Course::Clear(count.saturating_sub(BACK_UP).max(1)),
    }
}

/// Reads up to `limit` tokens from a source that is being explored. It has fuel of its own for each.
pub(super) fn parse_ahead<M: RepairMachine>(
    machine: &mut M,
    source: &mut impl Rewindable<M>,
    cactus: &mut Cactus<'_, M>,
    mut branch: Branch,
    limit: usize,
    guarded: &mut Vec<GuardedToken>,
) -> Outlook {
    cactus.has_met_test = false;
    let fuel = core::mem::replace(&mut cactus.fuel, MIN_AHEAD * STEPS_PER_TOKEN);
    let (first_link, mut most_links, mut count) = (cactus.link_count(), 0, 0);
    let ending = loop {
        let mode = Cactus::<M>::mode(branch);
        if count == limit || cactus.link_count() - first_link + guarded.len() > MAX_HELD {
            break Ending::Limit;
        } else if M::GUIDE.varies_in(mode) {
            break Ending::Unknown;
        }
        let terminal = source.next(machine, mode, |asked| cactus.is_viable(branch, asked));
        if source.is_at_cursor() {
            break Ending::Accepted;
        }
        let fed = cactus.feed(branch, terminal);
        if M::TABLE.has_tests() && matches!(fed, Fed::Rejected) {
            // The error lists what conditions allow, so the parser has to come to it.
            (0..M::TABLE.terminal_count).for_each(|other| _ = cactus.feed(branch, Terminal(other)));
        }
        match fed {
            _ if M::TABLE.has_tests() && cactus.has_met_test => break Ending::Unknown,
            Fed::Shifted(next) => branch = next,
            Fed::Accepted => break Ending::Accepted,
            Fed::Rejected if cactus.fuel == 0 => break Ending::Unknown,
            Fed::Rejected => break Ending::Error(terminal),
        }
        if M::GUARDS_VARY && source.guarded_from().is_some() {
            guarded.push(GuardedToken { index: count, span: source.span(), target: cactus.shifted });
        }
        source.take(terminal, source.span());
        (count, cactus.fuel) = (count + 1, cactus.fuel + STEPS_PER_TOKEN);
        // Several stacks, for the answers of conditions, may share links.
        if !M::TABLE.has_tests() || cactus.is_single(branch) {
            cactus.prune(&mut branch, first_link, &mut most_links);
        }
    };
    let steps = (MIN_AHEAD + count) * STEPS_PER_TOKEN - core::mem::replace(&mut cactus.fuel, fuel);
    Outlook { count, ending, offset: source.offset(), branch, work: steps / STEPS_AS_ONE_BYTE }
}
