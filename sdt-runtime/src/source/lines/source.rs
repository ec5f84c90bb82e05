//! The source of a grammar with `lines`.

use super::indentation::{Misalignment, Width};
use super::place::{LinesMachine, Phase, Place};
use crate::api::error::ErrorKind;
use crate::source::input::Input;
use crate::source::stream::{Objection, Source};
use crate::source::text::Text;
use crate::values::index::{Mode, Symbol, Terminal};
use crate::values::names::found_name;
use crate::values::position::Position;
use crate::values::span::Span;
use alloc::format;

/// What was read last.
#[derive(Clone, Copy)]
pub(super) enum Found {
    /// A token of the lexer below, or the end.
    Token(Terminal),
    /// With the skip that made it, which is empty at the end of the input.
    Newline(Span),
    Indent(Width),
    Dedent,
    /// The `Dedent` for an `Indent` that `repair` has inserted.
    EndOfInserted,
    Misaligned(Misalignment),
}

pub struct Lines<'a, 'input, I: ?Sized> {
    pub(super) text: Text<'a, 'input, I>,
    pub(super) input: &'input [u8],
    /// The last offset that was asked about, and whether only skips follow it.
    pub(super) tail: Option<(usize, bool)>,
    pub(super) place: Place,
    pub(super) found: Found,
    /// The first token of the line, while it waits for those of its indentation.
    pub(super) peeked: Terminal,
}

impl<'a, 'input, I: Input + ?Sized> Lines<'a, 'input, I> {
    pub fn new(text: Text<'a, 'input, I>) -> Self {
        let (input, origin) = (text.input().as_bytes(), text.input().origin());
        let place = Place::new(input, origin);
        Self { text, input, tail: None, place, found: Found::Token(Terminal::END), peeked: Terminal::END }
    }
}

impl<M: LinesMachine> Source<M> for Lines<'_, '_, M::Input> {
    const CONTEXTUAL: bool = true;
    const HAS_LINES: bool = true;

    #[inline(never)]
    fn next(&mut self, machine: &mut M, mode: Mode, mut viable: impl FnMut(Terminal) -> bool) -> Terminal {
        // Within a line, nothing is owed.
        if matches!(self.place.phase, Phase::Inside) {
            self.found = match self.scan(machine, mode, &mut viable) {
                (Terminal::BREAK, skip) => {
                    let is_end =
                        viable(Terminal::END) && !viable(M::LINE_RULES.newline) && self.ends_after(machine, skip);
                    if is_end { Found::Token(Terminal::END) } else { Found::Newline(skip) }
                }
                (Terminal::END, _) => self.at_end::<M>(&mut viable),
                (terminal, _) => {
                    self.found = Found::Token(terminal);
                    return terminal;
                }
            };
        } else {
            self.found = self.find(machine, mode, &mut viable);
        }
        match (self.found, M::LINE_RULES.blocks) {
            (Found::Token(terminal), _) => terminal,
            (Found::Newline(_), _) => M::LINE_RULES.newline,
            (Found::Indent(_), Some(tokens)) => tokens.indent,
            (Found::Dedent, Some(tokens)) => tokens.dedent,
            _ => Terminal::INVALID,
        }
    }

    /// Within a line, up to its first [`Terminal::BREAK`].
    #[inline(always)]
    fn allows_scanners(&self) -> bool {
        matches!(self.place.phase, Phase::Inside) && Source::<M>::allows_scanners(&self.text)
    }

    fn seek(&mut self, span: Span) {
        if matches!(self.found, Found::Token(_)) {
            Source::<M>::seek(&mut self.text, span);
        }
    }

    #[inline(always)]
    fn span(&self) -> Span {
        if matches!(self.found, Found::Token(_)) { Source::<M>::span(&self.text) } else { Span::empty(self.place.end) }
    }

    #[inline(always)]
    fn take(&mut self, terminal: Terminal, span: Span) -> Option<()> {
        let place = &mut self.place;
        match self.found {
            _ if !M::LINE_RULES.makes(terminal) => {
                place.is_lenient &= matches!(place.phase, Phase::Inside);
                if M::LINE_RULES.is_bracket[terminal.0 as usize] {
                    place.brackets.shift(terminal, M::LINE_RULES.closers[terminal.0 as usize], span.start);
                } else {
                    place.brackets.resume();
                }
                place.pass_token(self.input, span);
            }
            Found::Newline(skip) => place.pass_newline(self.input, skip),
            Found::Indent(width) => place.blocks.open(width, Some(place.end)),
            Found::EndOfInserted => place.blocks.close(),
            _ => place.pass_dedent(self.input),
        }
        Some(())
    }

    fn skip(&mut self, _: Terminal) {
        let (span, place) = (Source::<M>::span(&self.text), &mut self.place);
        match self.found {
            Found::Token(terminal) => {
                place.brackets.skip(terminal, M::LINE_RULES.closers[terminal.0 as usize], span.start);
                place.pass_token(self.input, span);
            }
            Found::Newline(skip) => place.pass_newline(self.input, skip),
            Found::Indent(width) => place.blocks.open(width, None),
            Found::EndOfInserted => place.blocks.close(),
            // The parser is still in the block, so a later line has to end it.
            Found::Dedent | Found::Misaligned(_) => place.phase = Phase::Settled,
        }
    }

    fn rewind(&mut self, offset: usize) {
        let offset = offset.max(self.text.input().origin());
        if offset < self.place.end {
            (self.place.end, self.place.resume, self.place.phase) = (offset, offset, Phase::Inside);
        }
    }

    fn reread(&mut self, offset: usize) {
        Source::<M>::rewind(self, offset);
        Source::<M>::reread(&mut self.text, self.place.resume);
    }

    fn abandon(&mut self, lost: Option<usize>) -> Option<usize> {
        self.place.is_lenient = true;
        self.place.brackets.abandon(lost.unwrap_or(usize::MAX));
        let lost = lost?;
        self.place.blocks.abandon(lost);
        let text = self.input.get(lost..self.place.end)?.trim_ascii_start();
        (!text.is_empty()).then(|| self.place.end - text.len())
    }

    fn blocks_closed_by(symbol: Symbol) -> isize {
        let is = |terminal: Terminal| isize::from(terminal.0 == symbol.0);
        M::LINE_RULES.blocks.map_or(0, |tokens| is(tokens.dedent) - is(tokens.indent))
    }

    fn forget_brackets(&mut self) {
        self.place.brackets.forget_abandoned();
    }

    fn explore<R>(&mut self, cost: &mut usize, run: impl FnOnce(&mut Self) -> R) -> R {
        *cost += self.place.blocks.depth() + self.place.brackets.depth();
        let (place, bookmark) = (self.place.clone(), self.text.bookmark());
        let result = run(self);
        self.place = place;
        self.text.restore(bookmark);
        result
    }

    fn reach(&self) -> usize {
        Source::<M>::reach(&self.text)
    }

    fn is_at_end(&self, _: Terminal) -> bool {
        // After a line break that only the end may follow, nothing else could have come.
        !matches!(self.tail, Some((_, true))) && Source::<M>::span(&self.text) == Span::empty(self.input.len())
    }

    fn consumed_to(&self, span: Span) -> usize {
        self.place.line_break.map_or(span.end, |skip| self.up_to_next_line::<M>(skip).end)
    }

    fn objection(&self, found: Terminal) -> Objection {
        let unexpected = || (ErrorKind::UnexpectedToken, format!("unexpected {}", found_name::<M>(found)));
        let ((kind, message), offset) = match self.found {
            Found::Token(_) => return Source::<M>::objection(&self.text, found),
            Found::Newline(_) => (unexpected(), self.place.end),
            Found::Indent(_) | Found::Dedent | Found::EndOfInserted => (unexpected(), self.place.resume),
            Found::Misaligned(problem) => ((ErrorKind::InvalidToken, problem.message().into()), self.place.resume),
        };
        Objection { kind, span: Span::empty(offset), message }
    }

    fn is_cut_off(&mut self, found: Terminal, viable: impl FnMut(Terminal) -> bool) -> bool {
        match self.found {
            Found::Token(_) => Source::<M>::is_cut_off(&mut self.text, found, viable),
            Found::Newline(_) => self.text.follows_cut(),
            // What looks like the first token of the line may be the start of a comment.
            _ => Source::<M>::is_cut_off(&mut self.text, self.peeked, |_| false),
        }
    }

    fn position(&mut self, offset: usize) -> Option<Position> {
        Source::<M>::position(&mut self.text, offset)
    }
}
