//! A source that ends where the parser could go no further, for `parse_prefix`.

use super::stream::{Objection, Source};
use crate::values::index::{Mode, Terminal};
use crate::values::machine::Machine;
use crate::values::position::Position;
use crate::values::span::Span;

pub struct Prefix<'a, S> {
    source: S,
    /// Where the token consumed last ends.
    end: &'a mut usize,
}

impl<'a, S> Prefix<'a, S> {
    pub fn new(source: S, end: &'a mut usize) -> Self {
        Self { source, end }
    }
}

impl<M: Machine, S: Source<M>> Source<M> for Prefix<'_, S> {
    const CONTEXTUAL: bool = true;

    /// The parser is asked before it sees the token, so no action runs on the strength of one that does not fit.
    fn next(&mut self, machine: &mut M, mode: Mode, mut viable: impl FnMut(Terminal) -> bool) -> Terminal {
        let may_end = viable(Terminal::END);
        // What follows a closed message is left unread, since it may not have arrived.
        let mut tokens = (Terminal::INVALID.0 + 1..M::NAMES.len() as u32).map(Terminal);
        if may_end && !tokens.any(&mut viable) {
            return Terminal::END;
        }
        let terminal = self.source.next(machine, mode, &mut viable);
        if may_end && !viable(terminal) { Terminal::END } else { terminal }
    }

    /// Compiled scanners would pass `next` by.
    fn allows_scanners(&self) -> bool {
        false
    }

    fn span(&self) -> Span {
        self.source.span()
    }

    fn take(&mut self, terminal: Terminal, span: Span) -> Option<M::Token> {
        let token = self.source.take(terminal, span);
        let end = self.source.consumed_to(span);
        *self.end = if S::HAS_LINES { end.max(*self.end) } else { end };
        token
    }

    fn rewind(&mut self, offset: usize) {
        self.source.rewind(offset);
    }

    fn objection(&self, found: Terminal) -> Objection {
        self.source.objection(found)
    }

    fn is_cut_off(&mut self, found: Terminal, viable: impl FnMut(Terminal) -> bool) -> bool {
        self.source.is_cut_off(found, viable)
    }

    fn position(&mut self, offset: usize) -> Option<Position> {
        self.source.position(offset)
    }
}
