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

    /// The span of a body that opens with the symbols `leading` and whose last token is `last`.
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
