//! Limits what is inserted at one place, so that repair gets on.

use super::weights::{MAX_ELEMENTS, MAX_REFUSALS, MAX_STALLS};
use super::wording::Insertions;
use crate::parser::Stack;
use crate::table::Table;
use crate::values::index::Terminal;
use alloc::vec::Vec;

#[derive(Default)]
pub(super) struct FurthestError {
    offset: Option<usize>,
    /// How many more errors have got no further.
    stalls: usize,
    /// The tokens that conditions have not let in there.
    pub refused: Vec<Terminal>,
    /// How many elements of counted lists have been inserted there.
    pub elements: usize,
    /// What the last fix there has inserted, once there is such an element.
    pub inserted: Insertions,
}

impl FurthestError {
    /// `follows_deletion` if only deleted tokens lie between the last error and this one.
    pub fn meet(&mut self, offset: usize, follows_deletion: bool) {
        if Some(offset) > self.offset {
            let elements = if follows_deletion { self.elements } else { 0 };
            *self = Self { offset: Some(offset), elements, ..Self::default() };
        } else {
            self.stalls += 1;
        }
    }

    pub fn is_stalled(&self) -> bool {
        self.stalls > 0
    }

    pub fn may_insert(&self, table: &Table, stack: &Stack<'_>, is_at_end: bool) -> bool {
        // One element may lack only its first token. At the end, or at a second try, the rest are missing too.
        let lacking = match stack.lacking_elements(table) {
            own if is_at_end => stack.later_elements(table).saturating_add(usize::from(own.is_some())),
            Some(own) if self.is_stalled() => own,
            _ => 0,
        };
        self.stalls < MAX_STALLS + self.elements + self.refused.len().min(MAX_REFUSALS)
            && self.elements.saturating_add(lacking) <= MAX_ELEMENTS
    }
}
