//! What a parser asks of its input.

use crate::error::{ErrorKind, Position};
use crate::index::Terminal;
use crate::machine::Machine;
use crate::span::Span;
use alloc::string::String;

pub trait Source<M: Machine>: Sized {
    /// Whether reading a token early could be noticed, or could give another token.
    const OBSERVABLE: bool;
    /// Whether `next` calls `viable`.
    const CONTEXTUAL: bool;

    /// Reads a token. `viable` tells whether the parser could accept a terminal here.
    fn next(&mut self, machine: &mut M, viable: impl FnMut(Terminal) -> bool) -> Terminal;

    /// Reads a token of text if `scan` can tell it, which is as [`super::Lexicon::scan`] describes.
    #[inline(always)]
    fn scan(&mut self, _scan: impl FnOnce(&str, usize) -> (Terminal, Span)) -> Terminal {
        Terminal::UNDECIDED
    }

    /// The same source for a call that is not inlined, which would pin the original in memory.
    #[inline(always)]
    fn moved(self) -> Self {
        self
    }

    /// The span of the token read last.
    fn span(&self) -> Span;

    /// Consumes the token read last.
    fn take(&mut self) -> Option<M::Token>;

    /// Makes `next` read again whatever follows the consumed tokens, which end at `offset`.
    fn rewind(&mut self, offset: usize);

    /// What to say about the token read last, `found`, which the parser has no move for.
    fn objection(&self, found: Terminal) -> (ErrorKind, Span, String);

    fn position(&mut self, offset: usize) -> Option<Position>;
}
