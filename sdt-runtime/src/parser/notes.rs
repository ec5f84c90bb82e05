//! What the parser keeps beside its states for conditions and counts.

use crate::api::span::Span;
use crate::table::Table;
use crate::values::conditions::Extent;
use crate::values::index::{Reduction, State};
use alloc::vec::Vec;
use core::mem;

#[derive(Default)]
pub(crate) struct Notes {
    /// Kept only if a test [needs them](crate::table::Tests::needs_spans).
    pub spans: ByHeight<Span>,
    /// At the height of a count: how many elements of its list have not been begun.
    pub counters: ByHeight<usize>,
    /// The reductions since the checkpoint that have moved a cell which some condition reads.
    pub moves: Vec<Reduction>,
}

/// A value for each entry of the stack. Those above the top are stale.
#[derive(Default)]
pub(crate) struct ByHeight<T> {
    pub values: Vec<T>,
    /// What has been replaced since the checkpoint.
    overwritten: Vec<(usize, T)>,
}

impl<T: Copy + Default> ByHeight<T> {
    /// It must be `undoable` while a token is in hand, since an error then goes back to the checkpoint.
    #[inline]
    pub fn set(&mut self, height: usize, value: T, undoable: bool) {
        if height >= self.values.len() {
            self.values.resize(height + 1, T::default());
        }
        let old = mem::replace(&mut self.values[height], value);
        if undoable {
            self.overwritten.push((height, old));
        }
    }

    /// Goes back to the checkpoint, or returns from it. Gives the lowest height that changes.
    fn swap_with_checkpoint(&mut self) -> Option<usize> {
        self.overwritten.reverse();
        self.overwritten.iter_mut().for_each(|(height, value)| mem::swap(&mut self.values[*height], value));
        self.overwritten.iter().map(|&(height, _)| height).min()
    }
}

impl Notes {
    #[inline(always)]
    pub fn checkpoint(&mut self, table: &Table) {
        let Some(tests) = &table.tests else { return };
        if tests.needs_spans {
            self.spans.overwritten.clear();
        }
        if tests.next_element.is_some() {
            self.counters.overwritten.clear();
        }
        if tests.has_moves() {
            self.moves.clear();
        }
    }

    /// Gives the lowest height whose counter changes.
    pub fn swap_with_checkpoint(&mut self) -> Option<usize> {
        self.spans.swap_with_checkpoint();
        self.counters.swap_with_checkpoint()
    }
}

/// `entries` go from the top of a stack down.
pub(super) fn span_of(table: &Table, entries: impl Iterator<Item = (State, Span)>, extent: Extent) -> Span {
    let symbols = entries.filter(|&(state, _)| !table.is_after_marker(state)).map(|(_, span)| span);
    let mut symbols = symbols.skip(extent.depth).peekable();
    let last = symbols.peek().copied().unwrap_or_default();
    let first = symbols.take(extent.length).filter(|span| span.start != span.end).last();
    Span::covering(first.as_slice(), last)
}
