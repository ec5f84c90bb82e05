//! What a failed parse returns.

use super::fix::Fix;
use super::position::Position;
use super::span::Span;
use alloc::{
    boxed::Box,
    string::{String, ToString},
    vec::Vec,
};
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
    /// The parser stack reached its limit, which `max_depth` sets. Under `evaluate graph`, it can also be that the
    /// tree has 2^32 nodes or attributes, and for `syntax_tree` that the input has 4 GiB.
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
    /// Whether `message` says all that is wrong. It is then shown without what is expected.
    pub names_cause: bool,
    pub expected: Vec<&'static str>,
    /// What stands for `expected` in messages. Empty for a grammar without names.
    pub named: Vec<&'static str>,
    /// A token that is expected, but has just been turned down by a condition on `lookahead`. The message leaves it out.
    pub refused: Option<&'static str>,
    pub opened: Option<Opened>,
    pub fix: Option<Fix>,
    pub action_error: Option<E>,
    pub source: fn(&E) -> Option<&(dyn core::error::Error + 'static)>,
}

/// The literal that an expected one would close.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "snippet"), allow(dead_code))]
pub(crate) struct Opened {
    pub span: Span,
    /// Counting it for each snippet would take quadratic time.
    pub position: Option<Position>,
    pub closer: &'static str,
}

impl<E> Details<E> {
    pub fn new(kind: ErrorKind, span: Range<usize>, position: Option<Position>, message: String) -> Self {
        let (reached, (is_incomplete, names_cause, expected, named, refused, opened, fix, action_error)) =
            (span.end, Default::default());
        Self {
            kind,
            span,
            reached,
            position,
            message,
            is_incomplete,
            names_cause,
            expected,
            named,
            refused,
            opened,
            fix,
            action_error,
            source: |_| None,
        }
    }
}

impl<E> Error<E> {
    /// An error of your own about the bytes `span` of `input`, to be shown like those of the parser. Its kind is
    /// [`ErrorKind::Action`]. Each call counts the lines before `span`.
    ///
    /// ```
    /// let error = sdt_runtime::Error::new("let a;\nlet a;", 11..12, "declared twice");
    /// assert_eq!(error.to_string(), "2:5: declared twice");
    /// ```
    pub fn new(input: impl AsRef<[u8]>, span: Range<usize>, cause: E) -> Self
    where
        E: fmt::Display,
    {
        let input = input.as_ref();
        let starts_character = |&offset: &usize| input.get(offset).is_none_or(|byte| byte & 0xC0 != 0x80);
        let start = span.start.min(input.len());
        let before = &input[..(start.saturating_sub(3)..=start).rfind(starts_character).unwrap_or(start)];
        let position = Position::START.advanced(before.strip_prefix("\u{feff}".as_bytes()).unwrap_or(before));
        let details = Details::new(ErrorKind::Action, span, Some(position), one_line(&cause.to_string()));
        Self(Box::new(Details { action_error: Some(cause), ..details }))
    }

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

    /// The line that `Display` shows, without the place at its start.
    pub fn message(&self) -> String {
        match self.expectation() {
            Some(expectation) => alloc::format!("{}, {expectation}", self.0.message),
            None => self.0.message.clone(),
        }
    }

    /// Exactly the tokens that could have come next, sorted: names, literals with their quotes,
    /// and `end of input`. It is empty for [`ErrorKind::Action`] and [`ErrorKind::TooDeep`].
    pub fn expected(&self) -> &[&'static str] {
        &self.0.expected
    }

    /// The bytes of the literal, such as `(` or `while`, that opened the innermost unfinished production whose
    /// closing literal is expected.
    pub fn opened(&self) -> Option<Range<usize>> {
        self.0.opened.map(|opened| opened.span.range())
    }

    /// How `repair` has changed the input to get past this error.
    pub fn fix(&self) -> Option<&Fix> {
        self.0.fix.as_ref()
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
        let shown = Vec::from_iter(shown.iter().copied().filter(|&name| Some(name) != self.0.refused));
        Some(match shown.split_last().filter(|_| !self.0.names_cause)? {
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
        formatter.write_str(&self.message())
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

/// Whether a terminal would act on it, or end the line there, instead of showing it.
pub(super) fn is_control(character: char) -> bool {
    let is_directional = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    (character.is_control() && character != '\t') || is_directional || matches!(character, '\u{2028}' | '\u{2029}')
}

/// An action's message may quote the input, so it is escaped as the input in a syntax error is.
pub(crate) fn one_line(text: &str) -> String {
    escape(&text.lines().collect::<Vec<_>>().join(" "), is_control)
}

pub(super) fn escape(text: &str, needs_escape: fn(char) -> bool) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        if needs_escape(character) { escaped.extend(character.escape_default()) } else { escaped.push(character) }
    }
    escaped
}
