//! The tokens of a parse tree. Building a tree is bound by memory, so a span takes two bytes.

use crate::api::span::Span;
use alloc::vec::{IntoIter, Vec};

/// The gap before a token and its length, or [`LONG`].
type PackedSpan = [u8; 2];
/// The span is in the list of long ones.
const LONG: PackedSpan = [u8::MAX; 2];

pub(crate) struct Leaf<T> {
    pub token: Option<T>,
    pub span: Span,
}

pub(crate) struct Leaves<T> {
    leaves: Vec<(Option<T>, PackedSpan)>,
    /// Each with the end of the token before it.
    long: Vec<(Span, usize)>,
    end: usize,
}

impl<T> Leaves<T> {
    pub fn new() -> Self {
        Self { leaves: Vec::new(), long: Vec::new(), end: 0 }
    }

    #[inline(always)]
    pub fn push(&mut self, Leaf { token, span }: Leaf<T>) {
        let (gap, length) = (span.start.wrapping_sub(self.end), span.end.wrapping_sub(span.start));
        let packed = if (gap | length) < usize::from(u8::MAX) {
            [gap as u8, length as u8]
        } else {
            self.long.push((span, self.end));
            LONG
        };
        self.leaves.push((token, packed));
        self.end = span.end;
    }

    pub fn pop(&mut self) {
        self.end = match self.leaves.pop() {
            Some((_, LONG)) | None => self.long.pop().map_or(0, |(_, before)| before),
            Some((_, [gap, length])) => self.end.wrapping_sub(usize::from(gap) + usize::from(length)),
        };
    }
}

pub(crate) struct InOrder<T> {
    leaves: IntoIter<(Option<T>, PackedSpan)>,
    long: IntoIter<(Span, usize)>,
    end: usize,
}

impl<T> IntoIterator for Leaves<T> {
    type Item = Leaf<T>;
    type IntoIter = InOrder<T>;

    fn into_iter(self) -> InOrder<T> {
        InOrder { leaves: self.leaves.into_iter(), long: self.long.into_iter(), end: 0 }
    }
}

impl<T> Iterator for InOrder<T> {
    type Item = Leaf<T>;

    #[inline(always)]
    fn next(&mut self) -> Option<Leaf<T>> {
        let (token, packed @ [gap, length]) = self.leaves.next()?;
        let start = self.end.wrapping_add(gap.into());
        let span =
            if packed == LONG { self.long.next()?.0 } else { Span { start, end: start.wrapping_add(length.into()) } };
        self.end = span.end;
        Some(Leaf { token, span })
    }
}
