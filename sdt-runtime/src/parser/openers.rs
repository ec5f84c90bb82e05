//! Where the tokens on the stack are that may open a pair, for the error that finds one unclosed.

use crate::api::span::Span;
use alloc::vec::Vec;

/// Of the stack's buffer. A parse of a few tokens has to fill it.
pub(super) const FIRST_LENGTH: usize = 32;
/// A token is noted before the buffer grows for it.
const FIRST_COUNT: usize = FIRST_LENGTH + 1;

/// By the height below each token. Other entries are stale.
pub(super) struct Openers {
    /// These need no allocation, which would be much of a short parse.
    first: [Span; FIRST_COUNT],
    /// One more for each further entry of the buffer. `None` if the grammar has no pairs.
    rest: Option<Vec<Span>>,
}

impl Openers {
    #[inline(always)]
    pub fn new(has_pairs: bool) -> Self {
        Self { first: [Span::default(); FIRST_COUNT], rest: has_pairs.then(Vec::new) }
    }

    pub fn lengthen(&mut self, length: usize) {
        if let (Some(rest), Some(length)) = (&mut self.rest, length.checked_sub(FIRST_LENGTH)) {
            rest.reserve_exact(length - rest.len());
            rest.resize(length, Span::default());
        }
    }

    pub fn get(&self, index: usize) -> Option<Span> {
        self.first.get(index).or_else(|| self.rest.as_ref()?.get(index - FIRST_COUNT)).copied()
    }

    #[inline(always)]
    pub fn set(&mut self, index: usize, span: Span) {
        if let Some(opener) = self.first.get_mut(index) {
            *opener = span;
        } else if let Some(opener) = self.rest.as_mut().and_then(|rest| rest.get_mut(index - FIRST_COUNT)) {
            *opener = span;
        }
    }
}
