//! What the built-in lexer reads: text, or bytes.

use crate::api::span::Span;
use crate::values::conditions::{Context, Lookahead};
use alloc::string::String;
use core::fmt::{self, Display, Formatter, Write};
use core::ops::{Index, Range, RangeFrom};

pub trait Input: Index<Range<usize>, Output = Self> + Index<RangeFrom<usize>, Output = Self> + 'static {
    const EMPTY: &'static Self;
    const IS_TEXT: bool;

    fn as_bytes(&self) -> &[u8];

    /// The characters or bytes from `start`, each with its length.
    fn units(&self, start: usize) -> impl Iterator<Item = (u32, usize)>;

    /// Whether a token may end at `offset`.
    fn is_boundary(&self, offset: usize) -> bool;

    /// Where the first token is looked for.
    fn origin(&self) -> usize;
}

impl Input for str {
    const EMPTY: &'static Self = "";
    const IS_TEXT: bool = true;

    #[inline(always)]
    fn as_bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline(always)]
    fn units(&self, start: usize) -> impl Iterator<Item = (u32, usize)> {
        self[start..].chars().map(|character| (character.into(), character.len_utf8()))
    }

    #[inline]
    fn is_boundary(&self, offset: usize) -> bool {
        self.is_char_boundary(offset)
    }

    /// After the byte-order mark, if there is one.
    #[inline]
    fn origin(&self) -> usize {
        self.len() - self.strip_prefix('\u{feff}').unwrap_or(self).len()
    }
}

impl Input for [u8] {
    const EMPTY: &'static Self = &[];
    const IS_TEXT: bool = false;

    #[inline(always)]
    fn as_bytes(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn units(&self, start: usize) -> impl Iterator<Item = (u32, usize)> {
        self[start..].iter().map(|&byte| (byte.into(), 1))
    }

    #[inline]
    fn is_boundary(&self, offset: usize) -> bool {
        offset <= self.len()
    }

    #[inline]
    fn origin(&self) -> usize {
        0
    }
}

/// The character that `bytes` start with, if they start with one.
pub(crate) fn first_character(bytes: &[u8]) -> Option<char> {
    bytes[..bytes.len().min(4)].utf8_chunks().next()?.valid().chars().next()
}

/// Bytes as text, with `\xff` for each that is no part of a character.
pub(crate) struct Readable<'a>(pub &'a [u8]);

impl Readable<'_> {
    /// At most `limit` characters of it, as a string literal.
    pub fn quoted(&self, limit: usize) -> String {
        let (mut quoted, mut rest) = (String::from('"'), self.0);
        for _ in 0..limit {
            let Some(&byte) = rest.first() else { break };
            let character = first_character(rest);
            match character {
                Some('\'') => quoted.push('\''),
                Some(character) => quoted.extend(character.escape_debug()),
                None => quoted.extend(byte.escape_ascii().map(char::from)),
            }
            rest = &rest[character.map_or(1, char::len_utf8)..];
        }
        quoted + if rest.is_empty() { "\"" } else { "…\"" }
    }
}

impl Display for Readable<'_> {
    /// Goes a character at a time, so that a writer which has had enough costs no more.
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let mut rest = self.0;
        while let Some(&byte) = rest.first() {
            let character = first_character(rest);
            match character {
                Some(character) => formatter.write_char(character)?,
                None => byte.escape_ascii().fmt(formatter)?,
            }
            rest = &rest[character.map_or(1, char::len_utf8)..];
        }
        Ok(())
    }
}

/// What a guard sees as `before`.
#[inline(always)]
pub fn before<I: Input + ?Sized>(input: &I, token: Span) -> &I {
    &input[input.origin()..token.start]
}

/// What a condition sees of the token in hand.
#[inline(always)]
pub fn lookahead<'input, I: Input + ?Sized>(input: &'input I, context: &impl Context) -> Lookahead<'input, I> {
    // After a failed action, `error` has no text of its own.
    let (from, Span { start, end }) = (context.last().end.max(input.origin()), context.next());
    let (start, end) = (start.max(from), end.max(from));
    Lookahead { text: &input[start..end], span: start..end, rest: &input[end..], gap: &input[from..start] }
}
