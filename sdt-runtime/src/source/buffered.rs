//! Tokens from the user's own lexer, which `repair` can look ahead in.

use super::editable::Editable;
use super::external::{Spanned, TokenClasses, classified, objection_to};
use super::stream::{Objection, Source};
use crate::values::index::{Mode, Terminal};
use crate::values::position::Position;
use crate::values::span::Span;
use alloc::{collections::VecDeque, string::String};

pub struct Buffered<I, T> {
    items: core::iter::Fuse<I>,
    /// Those that have been read and not consumed.
    pending: VecDeque<(Result<T, String>, Span)>,
    consumed: usize,
    /// While it is being explored: how many of the pending ones have been passed.
    passed: Option<usize>,
    /// Where the last item ends.
    end: usize,
    span: Span,
}

impl<I: Iterator, T> Buffered<I, T> {
    pub fn new(items: impl IntoIterator<IntoIter = I>) -> Self {
        let (pending, span) = Default::default();
        Self { items: items.into_iter().fuse(), pending, consumed: 0, passed: None, end: 0, span }
    }

    fn current(&self) -> Option<&(Result<T, String>, Span)> {
        self.pending.get(self.passed.unwrap_or(0))
    }
}

impl<M: TokenClasses, I: Iterator<Item: Spanned<M::Token>>> Source<M> for Buffered<I, M::Token> {
    const CONTEXTUAL: bool = M::CONTEXTUAL;

    fn next(&mut self, machine: &mut M, _: Mode, viable: impl FnMut(Terminal) -> bool) -> Terminal {
        if self.current().is_none()
            && let Some((token, range)) = self.items.next().map(Spanned::split)
        {
            let span = range.map_or(Span::empty(self.end), Span::of);
            self.pending.push_back((token, span));
            self.end = span.end;
        }
        self.span = self.current().map_or(Span::empty(self.end), |item| item.1);
        classified(machine, self.current().map(|item| &item.0), self.span, viable)
    }

    fn span(&self) -> Span {
        self.span
    }

    fn take(&mut self, _: Terminal, _: Span) -> Option<M::Token> {
        self.current()?;
        if let Some(passed) = &mut self.passed {
            *passed += 1;
            return None;
        }
        self.consumed += 1;
        self.pending.pop_front()?.0.ok()
    }

    fn rewind(&mut self, _: usize) {}

    fn explore<R>(&mut self, _: &mut usize, run: impl FnOnce(&mut Self) -> R) -> R {
        let before = (self.passed.replace(0), self.span);
        let result = run(self);
        (self.passed, self.span) = before;
        result
    }

    /// In tokens, since the spans may be anything.
    fn reach(&self) -> usize {
        Editable::<M>::offset(self) + 1
    }

    fn objection(&self, found: Terminal) -> Objection {
        objection_to::<M>(self.current().map(|item| &item.0), found, self.span)
    }

    fn position(&mut self, _: usize) -> Option<Position> {
        None
    }
}

impl<M: TokenClasses, I: Iterator<Item: Spanned<M::Token>>> Editable<M> for Buffered<I, M::Token> {
    type Cursor = Option<usize>;

    /// The user's lexer may heed what the actions do.
    const CAN_READ_EARLY: bool = false;

    fn cursor(&self) -> Option<usize> {
        self.passed
    }

    fn go_to(&mut self, cursor: &Option<usize>) {
        self.passed = *cursor;
    }

    fn offset(&self) -> usize {
        self.consumed + self.passed.unwrap_or(0)
    }

    fn bytes(&self, _: Span) -> Option<&[u8]> {
        None
    }
}
