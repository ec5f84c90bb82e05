//! What a parser asks of its input. No method that matters to the result has a default, so a wrapper cannot forget one.

use crate::api::error::ErrorKind;
use crate::api::position::Position;
use crate::api::span::Span;
use crate::values::index::{Mode, Terminal};
use crate::values::machine::Machine;
use alloc::string::String;

/// What is wrong with a token.
pub struct Objection {
    pub kind: ErrorKind,
    pub span: Span,
    pub message: String,
    /// Whether more input could turn it, or a token before it, into something that fits.
    pub is_incomplete: bool,
    /// Whether the message says all that is wrong, so that a list of expected tokens would only distract.
    pub names_cause: bool,
}

impl Objection {
    pub fn to_end(span: Span) -> Self {
        Self {
            kind: ErrorKind::UnexpectedEnd,
            span,
            message: "unexpected end of input".into(),
            is_incomplete: true,
            names_cause: false,
        }
    }
}

/// A token that has been read is consumed, dropped or gone back to before the next one is read.
pub trait Source<M: Machine>: Sized {
    /// Whether `next` calls `viable`.
    const CONTEXTUAL: bool;

    /// Reads a token. `viable` tells whether the parser could accept a terminal here.
    fn next(&mut self, machine: &mut M, mode: Mode, viable: impl FnMut(Terminal) -> bool) -> Terminal;

    /// `next`, for the one place that reads every token of a large grammar. That is worth a copy of a large scanner.
    #[inline(always)]
    fn next_inlined(&mut self, machine: &mut M, mode: Mode, viable: impl FnMut(Terminal) -> bool) -> Terminal {
        self.next(machine, mode, viable)
    }

    /// The span of the token read last.
    fn span(&self) -> Span;

    /// Consumes the token read last, which compiled scanners may have read in its place.
    fn take(&mut self, terminal: Terminal, span: Span) -> Option<M::Token>;

    /// Makes `next` read again whatever follows the consumed tokens. Only skips lie between those and `offset`. Coming
    /// back to one token many times costs its length only once.
    fn reread(&mut self, offset: usize);

    /// If a guard or an `extend` has had a say in the token read last, or in the skips before it: the offset from which
    /// to [read again](Self::reread). Asked only if [`Machine::GUARDS_VARY`].
    fn guarded_from(&self) -> Option<usize>;

    /// The first terminal that `fits`, of those that the token read last could be if its guards answered as needed.
    fn rival(&mut self, fits: impl FnMut(Terminal) -> bool) -> Option<Terminal>;

    /// Whether compiled scanners may read on from here. Only `next` and `reread` change that.
    fn allows_scanners(&self) -> bool;

    /// Compiled scanners have passed the source by, and the token that they read last is at `span`.
    fn seek(&mut self, span: Span);

    /// What to say about the token read last, `found`, which the parser has no move for.
    fn objection(&mut self, found: Terminal, viable: &mut dyn FnMut(Terminal) -> bool) -> Objection;

    /// `None` without text, and outside it.
    fn position(&mut self, offset: usize) -> Option<Position>;
}

/// A source that can be read [in part](super::partial::Partial).
pub trait Delimited<M: Machine>: Source<M> {
    /// Whether the end of the input has made `found`, the token read last.
    fn is_at_end(&self, found: Terminal) -> bool;

    /// Where the input goes on after the token at `span`, which has just been consumed. It went on at `before` till
    /// then.
    fn consumed_to(&self, span: Span, before: usize) -> usize;
}
