//! Tokens from the user's own lexer.

use super::stream::{Delimited, Objection, Source};
use crate::api::error::ErrorKind;
use crate::api::position::Position;
use crate::api::span::Span;
use crate::values::index::{Mode, Terminal};
use crate::values::machine::Machine;
use crate::values::probe::shortened;
use alloc::{format, string::String};
use core::fmt::Debug;
use core::iter::Fuse;
use core::mem;
use core::ops::Range;

/// An item of a lexer whose tokens are `T`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a token of this grammar with its span",
    note = "the items must be `({T}, Range<usize>)`, `(Result<{T}, E>, Range<usize>)` or `Result<(usize, {T}, \
        usize), E>`, where `E: Debug`"
)]
pub trait Spanned<T> {
    /// The token or the lexer's complaint, and its span if it has one.
    fn split(self) -> (Result<T, String>, Option<Range<usize>>);
}

#[cold]
fn complaint(error: impl Debug) -> String {
    // logos' default error is `()`, which says nothing.
    match shortened(format_args!("{error:?}"), 200).replace('\n', " ").as_str() {
        "()" => "invalid token".into(),
        reason => format!("invalid token ({reason})"),
    }
}

impl<T> Spanned<T> for (T, Range<usize>) {
    #[inline]
    fn split(self) -> (Result<T, String>, Option<Range<usize>>) {
        (Ok(self.0), Some(self.1))
    }
}

impl<T, E: Debug> Spanned<T> for (Result<T, E>, Range<usize>) {
    #[inline]
    fn split(self) -> (Result<T, String>, Option<Range<usize>>) {
        (self.0.map_err(complaint), Some(self.1))
    }
}

impl<T, E: Debug> Spanned<T> for Result<(usize, T, usize), E> {
    #[inline]
    fn split(self) -> (Result<T, String>, Option<Range<usize>>) {
        match self {
            Ok((start, token, end)) => (Ok(token), Some(start..end)),
            Err(error) => (Err(complaint(error)), None),
        }
    }
}

/// A machine whose tokens are Rust patterns.
pub trait TokenClasses: Machine {
    const CONTEXTUAL: bool;

    /// The first declaration that matches, or [`Terminal::INVALID`].
    fn classify(&mut self, token: &Self::Token, span: Span, viable: impl FnMut(Terminal) -> bool) -> Terminal;

    /// Whether a declaration matches whose guard [may vary](Machine::GUARDS_VARY). If any may, this and `rival` are
    /// overridden.
    fn is_guarded(_token: &Self::Token) -> bool {
        false
    }

    /// See [`Source::rival`].
    fn rival(_token: &Self::Token, _fits: impl FnMut(Terminal) -> bool) -> Option<Terminal> {
        None
    }

    /// The start of a token as `Debug` shows it, if its type has that.
    fn show(token: &Self::Token) -> Option<String>;
}

/// What has been read, but not yet consumed.
enum Pending<T> {
    Nothing,
    Token(T),
    Complaint,
}

pub struct External<I, T> {
    items: Fuse<I>,
    pending: Pending<T>,
    /// Apart from `pending`, so that consuming a token has nothing else to drop.
    complaint: String,
    span: Span,
}

impl<I: Iterator, T> External<I, T> {
    pub fn new(items: impl IntoIterator<IntoIter = I>) -> Self {
        Self {
            items: items.into_iter().fuse(),
            pending: Pending::Nothing,
            complaint: String::new(),
            span: Span::default(),
        }
    }

    #[inline(always)]
    fn set_pending(&mut self, token: Option<Result<T, String>>, range: Option<Range<usize>>) {
        self.span = range.map_or(Span::empty(self.span.end), Span::of);
        self.pending = match token {
            Some(Ok(token)) => Pending::Token(token),
            Some(Err(complaint)) => {
                self.complaint = complaint;
                Pending::Complaint
            }
            None => Pending::Nothing,
        };
    }

    /// For the end, a complaint, or a token that is read again.
    #[inline(never)]
    fn classify_pending<M: TokenClasses<Token = T>>(
        &self,
        machine: &mut M,
        viable: impl FnMut(Terminal) -> bool,
    ) -> Terminal {
        classified(machine, self.item(), self.span, viable)
    }

    #[inline(always)]
    fn item(&self) -> Item<'_, T> {
        match &self.pending {
            Pending::Token(token) => Some(Ok(token)),
            Pending::Complaint => Some(Err(&self.complaint)),
            Pending::Nothing => None,
        }
    }
}

impl<M: TokenClasses, I: Iterator<Item: Spanned<M::Token>>> Source<M> for External<I, M::Token> {
    const CONTEXTUAL: bool = M::CONTEXTUAL;

    #[inline]
    fn next(&mut self, machine: &mut M, _: Mode, viable: impl FnMut(Terminal) -> bool) -> Terminal {
        if let Pending::Nothing = self.pending {
            match self.items.next().map(Spanned::split) {
                Some((Ok(token), Some(range))) => {
                    self.span = Span::of(range);
                    let terminal = machine.classify(&token, self.span, viable);
                    self.pending = Pending::Token(token);
                    return terminal;
                }
                Some((token, range)) => self.set_pending(Some(token), range),
                None => self.set_pending(None, None),
            }
        }
        self.classify_pending(machine, viable)
    }

    #[inline]
    fn span(&self) -> Span {
        self.span
    }

    #[inline]
    fn take(&mut self, _: Terminal, _: Span) -> Option<M::Token> {
        if let Pending::Token(token) = mem::replace(&mut self.pending, Pending::Nothing) { Some(token) } else { None }
    }

    /// The token that has not been consumed is still there.
    fn reread(&mut self, _: usize) {}

    #[inline]
    fn guarded_from(&self) -> Option<usize> {
        matches!(&self.pending, Pending::Token(token) if M::is_guarded(token)).then_some(self.span.start)
    }

    fn rival(&mut self, fits: impl FnMut(Terminal) -> bool) -> Option<Terminal> {
        M::rival(self.item()?.ok()?, fits)
    }

    /// Compiled rows have no scanners for these tokens, and call `next`.
    #[inline(always)]
    fn allows_scanners(&self) -> bool {
        true
    }

    #[inline(always)]
    fn seek(&mut self, _: Span) {}

    fn objection(&mut self, found: Terminal, _: &mut dyn FnMut(Terminal) -> bool) -> Objection {
        objection_to::<M>(self.item(), found, self.span)
    }

    fn position(&mut self, _: usize) -> Option<Position> {
        None
    }
}

impl<M: TokenClasses, I: Iterator<Item: Spanned<M::Token>>> Delimited<M> for External<I, M::Token> {
    fn is_at_end(&self, found: Terminal) -> bool {
        found == Terminal::END
    }

    fn consumed_to(&self, span: Span, _: usize) -> usize {
        span.end
    }
}

/// A token or the lexer's complaint, or `None` at the end.
type Item<'a, T> = Option<Result<&'a T, &'a String>>;

#[inline(always)]
pub(super) fn classified<M: TokenClasses>(
    machine: &mut M,
    item: Item<'_, M::Token>,
    span: Span,
    viable: impl FnMut(Terminal) -> bool,
) -> Terminal {
    match item {
        Some(Ok(token)) => machine.classify(token, span, viable),
        Some(Err(_)) => Terminal::INVALID,
        None => Terminal::END,
    }
}

pub(super) fn objection_to<M: TokenClasses>(item: Item<'_, M::Token>, found: Terminal, span: Span) -> Objection {
    let (kind, message) = match (item, found) {
        (Some(Err(complaint)), _) => (ErrorKind::InvalidToken, complaint.clone()),
        (Some(Ok(token)), Terminal::INVALID) => {
            let shown = M::show(token).map(|shown| format!(" {}", shown.replace('\n', " ")));
            (ErrorKind::UnexpectedToken, format!("unexpected token{}", shown.unwrap_or_default()))
        }
        _ => (ErrorKind::UnexpectedToken, format!("unexpected {}", M::VOCABULARY.found(found))),
    };
    Objection { kind, span, message, is_incomplete: false, names_cause: false }
}
