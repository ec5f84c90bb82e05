//! Invariant: a guard's answer is the one that it would give when its token is taken.
//!
//! A token is read before the reductions that it decides, and their code may change the answer:
//!
//! ```text
//! for t if ; t * x;      the loop hides the type `t`, and an action restores it at the loop's end
//!            ^           read as a name, to see that it is not `else`; after the reductions, read again as a type
//! ```
//!
//! So a guarded token is read again after each reduction. If it fits only as a *rival*, which is what it would be with
//! another answer, the parser makes the rival's reductions as far as their code may bring that answer about.

use super::stack::Stack;
use super::trial::{MAX_REDUCTIONS, Outcome, try_token};
use crate::source::Source;
use crate::table::Table;
use crate::values::index::Terminal;
use crate::values::machine::Machine;

/// The terminal by which the next move is chosen for the guarded token `found`. A rival is never shifted.
#[inline(never)]
pub(super) fn deciding_terminal<M: Machine>(
    table: &Table,
    source: &mut impl Source<M>,
    mut stack: Stack<'_>,
    found: Terminal,
) -> Terminal {
    if M::CHANGES_GUARDS.is_empty() || stack.viable(table, found) {
        return found;
    }
    let is_worth_it = |rival| stack.viable(table, rival) && may_change_guards(table, M::CHANGES_GUARDS, &stack, rival);
    source.rival(is_worth_it).unwrap_or(found)
}

/// Whether one of the reductions for `terminal` is among `changing`, or there are too many to tell.
fn may_change_guards(table: &Table, changing: &[u32], stack: &Stack<'_>, terminal: Terminal) -> bool {
    let mut reductions = 0..MAX_REDUCTIONS;
    let outcome = try_token(table, &mut stack.trial(), terminal, |_, production| {
        reductions.next().is_some() && changing.binary_search(&production.written().0).is_err()
    });
    outcome == Outcome::Stopped
}

/// Whether the token in hand can be `terminal`. What is ruled out once stays so, though precedence may let it in after
/// a reduction. Otherwise the mere reading again would turn a name into a `contextual` keyword.
#[inline(always)]
pub(super) fn can_be<M: Machine>(table: &Table, stack: &mut Stack<'_>, terminal: Terminal) -> bool {
    if !M::GUARDS_VARY && !table.has_tests() {
        return stack.viable(table, terminal);
    }
    let Err(index) = stack.memory.ruled_out.binary_search(&terminal) else { return false };
    let is_viable = stack.viable(table, terminal);
    if !is_viable {
        stack.memory.ruled_out.insert(index, terminal);
    }
    is_viable
}

/// Reads the token in hand again, which was `before`.
#[inline(never)]
pub(super) fn read_again<M: Machine>(
    table: &Table,
    machine: &mut M,
    source: &mut impl Source<M>,
    mut stack: Stack<'_>,
    before: Terminal,
) -> Terminal {
    let found = read_afresh(table, machine, source, stack.copy());
    // An error lists what was viable at the checkpoint, and must not list the very token that it objects to.
    if found != before && !stack.viable(table, found) && stack.at_checkpoint(|stack| stack.viable(table, found)) {
        stack.checkpoint(table, M::WORDS.is_some());
    }
    found
}

/// Reads the token in hand from where the parser now stands, as nothing that has been ruled out.
#[inline]
pub(super) fn read_afresh<M: Machine>(
    table: &Table,
    machine: &mut M,
    source: &mut impl Source<M>,
    mut stack: Stack<'_>,
) -> Terminal {
    let guarded_from = if M::GUARDS_VARY { source.guarded_from() } else { None };
    source.reread(guarded_from.unwrap_or(source.span().start));
    source.next(machine, table.mode(stack.reader()), |asked| can_be::<M>(table, &mut stack, asked))
}
