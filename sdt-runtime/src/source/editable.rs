//! What `repair` asks of its input.

use super::stream::Source;
use crate::values::index::{Mode, Terminal};
use crate::values::machine::Machine;
use crate::values::span::Span;

/// A source in which tokens can be inserted and deleted. While it is being explored, it can be moved about.
pub trait Editable<M: Machine>: Source<M> {
    /// All that tells one place in the input from another.
    type Cursor: PartialEq;

    /// Whether nobody can tell if tokens are read long before the parser needs them, unless by a guard.
    const CAN_READ_EARLY: bool;

    fn cursor(&self) -> Self::Cursor;

    /// What taking a cursor costs, counted as bytes read.
    fn cursor_cost(&self) -> usize {
        0
    }

    fn go_to(&mut self, cursor: &Self::Cursor);

    /// How much of the input has been consumed, in the unit of [`Source::reach`].
    fn offset(&self) -> usize;

    /// Makes the token that was read at `offset`, and not consumed, come again.
    fn unread(&mut self, _offset: usize) {}

    /// [`Source::next`], with the tokens that inserted ones bring with them.
    fn read(&mut self, machine: &mut M, mode: Mode, viable: impl FnMut(Terminal) -> bool) -> Terminal {
        self.next(machine, mode, viable)
    }

    /// Drops the token read last, as if the input did not have it.
    fn delete(&mut self, terminal: Terminal) {
        self.take(terminal, self.span());
    }

    /// Whether inserting `terminal` at `cursor` can change what is read after it.
    fn heeds(_cursor: &Self::Cursor, _terminal: Terminal) -> bool {
        false
    }

    /// The parser has shifted a token that the input does not have.
    fn insert(&mut self, _terminal: Terminal) {}

    /// Whether the token read last stands for indentation that fits no block.
    fn is_misaligned(&self) -> bool {
        false
    }

    /// `None` for the tokens of the user's lexer.
    fn bytes(&self, span: Span) -> Option<&[u8]>;
}
