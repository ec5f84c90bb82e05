//! What a failed parse returns.

use alloc::{boxed::Box, string::String, vec::Vec};
use core::fmt;
use core::ops::Range;

/// What went wrong in a parse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is no token here, a token is unterminated, or the user's lexer gave an error.
    InvalidToken,
    /// A token that cannot come next.
    UnexpectedToken,
    /// The input ended too early; more of it could still make it valid.
    UnexpectedEnd,
    /// An action returned an error; see [`Error::action_error`].
    Action,
    /// The parser stack reached its limit, which `max_depth` sets.
    TooDeep,
}

/// A failed parse. It borrows nothing from the input.
///
/// `E` is the grammar's `type Error`. `Display` is one line, such as
/// `1:5: unexpected "*", expected "(" or Num`.
pub struct Error<E = Box<dyn core::error::Error + Send + Sync>>(pub(crate) Box<Details<E>>);

pub(crate) struct Details<E> {
    pub kind: ErrorKind,
    pub span: Range<usize>,
    /// How far the parse had come, which a span that an action has chosen does not tell.
    pub reached: usize,
    pub position: Option<Position>,
    pub message: String,
    pub is_incomplete: bool,
    pub expected: Vec<&'static str>,
    /// What stands for `expected` in messages. Empty for a grammar without names.
    pub named: Vec<&'static str>,
    pub action_error: Option<E>,
    pub source: fn(&E) -> Option<&(dyn core::error::Error + 'static)>,
}

#[derive(Clone, Copy)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl<E> Error<E> {
    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The bytes of the input that the error is about.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The line where the span starts, from 1. It is 0 for the tokens of your own lexer.
    pub fn line(&self) -> usize {
        self.0.position.map_or(0, |position| position.line)
    }

    /// The column where the span starts, in characters from 1. It is 0 for the tokens of your own lexer.
    pub fn column(&self) -> usize {
        self.0.position.map_or(0, |position| position.column)
    }

    /// Exactly the tokens that could have come next, sorted: names, literals with their quotes,
    /// and `end of input`. It is empty for [`ErrorKind::Action`] and [`ErrorKind::TooDeep`].
    pub fn expected(&self) -> &[&'static str] {
        &self.0.expected
    }

    /// Whether more input could mend it: the input ended too early, or its end cut off a token.
    pub fn is_incomplete(&self) -> bool {
        self.0.is_incomplete
    }

    /// The error that an action returned, if that is what failed.
    pub fn action_error(&self) -> Option<&E> {
        self.0.action_error.as_ref()
    }

    /// Takes out the error that an action returned, if that is what failed.
    pub fn into_action_error(self) -> Option<E> {
        self.0.action_error
    }

    /// `expected a, b or c`, unless nothing is.
    pub(crate) fn expectation(&self) -> Option<String> {
        let shown = if self.0.named.is_empty() { self.expected() } else { &self.0.named };
        Some(match shown.split_last()? {
            (only, []) => alloc::format!("expected {only}"),
            (last, others) => alloc::format!("expected {} or {last}", others.join(", ")),
        })
    }
}

impl<E> fmt::Display for Error<E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.position {
            Some(Position { line, column }) => write!(formatter, "{line}:{column}: ")?,
            None => write!(formatter, "{:?}: ", self.0.span)?,
        }
        formatter.write_str(&self.0.message)?;
        self.expectation().map_or(Ok(()), |expectation| write!(formatter, ", {expectation}"))
    }
}

impl<E> fmt::Debug for Error<E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Error")
            .field("kind", &self.0.kind)
            .field("span", &self.0.span)
            .field("message", &format_args!("{self}"))
            .finish()
    }
}

impl<E> core::error::Error for Error<E> {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.action_error().and_then(self.0.source)
    }
}
