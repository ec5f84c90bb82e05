//! Turns offsets into lines and columns.
//!
//! Errors come in no order: that of a failed action lies at the start of its production, which may
//! be the start of the input every time. So counting goes on from the nearest milestone.

use super::work;
use crate::api::error::Position;
use alloc::vec::Vec;

/// The distance between milestones, in bytes.
const STRIDE: usize = 256;

pub(super) struct Positions<'a> {
    text: &'a [u8],
    /// The position after each whole stride, as far as any error has been.
    milestones: Vec<Position>,
}

impl<'a> Positions<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text: text.as_bytes(), milestones: Vec::new() }
    }

    pub fn at(&mut self, offset: usize) -> Option<Position> {
        let (strides, rest) = self.text.get(..offset)?.as_chunks::<STRIDE>();
        for stride in strides.iter().skip(self.milestones.len()) {
            self.milestones.push(advanced(self.milestone(self.milestones.len()), stride));
        }
        Some(advanced(self.milestone(strides.len()), rest))
    }

    /// The position after so many strides.
    fn milestone(&self, strides: usize) -> Position {
        strides.checked_sub(1).map_or(Position { line: 1, column: 1 }, |index| self.milestones[index])
    }
}

fn advanced(start: Position, bytes: &[u8]) -> Position {
    work::count(bytes.len());
    let is_continuation = |byte: u8| byte & 0xC0 == 0x80;
    bytes.iter().fold(start, |Position { line, column }, &byte| match byte {
        b'\n' => Position { line: line + 1, column: 1 },
        _ => Position { line, column: column + usize::from(!is_continuation(byte)) },
    })
}
