//! A source whose end no parser accepts, for `expected_after`.

use super::stream::{Objection, Source};
use crate::api::error::ErrorKind;
use crate::values::index::{Mode, Terminal};
use crate::values::machine::Machine;
use crate::values::position::Position;
use crate::values::span::Span;
use alloc::string::String;

pub struct Unended<S> {
    source: S,
    has_ended: bool,
}

impl<S> Unended<S> {
    pub fn new(source: S) -> Self {
        Self { source, has_ended: false }
    }
}

impl<M: Machine, S: Source<M>> Source<M> for Unended<S> {
    const CONTEXTUAL: bool = S::CONTEXTUAL;

    fn next(&mut self, machine: &mut M, mode: Mode, viable: impl FnMut(Terminal) -> bool) -> Terminal {
        let terminal = self.source.next(machine, mode, viable);
        self.has_ended = self.source.is_at_end(terminal);
        if self.has_ended { Terminal::INVALID } else { terminal }
    }

    /// Compiled scanners would pass `next` by.
    fn allows_scanners(&self) -> bool {
        false
    }

    fn span(&self) -> Span {
        self.source.span()
    }

    fn take(&mut self, terminal: Terminal, span: Span) -> Option<M::Token> {
        self.source.take(terminal, span)
    }

    fn rewind(&mut self, offset: usize) {
        self.source.rewind(offset);
    }

    fn objection(&self, found: Terminal) -> Objection {
        match self.has_ended {
            true => Objection { kind: ErrorKind::UnexpectedEnd, span: self.source.span(), message: String::new() },
            false => self.source.objection(found),
        }
    }

    fn is_cut_off(&mut self, found: Terminal, viable: impl FnMut(Terminal) -> bool) -> bool {
        self.has_ended || self.source.is_cut_off(found, viable)
    }

    fn position(&mut self, offset: usize) -> Option<Position> {
        self.source.position(offset)
    }
}
