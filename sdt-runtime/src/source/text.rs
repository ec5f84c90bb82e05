//! Tokens from text, through the built-in lexer.

use super::dfa::{Dfa, Lexicon};
use super::positions::Positions;
use super::scanner::{Problem, Scanner};
use super::stream::{Objection, Source};
use crate::api::error::{ErrorKind, Position};
use crate::values::index::Terminal;
use crate::values::probe::shortened;
use crate::values::span::Span;
use alloc::format;

/// What changes with each token. It owns nothing, because the address of a value with a destructor
/// escapes, and `ll` could then not keep it in registers.
pub struct Text<'a, 'input> {
    /// The input, or nothing while only the general scanner keeps lexing linear.
    scannable: &'input str,
    span: Span,
    reader: &'a mut Reader<'input>,
}

pub struct Reader<'a> {
    input: &'a str,
    scanner: Scanner,
    /// Where the text starts: after the byte-order mark, if there is one.
    origin: usize,
    positions: Positions<'a>,
}

impl<'a> Reader<'a> {
    pub fn new(input: &'a str) -> Self {
        let origin = input.len() - input.strip_prefix('\u{feff}').unwrap_or(input).len();
        Self { input, scanner: Scanner::default(), origin, positions: Positions::new(&input[origin..]) }
    }

    #[inline(always)]
    pub fn tokens(&mut self) -> Text<'_, 'a> {
        Text { scannable: self.input, span: Span::empty(self.origin), reader: self }
    }
}

impl<M: Lexicon> Source<M> for Text<'_, '_> {
    const CONTEXTUAL: bool = M::CONTEXTUAL;

    #[inline(always)]
    fn next(&mut self, machine: &mut M, viable: impl FnMut(Terminal) -> bool) -> Terminal {
        let (mut terminal, mut span) = M::scan(self.scannable, self.span.end);
        if terminal == Terminal::UNDECIDED {
            (terminal, span) = self.reader.scanner.next(machine, self.reader.input, span.start, viable);
            self.scannable = if span.end < self.reader.scanner.horizon() { "" } else { self.reader.input };
        }
        self.span = span;
        terminal
    }

    #[inline(always)]
    fn allows_scanners(&self) -> bool {
        !self.scannable.is_empty()
    }

    #[inline(always)]
    fn seek(&mut self, span: Span) {
        self.span = span;
    }

    #[inline(always)]
    fn span(&self) -> Span {
        self.span
    }

    #[inline(always)]
    fn take(&mut self) -> Option<()> {
        Some(())
    }

    fn rewind(&mut self, offset: usize) {
        self.span = Span::empty(offset.max(self.reader.origin));
    }

    fn reread(&mut self, offset: usize) {
        Source::<M>::rewind(self, offset);
        // Only the general scanner remembers what it has read.
        self.reader.scanner.expect_reread(self.span.end);
        self.scannable = "";
    }

    fn objection(&self, found: Terminal) -> Objection {
        let name = |terminal: Terminal| M::NAMES.get(terminal.0 as usize).copied().unwrap_or("comment");
        let quoted = |span: Span| format!("{:?}", shortened(&self.reader.input[span.range()], 40));
        let mut span = self.span;
        if found != Terminal::INVALID {
            let message = match name(found) {
                literal if literal.starts_with('"') => format!("unexpected {literal}"),
                name => format!("unexpected {name} {}", quoted(span)),
            };
            return Objection { kind: ErrorKind::UnexpectedToken, span, message };
        }
        let message = match self.reader.scanner.problem {
            Problem::NoMatch => format!("invalid token {}", quoted(span)),
            Problem::Unterminated(terminal, opening_end) => {
                span.end = opening_end;
                format!("unterminated {} {}", name(terminal), quoted(span))
            }
            Problem::BadExtension(terminal) => {
                format!("`extend` ends this {} inside a character or past the input", name(terminal))
            }
        };
        Objection { kind: ErrorKind::InvalidToken, span, message }
    }

    fn is_cut_off(&mut self, found: Terminal, mut viable: impl FnMut(Terminal) -> bool) -> bool {
        let Reader { input, scanner, .. } = &mut *self.reader;
        let mut fits = |terminal: Terminal| terminal == Terminal::SKIP || viable(terminal);
        if let (Terminal::INVALID, Problem::Unterminated(terminal, _)) = (found, scanner.problem) {
            return fits(terminal);
        }
        match &mut scanner.cut {
            // An earlier token was only the start of a longer one, as `/` is of a comment. The parser has
            // moved since, so it cannot be asked whether that one would have fitted.
            Some(cut) if cut.start < self.span.start && !cut.is_refuted => true,
            Some(cut) if cut.start == self.span.start => {
                cut.is_refuted = !M::DFA.can_grow(cut.state, |pattern| fits(pattern.terminal));
                !cut.is_refuted
            }
            _ if self.span.end == input.len() => {
                let state = input[self.span.start..].chars().fold(Dfa::START, |state, next| M::DFA.step(state, next));
                M::DFA.can_grow(state, |pattern| fits(pattern.terminal))
            }
            _ => false,
        }
    }

    fn position(&mut self, offset: usize) -> Option<Position> {
        self.reader.positions.at(offset.saturating_sub(self.reader.origin))
    }
}
