//! What a parser asks of its input.

use crate::api::error::{ErrorKind, Position};
use crate::values::index::Terminal;
use crate::values::machine::Machine;
use crate::values::span::Span;
use alloc::string::String;

/// What is wrong with a token.
pub struct Objection {
    pub kind: ErrorKind,
    pub span: Span,
    pub message: String,
}

pub trait Source<M: Machine>: Sized {
    /// Whether `next` calls `viable`.
    const CONTEXTUAL: bool;

    /// Reads a token. `viable` tells whether the parser could accept a terminal here.
    fn next(&mut self, machine: &mut M, viable: impl FnMut(Terminal) -> bool) -> Terminal;

    /// Whether compiled scanners may read on from here. Only `next` changes that.
    #[inline(always)]
    fn allows_scanners(&self) -> bool {
        true
    }

    /// Tells the source which token was read last, since compiled scanners pass it by.
    #[inline(always)]
    fn seek(&mut self, _span: Span) {}

    /// The span of the token read last.
    fn span(&self) -> Span;

    /// Consumes the token read last.
    fn take(&mut self) -> Option<M::Token>;

    /// Makes `next` read again whatever follows the consumed tokens. Only skips lie between them and `offset`.
    fn rewind(&mut self, offset: usize);

    /// [`Self::rewind`] for error recovery, which may come back to one token any number of times.
    fn reread(&mut self, offset: usize) {
        self.rewind(offset);
    }

    /// What to say about the token read last, `found`, which the parser has no move for.
    fn objection(&self, found: Terminal) -> Objection;

    /// Whether more input could turn `found`, or a token before it, into something that fits.
    fn is_cut_off(&mut self, _found: Terminal, _viable: impl FnMut(Terminal) -> bool) -> bool {
        false
    }

    fn position(&mut self, offset: usize) -> Option<Position>;
}
