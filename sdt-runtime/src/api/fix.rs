//! What `repair` has done about an error.

use super::position::Position;
use super::span::Span;
use alloc::string::String;
use core::fmt;
use core::ops::Range;

/// The change to the input with which `repair` has got past an error.
///
/// It displays as `insert ")"`, `delete ","` or `replace "=" with "=="`. If it lies more than one token before the
/// error, its place follows: `insert "if" at 3:1`.
#[derive(Clone)]
pub struct Fix {
    pub(crate) span: Span,
    /// What it does, without its place.
    pub(crate) advice: String,
    pub(crate) text: Option<String>,
    pub(crate) earlier: Option<Earlier>,
    /// What errors call the first token that it inserts.
    #[cfg_attr(not(feature = "snippet"), allow(dead_code))]
    pub(crate) first_inserted: Option<&'static str>,
    /// From the token before to the token after, if an inserted token may make an action fail.
    pub(crate) guessed: Option<Span>,
}

/// The place of a fix that is not next to its error. The tokens of the user's lexer have no position.
#[derive(Clone, Copy)]
pub(crate) struct Earlier(pub Option<Position>);

impl Fix {
    /// The bytes that it deletes or replaces. If it only inserts, they are empty and lie at that place.
    pub fn span(&self) -> Range<usize> {
        self.span.range()
    }

    /// What to put in place of [`Self::span`], so that the input reads as the mended one. It has a space where two tokens
    /// would run together.
    ///
    /// It is `None` if the fix inserts a token that has no fixed spelling, or changes the lines or blocks of `lines`.
    pub fn text(&self) -> Option<String> {
        self.text.clone()
    }
}

impl fmt::Display for Fix {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.advice)?;
        match self.earlier {
            Some(Earlier(Some(Position { line, column }))) => write!(formatter, " at {line}:{column}"),
            Some(Earlier(None)) => write!(formatter, " at {:?}", self.span),
            None => Ok(()),
        }
    }
}

impl fmt::Debug for Fix {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Fix").field("span", &self.span).field("advice", &self.advice).finish()
    }
}
