//! Tokens from the user's own lexer, which recovery and repair can look ahead in.

use super::external::{Spanned, TokenClasses, classified, objection_to};
use super::joints::Joints;
use super::rewindable::{LineStructure, Rewindable};
use super::stream::{Delimited, Objection, Source};
use crate::api::position::Position;
use crate::api::span::Span;
use crate::values::index::{Mode, Terminal};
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
        classified(machine, self.current().map(|item| item.0.as_ref()), self.span, viable)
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

    /// The token that has not been consumed is still there.
    fn reread(&mut self, _: usize) {}

    #[inline]
    fn guarded_from(&self) -> Option<usize> {
        matches!(self.current(), Some((Ok(token), _)) if M::is_guarded(token)).then_some(self.span.start)
    }

    fn rival(&mut self, fits: impl FnMut(Terminal) -> bool) -> Option<Terminal> {
        M::rival(self.current()?.0.as_ref().ok()?, fits)
    }

    /// Compiled rows have no scanners for these tokens, and call `next`.
    #[inline(always)]
    fn allows_scanners(&self) -> bool {
        true
    }

    #[inline(always)]
    fn seek(&mut self, _: Span) {}

    fn objection(&mut self, found: Terminal, _: &mut dyn FnMut(Terminal) -> bool) -> Objection {
        objection_to::<M>(self.current().map(|item| item.0.as_ref()), found, self.span)
    }

    fn position(&mut self, _: usize) -> Option<Position> {
        None
    }
}

impl<M: TokenClasses, I: Iterator<Item: Spanned<M::Token>>> Delimited<M> for Buffered<I, M::Token> {
    fn is_at_end(&self, found: Terminal) -> bool {
        found == Terminal::END
    }

    fn consumed_to(&self, span: Span, _: usize) -> usize {
        span.end
    }
}

impl<M: TokenClasses, I: Iterator<Item: Spanned<M::Token>>> Rewindable<M> for Buffered<I, M::Token> {
    type Checkpoint = Option<usize>;
    type Bookmark = Span;

    /// The user's lexer may heed what the actions do.
    const CAN_READ_EARLY: bool = false;
    const JOINTS: Option<Joints> = None;
    const ENDS_AT_CURSOR: bool = false;

    #[inline(always)]
    fn is_at_cursor(&self) -> bool {
        false
    }

    fn start_exploring(&mut self) -> Span {
        debug_assert!(self.passed.is_none(), "one exploration ends before the next begins");
        self.passed = Some(0);
        self.span
    }

    fn stop_exploring(&mut self, span: Span) {
        (self.passed, self.span) = (None, span);
    }

    fn checkpoint(&self) -> Option<usize> {
        self.passed
    }

    fn restore(&mut self, checkpoint: &Option<usize>) {
        self.passed = *checkpoint;
    }

    fn offset(&self) -> usize {
        self.consumed + self.passed.unwrap_or(0)
    }

    fn reach(&self) -> usize {
        Rewindable::<M>::offset(self) + 1
    }

    fn keep_broken_tokens_whole(&mut self) {}

    fn endless_comment(&mut self, _: usize, _: Mode) -> Option<usize> {
        None
    }

    /// No offset lies inside a token without text.
    fn cut(&mut self, _: usize) {}

    fn meant(&self) -> Option<Terminal> {
        None
    }

    fn bytes(&self, _: Span) -> Option<&[u8]> {
        None
    }

    #[inline(always)]
    fn lines(&mut self) -> Option<&mut dyn LineStructure<M, Option<usize>>> {
        None
    }
}
