//! A source whose end is not that of the input.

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
}

pub struct Partial<'a, S> {
    source: S,
    ending: Ending<'a>,
    /// Whether the token read last is the end of the input under [`Ending::Never`].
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
        self.has_ended = matches!(self.ending, Ending::Never) && self.source.is_at_end(terminal);
        match terminal {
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
