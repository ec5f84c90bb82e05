//! Tokens from text, through the built-in lexer.

use super::automaton::Lexicon;
use super::scanner::{Problem, Scanner};
use super::stream::Source;
use crate::error::{ErrorKind, Position};
use crate::index::Terminal;
use crate::probe::shortened;
use crate::span::Span;
use alloc::{boxed::Box, format, string::String};

pub struct Text<'input> {
    input: &'input str,
    span: Span,
    /// A copy of [`Scanner::horizon`].
    horizon: usize,
    /// Apart, so that the fields above can stay in registers.
    rare: Box<Rare>,
}

struct Rare {
    scanner: Scanner,
    /// Where the text starts: after the byte-order mark, if there is one.
    origin: usize,
    /// The last position worked out. Counting on from it keeps many errors linear.
    located: (usize, Position),
}

impl<'input> Text<'input> {
    #[inline]
    pub fn new(input: &'input str) -> Self {
        let origin = input.len() - input.strip_prefix('\u{feff}').unwrap_or(input).len();
        let located = (origin, Position { line: 1, column: 1 });
        let rare = Box::new(Rare { scanner: Scanner::default(), origin, located });
        Self { input, span: Span::empty(origin), horizon: 0, rare }
    }
}

impl<M: Lexicon> Source<M> for Text<'_> {
    const OBSERVABLE: bool = M::CONDITIONAL;
    const CONTEXTUAL: bool = M::CONTEXTUAL;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, machine: &mut M, viable: impl FnMut(Terminal) -> bool) -> Terminal {
        let mut start = self.span.end;
        if start >= self.horizon {
            let (terminal, span) = M::scan(self.input, start);
            if terminal != Terminal::UNDECIDED {
                self.span = span;
                return terminal;
            }
            start = span.start;
        }
        let (terminal, span) = self.rare.scanner.next(machine, self.input, start, viable);
        (self.span, self.horizon) = (span, self.rare.scanner.horizon());
        terminal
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
        self.span = Span::empty(offset.max(self.rare.origin));
    }

    fn objection(&self, found: Terminal) -> (ErrorKind, Span, String) {
        let name = |terminal: Terminal| M::NAMES.get(terminal.0 as usize).copied().unwrap_or("comment");
        let quoted = |span: Span| format!("{:?}", shortened(&self.input[span.range()], 40));
        let mut span = self.span;
        if found != Terminal::INVALID {
            let message = match name(found) {
                literal if literal.starts_with('"') => format!("unexpected {literal}"),
                name => format!("unexpected {name} {}", quoted(span)),
            };
            return (ErrorKind::UnexpectedToken, span, message);
        }
        let message = match self.rare.scanner.problem {
            Problem::NoMatch => format!("invalid token {}", quoted(span)),
            Problem::Unterminated(terminal, opening_end) => {
                span.end = opening_end;
                format!("unterminated {} {}", name(terminal), quoted(span))
            }
            Problem::BadExtension(terminal) => {
                format!("`extend` ends this {} inside a character or past the input", name(terminal))
            }
        };
        (ErrorKind::InvalidToken, span, message)
    }

    fn position(&mut self, offset: usize) -> Option<Position> {
        let Rare { origin, located: (known, position), .. } = &mut *self.rare;
        let offset = offset.max(*origin);
        let between = self.input.get(offset.min(*known)..offset.max(*known))?;
        let lines = between.bytes().filter(|&byte| byte == b'\n').count();
        if lines > 0 {
            position.line = if offset > *known { position.line + lines } else { position.line - lines };
            position.column = self.input[*origin..offset].chars().rev().take_while(|&c| c != '\n').count() + 1;
        } else if offset > *known {
            position.column += between.chars().count();
        } else {
            position.column -= between.chars().count();
        }
        *known = offset;
        Some(*position)
    }
}
