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
//! another answer, the parser makes the rival's reductions, since those may bring that answer about.

use super::stack::Stack;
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
    if stack.viable(table, found) {
        return found;
    }
    source.rival(|rival| table.reduction_on(stack.top, rival).is_some() && stack.viable(table, rival)).unwrap_or(found)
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
    source.reread(source.span().start);
    let found = source.next(machine, table.mode(stack.reader()), |asked| stack.viable(table, asked));
    // An error lists what was viable at the checkpoint, and must not list the very token that it objects to.
    if found != before && !stack.viable(table, found) && stack.at_checkpoint(|stack| stack.viable(table, found)) {
        stack.checkpoint(table, M::WORDS.is_some());
    }
    found
}
