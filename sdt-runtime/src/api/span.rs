//! Byte ranges that are `Copy`.

use core::ops::Range;

/// The bytes that a symbol covers. Actions see it as a `Range<usize>`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    #[inline]
    pub fn empty(at: usize) -> Self {
        Self { start: at, end: at }
    }

    #[inline]
    pub fn of(Range { start, end }: Range<usize>) -> Self {
        Self { start, end }
    }

    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// The span of a body whose last token is `last`. This is the rule under every evaluator. `leading` are the spans
    /// of its symbols up to the first that is sure to have a token of the input.
    #[inline]
    pub fn covering(leading: &[Self], last: Self) -> Self {
        let first = leading.iter().find(|span| span.start != span.end);
        Self { start: first.or(leading.last()).map_or(last.end, |span| span.start).min(last.end), end: last.end }
    }
}

impl core::fmt::Debug for Span {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        self.range().fmt(formatter)
    }
}

/// A span in half the room, for offsets below 4 GB.
#[derive(Clone, Copy)]
pub(crate) struct ShortSpan(pub [u32; 2]);

impl ShortSpan {
    #[inline(always)]
    pub fn of(Span { start, end }: Span) -> Self {
        Self([start, end].map(|offset| u32::try_from(offset).unwrap_or(u32::MAX)))
    }

    /// `None` if the span did not fit.
    #[inline(always)]
    pub fn widened(self) -> Option<Span> {
        let [start, end] = self.0.map(|offset| offset as usize);
        (!self.0.contains(&u32::MAX)).then_some(Span { start, end })
    }
}
