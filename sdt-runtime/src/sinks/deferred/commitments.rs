//! Keeps recovery from turning to a production whose markers are not those that have run.
//!
//! In `S -> M1 "x" "y" "z" | M2 "x" error`, the `"y"` settles the first gap, and `M1` runs. If recovery then
//! popped the `"y"` and shifted `error`, the parser would reduce a body whose `M2` never ran.

use super::marked_stack::MarkedStack;
use super::plan::DeferringMachine;
use crate::values::index::{State, Symbol, Terminal};
use alloc::vec::Vec;

/// The gaps from the height `gap` up were settled by the entry at the height `settled_by`.
struct Commitment {
    gap: usize,
    settled_by: usize,
}

/// Lowest first.
#[derive(Default)]
pub(super) struct Commitments(Vec<Commitment>);

impl Commitments {
    pub fn add(&mut self, gap: usize, settled_by: usize) {
        // Popping the entry just above a gap takes the gap's markers with it.
        if gap + 1 < settled_by {
            self.0.push(Commitment { gap, settled_by });
        }
    }

    /// A reduction has made the entry at `height`, which implies all that those above it did.
    pub fn lower(&mut self, height: usize) {
        let mut lowest = height;
        while let Some(commitment) = self.0.pop_if(|commitment| commitment.settled_by > height) {
            lowest = commitment.gap;
        }
        self.add(lowest, height);
    }

    /// Whether `error` may come next on this stack, whose top `waiting` entries have not run.
    pub fn allow_error<M: DeferringMachine>(
        &mut self,
        marked: &mut MarkedStack<M>,
        below: &[State],
        top: State,
        waiting: usize,
    ) -> bool {
        let height = below.len();
        // From here on, `error` is what settles them.
        self.lower(height + 1);
        let popped = self.0.iter().rev().take_while(|commitment| commitment.settled_by > height);
        let lowest = popped.last().map_or(height, |commitment| commitment.gap);
        let gaps = (lowest..height - waiting).rev();
        let due = match M::TABLE.reduction_on(top, Terminal::ERROR) {
            _ if waiting > 0 => None,
            Some(marker) => Some(marker),
            None => M::DEFERRAL
                .markers_of(top, [Symbol(Terminal::ERROR.0)].into_iter())
                .and_then(|due| due.first().copied()),
        };
        let is_whole = marked.resume_within(gaps.len(), due);
        is_whole
            && gaps.zip(marked.deferred_markers()).all(|(gap, have_run)| {
                let entries = below[gap + 1..].iter().chain([&top]).map(|&state| M::TABLE.symbol(state));
                let error = M::TABLE.shifts(top, Terminal::ERROR).then_some(Symbol(Terminal::ERROR.0));
                let due = M::DEFERRAL.markers_of(below[gap], entries.chain(error));
                due.is_some_and(|due| due.iter().map(|&marker| M::written_symbol(marker)).eq(have_run))
            })
    }
}
