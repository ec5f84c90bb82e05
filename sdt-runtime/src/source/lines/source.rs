//! The source of a grammar with `lines`.
//!
//! The lexer below stops at each skip that holds a line break. The first after a token is a `Newline`, so
//! nothing of the next line is read before the parser has finished this one. Indentation has to wait for
//! the next token, since a line without one does not count:
//!
//! ```text
//! a:⏎        a  ":"  Newline
//!   # note⏎  nothing
//!   b⏎       b is seen, and is read again after an Indent:  Indent  b  Newline
//! ```

use super::indentation::{Misalignment, Width};
use super::place::{BlockTokens, LinesMachine, Phase, Place};
use crate::api::error::{ErrorKind, Position};
use crate::source::input::Input;
use crate::source::stream::{Objection, Source};
use crate::source::text::Text;
use crate::values::index::{Mode, Terminal};
use crate::values::span::Span;
use alloc::format;
use core::cmp::Ordering;

/// What was read last.
#[derive(Clone, Copy)]
enum Found {
    /// A token of the lexer below, or the end.
    Token(Terminal),
    /// With the skip that made it, which is empty at the end of the input.
    Newline(Span),
    Indent(Width),
    Dedent,
    Misaligned(Misalignment),
}

pub struct Lines<'a, 'input, I: ?Sized> {
    text: Text<'a, 'input, I>,
    input: &'input [u8],
    /// Only white space follows this offset.
    content_end: usize,
    place: Place,
    found: Found,
    /// The first token of the line, while it waits for those of its indentation.
    peeked: Terminal,
}

impl<'a, 'input, I: Input + ?Sized> Lines<'a, 'input, I> {
    pub fn new(text: Text<'a, 'input, I>) -> Self {
        let (input, origin) = (text.input().as_bytes(), text.input().origin());
        let (content_end, place) = (input.trim_ascii_end().len(), Place::new(input, origin));
        Self { text, input, content_end, place, found: Found::Token(Terminal::END), peeked: Terminal::END }
    }

    #[inline(never)]
    fn find<M: LinesMachine<Input = I>>(
        &mut self,
        machine: &mut M,
        mode: Mode,
        viable: &mut impl FnMut(Terminal) -> bool,
    ) -> Found {
        let rules = M::LINE_RULES;
        if let Some(line) = self.place.line_start.take().filter(|_| mode != Mode::MAIN) {
            self.place.pass_break(self.input, Span::empty(line));
        }
        loop {
            match (self.place.phase, rules.blocks) {
                (Phase::Owing(width), Some(tokens)) => match self.indentation(width, tokens, mode, viable) {
                    Some(found) => return found,
                    None => self.place.phase = Phase::Settled,
                },
                (Phase::AfterBreak, _) if viable(rules.newline) => return Found::Newline(Span::empty(self.place.end)),
                (Phase::AfterBreak, _) if mode != Mode::MAIN => self.place.phase = Phase::Inside,
                (Phase::AfterBreak, _) => self.place.pass_break(self.input, Span::empty(self.place.end)),
                _ => {}
            }
            let owed = match self.place.phase {
                Phase::Start(width) if rules.blocks.is_some() && width != self.place.blocks.innermost() => Some(width),
                _ => None,
            };
            let (terminal, span) = self.scan(machine, mode, owed.is_some(), viable);
            match (terminal, owed) {
                (Terminal::BREAK, _) if self.place.phase == Phase::Inside => return Found::Newline(span),
                (Terminal::BREAK, _) => self.place.pass_break(self.input, span),
                (Terminal::END, _) => return self.at_end::<M>(viable),
                (_, Some(width)) => {
                    (self.place.resume, self.place.phase, self.peeked) = (span.start, Phase::Owing(width), terminal)
                }
                (_, None) => return Found::Token(terminal),
            }
        }
    }

    /// The next token, or the next skip with a line break that counts. A token that is only `peeked` at
    /// may be a `contextual` one that the parser can accept after an `Indent` or a `Dedent`.
    #[inline(always)]
    fn scan<M: LinesMachine<Input = I>>(
        &mut self,
        machine: &mut M,
        mode: Mode,
        is_peeked: bool,
        viable: &mut impl FnMut(Terminal) -> bool,
    ) -> (Terminal, Span) {
        let (rules, place, content_end) = (M::LINE_RULES, &self.place, self.content_end);
        let mut counts = |asked: Terminal| match asked {
            Terminal::BREAK if place.brackets.depth() > 0 => false,
            Terminal::BREAK if place.phase != Phase::Inside => true,
            Terminal::BREAK if rules.is_contextual || mode != Mode::MAIN => viable(rules.newline),
            // An entry point for a part of a line can be given a whole line.
            Terminal::BREAK => place.end < content_end || viable(rules.newline) || !viable(Terminal::END),
            _ => (is_peeked && mode == Mode::MAIN) || viable(asked),
        };
        Source::<M>::seek(&mut self.text, Span::empty(place.resume));
        let terminal = self.text.next(machine, mode, &mut counts);
        let Span { start, end } = Source::<M>::span(&self.text);
        // A mode needs no skip of its own for the line to end.
        if terminal == Terminal::INVALID
            && let Some(line_break) = ["\n", "\r\n"].iter().find(|it| self.input[start..].starts_with(it.as_bytes()))
            && counts(Terminal::BREAK)
        {
            return (Terminal::BREAK, Span { start, end: start + line_break.len() });
        }
        (terminal, Span { start, end })
    }

    /// What comes before the first token of a line of this `width`, if anything does.
    fn indentation(
        &mut self,
        width: Width,
        BlockTokens { indent, dedent }: BlockTokens,
        mode: Mode,
        viable: &mut impl FnMut(Terminal) -> bool,
    ) -> Option<Found> {
        let is_main = mode == Mode::MAIN;
        match self.place.blocks.place(width) {
            Ok(Ordering::Equal) => None,
            Ok(Ordering::Less) => (is_main || viable(dedent)).then_some(Found::Dedent),
            Ok(Ordering::Greater) if !is_main && !viable(indent) => None,
            Ok(Ordering::Greater) if self.place.is_lenient && !viable(indent) => {
                self.place.blocks.open(width, None);
                None
            }
            Ok(Ordering::Greater) => Some(Found::Indent(width)),
            Err(problem) => (is_main || viable(indent) || viable(dedent)).then_some(Found::Misaligned(problem)),
        }
    }

    /// Where the parser wants no line to end, the error is that the input does.
    #[cold]
    fn at_end<M: LinesMachine>(&mut self, viable: &mut impl FnMut(Terminal) -> bool) -> Found {
        let (rules, place) = (M::LINE_RULES, &mut self.place);
        if place.brackets.depth() > 0 || place.phase == Phase::Settled {
            Found::Token(Terminal::END)
        } else if place.phase == Phase::Inside && viable(rules.newline) {
            Found::Newline(Span::empty(self.input.len()))
        } else if matches!(place.blocks.place(Width::default()), Ok(Ordering::Less))
            && rules.blocks.is_some_and(|tokens| viable(tokens.dedent))
        {
            Found::Dedent
        } else {
            Found::Token(Terminal::END)
        }
    }
}

impl<M: LinesMachine> Source<M> for Lines<'_, '_, M::Input> {
    const CONTEXTUAL: bool = true;
    const HAS_LINES: bool = true;

    #[inline(never)]
    fn next(&mut self, machine: &mut M, mode: Mode, mut viable: impl FnMut(Terminal) -> bool) -> Terminal {
        // Within a line, nothing is owed.
        if matches!(self.place.phase, Phase::Inside) {
            self.found = match self.scan(machine, mode, false, &mut viable) {
                (Terminal::BREAK, skip) => Found::Newline(skip),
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
                place.brackets.shift(terminal, M::LINE_RULES.closers[terminal.0 as usize], span.start);
                place.pass_token(self.input, span);
            }
            Found::Newline(skip) => place.pass_newline(self.input, skip, M::DFA.mode_count > 1),
            Found::Indent(width) => place.blocks.open(width, Some(place.end)),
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
            Found::Newline(skip) => place.pass_newline(self.input, skip, M::DFA.mode_count > 1),
            Found::Indent(width) => place.blocks.open(width, None),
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

    fn objection(&self, found: Terminal) -> Objection {
        let unexpected = || (ErrorKind::UnexpectedToken, format!("unexpected {}", M::NAMES[found.0 as usize]));
        let ((kind, message), offset) = match self.found {
            Found::Token(_) => return Source::<M>::objection(&self.text, found),
            Found::Newline(_) => (unexpected(), self.place.end),
            Found::Indent(_) | Found::Dedent => (unexpected(), self.place.resume),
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
