//! What a parser asks of its input.

use crate::api::error::ErrorKind;
use crate::values::index::{Mode, Symbol, Terminal};
use crate::values::machine::Machine;
use crate::values::position::Position;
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
    /// Whether it makes the tokens of `lines`, which have no text.
    const HAS_LINES: bool = false;

    /// Reads a token. `viable` tells whether the parser could accept a terminal here.
    fn next(&mut self, machine: &mut M, mode: Mode, viable: impl FnMut(Terminal) -> bool) -> Terminal;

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

    /// Consumes the token read last, which compiled scanners may have read in its place.
    fn take(&mut self, terminal: Terminal, span: Span) -> Option<M::Token>;

    /// Makes `next` read again whatever follows the consumed tokens. Only skips lie between them and `offset`.
    fn rewind(&mut self, offset: usize);

    /// [`Self::rewind`] for error recovery, which may come back to one token any number of times.
    fn reread(&mut self, offset: usize) {
        self.rewind(offset);
    }

    /// Drops the token read last, which recovery has no use for.
    fn skip(&mut self, terminal: Terminal) {
        self.take(terminal, self.span());
    }

    /// Recovery has popped the tokens from the offset `lost` on, if any. Gives where their text starts.
    fn abandon(&mut self, lost: Option<usize>) -> Option<usize> {
        lost
    }

    /// 1 for a `Dedent` and -1 for an `Indent`.
    fn blocks_closed_by(_symbol: Symbol) -> isize {
        0
    }

    /// Reads on as if the `brackets` that recovery has popped or skipped were closed.
    fn forget_brackets(&mut self) {}

    /// Lets `run` read ahead without the actions of skips, and then goes back. What remembering the place
    /// takes is added to `cost`. Only a source that can go back is asked to.
    fn explore<R>(&mut self, _cost: &mut usize, run: impl FnOnce(&mut Self) -> R) -> R {
        run(self)
    }

    /// How far the input has been read.
    fn reach(&self) -> usize {
        self.span().end
    }

    /// Whether the end of the input has made `found`, the token read last.
    fn is_at_end(&self, found: Terminal) -> bool {
        found == Terminal::END
    }

    /// Where the input goes on after the token at `span`, which has just been consumed.
    fn consumed_to(&self, span: Span) -> usize {
        span.end
    }

    /// What to say about the token read last, `found`, which the parser has no move for.
    fn objection(&self, found: Terminal) -> Objection;

    /// Whether more input could turn `found`, or a token before it, into something that fits.
    fn is_cut_off(&mut self, _found: Terminal, _viable: impl FnMut(Terminal) -> bool) -> bool {
        false
    }

    fn position(&mut self, offset: usize) -> Option<Position>;
}
