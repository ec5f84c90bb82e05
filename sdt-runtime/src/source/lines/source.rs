//! The source of a grammar with `lines`.

use super::indentation::{Misalignment, Width};
use super::place::{LinesMachine, Phase, Place};
use super::returns::may_have_only_returns;
use crate::api::error::ErrorKind;
use crate::api::position::Position;
use crate::api::span::Span;
use crate::source::input::Input;
use crate::source::stream::{Delimited, Objection, Source};
use crate::source::text::Text;
use crate::values::index::{Mode, Terminal};
use alloc::format;

/// What was read last.
#[derive(Clone, Copy)]
// With a narrower tag, a value is copied in pieces of all sizes, and reading it then stalls.
#[repr(usize)]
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

/// Only `repair` inserts blocks, and other parses need not look for their ends.
pub struct Lines<'a, 'input, I: ?Sized, const IS_REPAIRED: bool> {
    pub(super) text: Text<'a, 'input, I>,
    pub(super) input: &'input [u8],
    /// The last offset that was asked about, and whether only skips follow it.
    pub(super) tail: Option<(usize, bool)>,
    pub(super) place: Place,
    pub(super) found: Found,
    /// The first token of the line, while it waits for those of its indentation.
    pub(super) peeked: Terminal,
    /// The last line break that `joins_before` has looked past, and where the token after it starts.
    pub(super) crossing: Option<(Span, usize)>,
    /// Whether the input may be one whose lines end with lone carriage returns.
    pub(super) checks_returns: bool,
}

impl<'a, 'input, I: Input + ?Sized, const IS_REPAIRED: bool> Lines<'a, 'input, I, IS_REPAIRED> {
    pub fn new(text: Text<'a, 'input, I>, is_for_prefix: bool) -> Self {
        let (input, origin) = (text.input().as_bytes(), text.input().origin());
        let place = Place::new(input, origin);
        let (found, peeked) = (Found::Token(Terminal::END), Terminal::END);
        Self {
            text,
            input,
            tail: None,
            place,
            found,
            peeked,
            crossing: None,
            checks_returns: may_have_only_returns(input, is_for_prefix),
        }
    }

    #[inline(always)]
    pub(super) fn trusts_scanners<M: LinesMachine>(&self) -> bool {
        !self.checks_returns && (M::LINE_RULES.joins_before.is_none() || self.place.revealed_break.is_none())
    }
}

impl<M: LinesMachine, const IS_REPAIRED: bool> Source<M> for Lines<'_, '_, M::Input, IS_REPAIRED> {
    const CONTEXTUAL: bool = true;

    #[inline(never)]
    fn next(&mut self, machine: &mut M, mode: Mode, viable: impl FnMut(Terminal) -> bool) -> Terminal {
        self.read(machine, mode, viable, |text, start| text.scan::<M>(start, Mode::MAIN))
    }

    #[inline(always)]
    fn next_inlined(&mut self, machine: &mut M, mode: Mode, viable: impl FnMut(Terminal) -> bool) -> Terminal {
        self.read(
            machine,
            mode,
            viable,
            #[inline(always)]
            |text, start| M::scan(text.scannable, start, Mode::MAIN),
        )
    }

    #[inline(always)]
    fn guarded_from(&self) -> Option<usize> {
        // A `Newline` can come without any reading, and the lexer below then speaks of the token before.
        Source::<M>::guarded_from(&self.text)
            .filter(|&from| from >= self.place.resume && matches!(self.found, Found::Token(_) | Found::Newline(_)))
    }

    fn rival(&mut self, fits: impl FnMut(Terminal) -> bool) -> Option<Terminal> {
        Source::<M>::rival(&mut self.text, fits)
    }

    /// Within a line, up to its first [`Terminal::BREAK`].
    #[inline(always)]
    fn allows_scanners(&self) -> bool {
        matches!(self.place.phase, Phase::Inside)
            && self.trusts_scanners::<M>()
            && Source::<M>::allows_scanners(&self.text)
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
        let (rules, place) = (M::LINE_RULES, &mut self.place);
        match self.found {
            // `repair` may take broken text for a token.
            _ if !IS_REPAIRED && rules.is_plain[terminal.0 as usize] && matches!(place.phase, Phase::Inside) => {
                place.brackets.resume();
                place.move_along(rules, terminal, span);
            }
            _ if !rules.makes(terminal) => {
                if rules.is_bracket[terminal.0 as usize] {
                    place.brackets.shift(terminal, rules.closers[terminal.0 as usize], span.start);
                } else {
                    place.brackets.resume();
                }
                place.is_lenient &= matches!(place.phase, Phase::Inside);
                place.pass_token(rules, self.input, terminal, span);
            }
            Found::Newline(skip) => place.pass_newline(self.input, skip),
            Found::Indent(width) => place.blocks.open(width, Some(place.end)),
            Found::EndOfInserted => place.blocks.close(),
            _ => place.pass_dedent(self.input),
        }
        Some(())
    }

    fn reread(&mut self, offset: usize) {
        let offset = offset.max(self.text.input().origin());
        if offset < self.place.end {
            (self.place.end, self.place.resume, self.place.phase) = (offset, offset, Phase::Inside);
            self.place.note_last(M::LINE_RULES, Terminal::INVALID);
        }
        Source::<M>::reread(&mut self.text, self.place.resume);
    }

    fn objection(&mut self, found: Terminal, viable: &mut dyn FnMut(Terminal) -> bool) -> Objection {
        let unexpected = || (ErrorKind::UnexpectedToken, format!("unexpected {}", M::VOCABULARY.found(found)));
        let (kind, message) = match self.found {
            Found::Token(_) => return Source::<M>::objection(&mut self.text, found, viable),
            Found::Misaligned(problem) => (ErrorKind::InvalidToken, problem.message().into()),
            Found::Newline(_) | Found::Indent(_) | Found::Dedent | Found::EndOfInserted => unexpected(),
        };
        let (offset, is_incomplete) = match self.found {
            Found::Newline(_) => (self.place.end, self.text.follows_cut()),
            // What looks like the first token of the line may be the start of a comment.
            _ => (self.place.resume, self.text.is_cut_off(M::DFA, self.peeked, &mut |_| false)),
        };
        Objection { kind, span: Span::empty(offset), message, is_incomplete, names_cause: false }
    }

    fn position(&mut self, offset: usize) -> Option<Position> {
        Source::<M>::position(&mut self.text, offset)
    }
}

#[cfg(feature = "rowan")]
impl<'input, const IS_REPAIRED: bool> crate::source::skips::KeepsSkips<'input> for Lines<'_, 'input, str, IS_REPAIRED> {
    fn reader(&mut self) -> &mut crate::source::text::Reader<'input, str> {
        self.text.reader
    }
}

impl<M: LinesMachine, const IS_REPAIRED: bool> Delimited<M> for Lines<'_, '_, M::Input, IS_REPAIRED> {
    fn is_at_end(&self, _: Terminal) -> bool {
        // After a line break that only the end may follow, nothing else could have come.
        !matches!(self.tail, Some((_, true))) && Source::<M>::span(&self.text) == Span::empty(self.input.len())
    }

    fn consumed_to(&self, span: Span, before: usize) -> usize {
        self.place.line_break.map_or(span.end, |skip| self.up_to_next_line::<M>(skip).end).max(before)
    }
}
