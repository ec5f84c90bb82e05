//! Tokens from text or bytes, through the built-in lexer.

use super::dfa::{Dfa, Lexicon};
use super::input::{Input, Readable};
use super::positions::Positions;
use super::rewindable::{LineStructure, Rewindable};
use super::scanner::{self, Problem, Scanner};
use super::stream::{Delimited, Objection, Source};
use crate::api::error::ErrorKind;
use crate::api::position::Position;
use crate::api::span::Span;
use crate::values::index::{Mode, Terminal};
use crate::values::machine::found_name;
use alloc::format;

/// What changes with each token. It owns nothing, because the address of a value with a destructor
/// escapes, and `ll` could then not keep it in registers.
pub struct Text<'a, 'input, I: ?Sized> {
    /// The input, or nothing while only the general scanner keeps lexing linear.
    scannable: &'input I,
    span: Span,
    is_guarded: bool,
    reader: &'a mut Reader<'input, I>,
}

pub struct Reader<'a, I: ?Sized> {
    input: &'a I,
    scanner: Scanner,
    /// That of the token read last.
    mode: Mode,
    positions: Positions<'a>,
}

pub(super) struct Bookmark {
    span: Span,
    scanner: scanner::Bookmark,
}

impl<'a, I: Input + ?Sized> Reader<'a, I> {
    pub fn new(input: &'a I) -> Self {
        let positions = Positions::new(&input.as_bytes()[input.origin()..]);
        Self { input, scanner: Scanner::default(), mode: Mode::MAIN, positions }
    }

    #[inline(always)]
    pub fn tokens(&mut self) -> Text<'_, 'a, I> {
        Text { scannable: self.input, span: Span::empty(self.input.origin()), is_guarded: false, reader: self }
    }
}

impl<'input, I: Input + ?Sized> Text<'_, 'input, I> {
    pub(super) fn input(&self) -> &'input I {
        self.reader.input
    }

    pub(super) fn bookmark(&mut self) -> Bookmark {
        Bookmark { span: self.span, scanner: self.reader.scanner.bookmark() }
    }

    pub(super) fn go_back(&mut self, bookmark: Bookmark) {
        (self.span, self.scannable) = (bookmark.span, I::EMPTY);
        self.reader.scanner.restore(bookmark.scanner);
    }

    /// For an invalid token: whether no pattern matched, as opposed to one whose `extend` failed.
    pub(super) fn has_no_match(&self) -> bool {
        matches!(self.reader.scanner.problem, Problem::NoMatch)
    }

    /// Whether an earlier token was only the start of a longer one, as `/` is of a comment. The parser has
    /// moved since, so it cannot be asked whether that one would have fitted.
    pub(super) fn follows_cut(&self) -> bool {
        self.reader.scanner.cut.is_some_and(|cut| cut.start < self.span.start && !cut.is_refuted)
    }

    /// Whether more input could turn `found`, the token read last, or one before it into something that fits.
    pub(super) fn is_cut_off<M: Lexicon>(&mut self, found: Terminal, mut viable: impl FnMut(Terminal) -> bool) -> bool {
        let follows_cut = self.follows_cut();
        let Reader { input, scanner, mode, .. } = &mut *self.reader;
        let mut fits = |terminal: Terminal| terminal == Terminal::SKIP || viable(terminal);
        if let (Terminal::INVALID, Problem::Unterminated(terminal, _)) = (found, scanner.problem) {
            return fits(terminal);
        }
        match &mut scanner.cut {
            _ if follows_cut => true,
            Some(cut) if cut.start == self.span.start => {
                cut.is_refuted = !M::DFA.can_grow(cut.state, |pattern| fits(pattern.terminal));
                !cut.is_refuted
            }
            _ if self.span.end == input.as_bytes().len() => {
                let state =
                    input.units(self.span.start).fold(Dfa::start(*mode), |state, (next, _)| M::DFA.step(state, next));
                M::DFA.can_grow(state, |pattern| fits(pattern.terminal))
            }
            _ => false,
        }
    }
}

impl<M: Lexicon> Source<M> for Text<'_, '_, M::Input> {
    const CONTEXTUAL: bool = M::CONTEXTUAL;

    #[inline(always)]
    fn next(&mut self, machine: &mut M, mode: Mode, mut viable: impl FnMut(Terminal) -> bool) -> Terminal {
        let (mut terminal, mut span) = M::scan(self.scannable, self.span.end, mode);
        while M::BREAKS_LINES
            && terminal == Terminal::BREAK
            && !(self.scannable.as_bytes()[span.range()].contains(&b'\n') && viable(terminal))
        {
            (terminal, span) = M::scan(self.scannable, span.end, mode);
        }
        if M::GUARDS_VARY {
            self.is_guarded = terminal.is_tie();
        }
        terminal = machine.break_tie(terminal, span, &mut viable);
        if terminal == Terminal::UNDECIDED {
            let Reader { input, scanner, .. } = &mut *self.reader;
            (terminal, span) = scanner.next(machine, input, span.start, mode, viable);
            self.is_guarded = scanner.is_guarded;
            self.scannable = if span.end < scanner.horizon() { M::Input::EMPTY } else { input };
        }
        if M::DFA.mode_count > 1 {
            self.reader.mode = mode;
        }
        self.span = span;
        terminal
    }

    #[inline(always)]
    fn is_guarded(&self) -> bool {
        self.is_guarded
    }

    fn rival(&mut self, fits: impl FnMut(Terminal) -> bool) -> Option<Terminal> {
        let Reader { input, scanner, mode, .. } = &mut *self.reader;
        scanner.rival::<M>(input, self.span.start, *mode, fits)
    }

    #[inline(always)]
    fn allows_scanners(&self) -> bool {
        !self.scannable.as_bytes().is_empty()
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
    fn take(&mut self, _: Terminal, _: Span) -> Option<()> {
        Some(())
    }

    fn reread(&mut self, offset: usize) {
        self.span = Span::empty(offset.max(self.reader.input.origin()));
        // Only the general scanner remembers what it has read.
        self.reader.scanner.expect_reread(self.span.end);
        self.scannable = M::Input::EMPTY;
    }

    fn objection(&mut self, found: Terminal, viable: impl FnMut(Terminal) -> bool) -> Objection {
        let is_incomplete = self.is_cut_off::<M>(found, viable);
        let name = |terminal: Terminal| if terminal == Terminal::SKIP { "comment" } else { found_name::<M>(terminal) };
        let quoted = |span: Span| Readable(&self.reader.input.as_bytes()[span.range()]).quoted(40);
        let mut span = self.span;
        if found != Terminal::INVALID {
            let message = match name(found) {
                literal if literal.starts_with('"') => format!("unexpected {literal}"),
                name => format!("unexpected {name} {}", quoted(span)),
            };
            return Objection { kind: ErrorKind::UnexpectedToken, span, message, is_incomplete };
        }
        let message = match self.reader.scanner.problem {
            Problem::NoMatch => format!("invalid token {}", quoted(span)),
            Problem::Unterminated(terminal, opening_end) => {
                span.end = opening_end;
                format!("unterminated {} {}", name(terminal), quoted(span))
            }
            Problem::SplitCharacter(terminal) => {
                format!("`extend` ends this {} inside a character", name(terminal))
            }
        };
        Objection { kind: ErrorKind::InvalidToken, span, message, is_incomplete }
    }

    fn position(&mut self, offset: usize) -> Option<Position> {
        self.reader.positions.at(offset.saturating_sub(self.reader.input.origin()))
    }
}

impl<M: Lexicon> Delimited<M> for Text<'_, '_, M::Input> {
    fn is_at_end(&self, found: Terminal) -> bool {
        found == Terminal::END
    }

    fn consumed_to(&self, span: Span, _: usize) -> usize {
        span.end
    }
}

impl<M: Lexicon> Rewindable<M> for Text<'_, '_, M::Input> {
    type Checkpoint = usize;

    const CAN_READ_EARLY: bool = true;

    fn explore<R>(&mut self, run: impl FnOnce(&mut Self) -> R) -> R {
        let bookmark = self.bookmark();
        let result = run(self);
        self.go_back(bookmark);
        result
    }

    fn checkpoint(&self) -> usize {
        self.span.end
    }

    fn restore(&mut self, &offset: &usize) {
        self.span = Span::empty(offset);
        self.scannable = if offset < self.reader.scanner.horizon() { M::Input::EMPTY } else { self.reader.input };
    }

    fn offset(&self) -> usize {
        self.span.end
    }

    fn reach(&self) -> usize {
        self.span.end
    }

    fn bytes(&self, span: Span) -> Option<&[u8]> {
        self.reader.input.as_bytes().get(span.range())
    }

    #[inline(always)]
    fn lines(&mut self) -> Option<&mut dyn LineStructure<M, usize>> {
        None
    }
}
