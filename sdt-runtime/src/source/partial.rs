//! A source whose end is not that of the input.

use super::joints::Joints;
use super::rewindable::{LineStructure, Rewindable};
use super::stream::{Delimited, Objection, Source};
use crate::api::position::Position;
use crate::api::span::Span;
use crate::values::index::{Mode, Terminal};
use crate::values::machine::Machine;

pub enum Ending<'a> {
    /// For `parse_prefix`: where the parser could go no further. This takes the end of the last consumed token.
    Early(&'a mut usize),
    /// For `expected_after`: the end of the input is a token that no parser accepts.
    Never,
    /// For `completions`: the end of the input is a cursor, as `Rewindable::ENDS_AT_CURSOR` says.
    Cursor,
}

pub struct Partial<'a, S> {
    source: S,
    ending: Ending<'a>,
    /// Whether the token read last is the end of the input under [`Ending::Never`] or [`Ending::Cursor`].
    has_ended: bool,
    /// Whether it is an end under [`Ending::Early`] for which `source` was not asked.
    is_unread: bool,
}

impl<'a, S> Partial<'a, S> {
    pub fn new(source: S, ending: Ending<'a>) -> Self {
        Self { source, ending, has_ended: false, is_unread: false }
    }
}

impl<M: Machine, S: Delimited<M>> Source<M> for Partial<'_, S> {
    const CONTEXTUAL: bool = true;

    /// The parser is asked before it sees the token, so no action runs on the strength of one that does not fit.
    fn next(&mut self, machine: &mut M, mode: Mode, mut viable: impl FnMut(Terminal) -> bool) -> Terminal {
        let may_end = matches!(self.ending, Ending::Early(_)) && viable(Terminal::END);
        // What follows a closed message is left unread, since it may not have arrived.
        let mut tokens = (Terminal::INVALID.0 + 1..M::NAMES.len() as u32).map(Terminal);
        self.is_unread = may_end && !tokens.any(&mut viable);
        if self.is_unread {
            return Terminal::END;
        }
        let terminal = self.source.next(machine, mode, &mut viable);
        self.has_ended = !matches!(self.ending, Ending::Early(_)) && self.source.is_at_end(terminal);
        match terminal {
            _ if self.has_ended && matches!(self.ending, Ending::Cursor) => Terminal::END,
            _ if self.has_ended => Terminal::INVALID,
            _ if may_end && !viable(terminal) => Terminal::END,
            _ => terminal,
        }
    }

    fn span(&self) -> Span {
        self.source.span()
    }

    fn take(&mut self, terminal: Terminal, span: Span) -> Option<M::Token> {
        let token = self.source.take(terminal, span);
        if let Ending::Early(end) = &mut self.ending {
            **end = self.source.consumed_to(span, **end);
        }
        token
    }

    fn reread(&mut self, offset: usize) {
        // An end that was never read has the span of the token before it, which is consumed.
        if !self.is_unread {
            self.source.reread(offset);
        }
    }

    fn guarded_from(&self) -> Option<usize> {
        self.source.guarded_from().filter(|_| !self.is_unread)
    }

    fn rival(&mut self, fits: impl FnMut(Terminal) -> bool) -> Option<Terminal> {
        self.source.rival(fits)
    }

    /// Compiled scanners would pass `next` by.
    fn allows_scanners(&self) -> bool {
        false
    }

    fn seek(&mut self, span: Span) {
        self.source.seek(span);
    }

    fn objection(&mut self, found: Terminal, viable: &mut dyn FnMut(Terminal) -> bool) -> Objection {
        if self.has_ended { Objection::to_end(self.source.span()) } else { self.source.objection(found, viable) }
    }

    fn position(&mut self, offset: usize) -> Option<Position> {
        self.source.position(offset)
    }
}

/// Only under [`Ending::Cursor`].
impl<M: Machine, S: Delimited<M> + Rewindable<M>> Rewindable<M> for Partial<'_, S> {
    type Checkpoint = S::Checkpoint;
    type Bookmark = (S::Bookmark, bool);

    const CAN_READ_EARLY: bool = S::CAN_READ_EARLY;
    const JOINTS: Option<Joints> = S::JOINTS;
    const ENDS_AT_CURSOR: bool = true;

    fn is_at_cursor(&self) -> bool {
        self.has_ended
    }

    fn start_exploring(&mut self) -> Self::Bookmark {
        (self.source.start_exploring(), self.has_ended)
    }

    fn stop_exploring(&mut self, (bookmark, has_ended): Self::Bookmark) {
        self.source.stop_exploring(bookmark);
        self.has_ended = has_ended;
    }

    fn checkpoint(&self) -> S::Checkpoint {
        self.source.checkpoint()
    }

    fn restore(&mut self, checkpoint: &S::Checkpoint) {
        self.source.restore(checkpoint);
    }

    fn offset(&self) -> usize {
        self.source.offset()
    }

    fn reach(&self) -> usize {
        self.source.reach()
    }

    fn keep_broken_tokens_whole(&mut self) {
        self.source.keep_broken_tokens_whole();
    }

    fn endless_comment(&mut self, start: usize, mode: Mode) -> Option<usize> {
        self.source.endless_comment(start, mode)
    }

    fn cut(&mut self, end: usize) {
        self.source.cut(end);
    }

    fn meant(&self) -> Option<Terminal> {
        self.source.meant()
    }

    fn bytes(&self, span: Span) -> Option<&[u8]> {
        self.source.bytes(span)
    }

    fn lines(&mut self) -> Option<&mut dyn LineStructure<M, S::Checkpoint>> {
        self.source.lines()
    }
}
