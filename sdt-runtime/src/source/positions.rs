//! Turns offsets into lines and columns.
//!
//! Errors come in no order: that of a failed action lies at the start of its production, which may
//! be the start of the input every time. So counting goes on from the nearest milestone.

use super::work;
use crate::api::position::Position;
use alloc::vec::Vec;

/// The distance between milestones, in bytes.
const STRIDE: usize = 256;

pub(super) struct Positions<'a> {
    text: &'a [u8],
    /// The position after each whole stride, as far as any error has been.
    milestones: Vec<Position>,
}

impl<'a> Positions<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        Self { text, milestones: Vec::new() }
    }

    pub fn at(&mut self, offset: usize) -> Option<Position> {
        let strides = self.text.get(..offset)?.len() / STRIDE;
        for stride in self.milestones.len()..strides {
            let bytes = &self.text[self.boundary(stride)..self.boundary(stride + 1)];
            self.milestones.push(advanced(self.milestone(stride), bytes));
        }
        Some(advanced(self.milestone(strides), &self.text[self.boundary(strides)..offset]))
    }

    /// Where so many strides end: at the start of the character that they would cut.
    fn boundary(&self, strides: usize) -> usize {
        let offset = strides * STRIDE;
        let starts_character = |&start: &usize| self.text.get(start).is_none_or(|byte| byte & 0xC0 != 0x80);
        (offset.saturating_sub(3)..=offset).rfind(starts_character).unwrap_or(offset)
    }

    /// The position after so many strides.
    fn milestone(&self, strides: usize) -> Position {
        strides.checked_sub(1).map_or(Position::START, |index| self.milestones[index])
    }
}

fn advanced(start: Position, bytes: &[u8]) -> Position {
    work::count(bytes.len());
    start.advanced(bytes)
}
