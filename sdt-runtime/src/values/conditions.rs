//! What the code of a condition or a count is given.

use crate::api::span::Span;
use core::ops::Range;

/// A cell of the value stack, so far below the top of its column.
#[derive(Clone, Copy, PartialEq)]
pub struct Cell {
    pub column: u32,
    pub depth: usize,
}

/// Some neighbouring symbols of the parser's stack. Markers do not count.
#[derive(Clone, Copy)]
pub struct Extent {
    /// How many symbols lie above them.
    pub depth: usize,
    pub length: usize,
}

/// Where a condition is asked: where the parser stands, or where it would stand after some reductions.
pub trait Context {
    /// The cell that now has the value which `cell` would have there, if one does.
    fn cell(&self, cell: Cell) -> Option<Cell>;

    fn span(&self, extent: Extent) -> Span;

    /// The token shifted last.
    fn last(&self) -> Span;

    /// The token in hand.
    fn next(&self) -> Span;
}

/// The next token, as a condition sees it.
pub struct Lookahead<'input, I: ?Sized> {
    pub text: &'input I,
    pub span: Range<usize>,
    /// The input after it.
    pub rest: &'input I,
    /// The skipped text before it.
    pub gap: &'input I,
}

/// The same with the user's own lexer.
pub struct ExternalLookahead {
    pub span: Range<usize>,
}
