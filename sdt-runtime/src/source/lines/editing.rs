//! What `repair` does to lines, blocks and brackets.
//!
//! An inserted `Indent` opens a block that is no deeper than the one around it. No line can end that, so it
//! ends as soon as the parser can accept a `Dedent`:
//!
//! ```text
//! if a:⏎     "if" a ":" Newline
//! b⏎         Indent b Newline Dedent
//! c⏎         c Newline
//! ```

use super::place::{LineRules, LinesMachine, Phase, Place};
use super::source::{Found, Lines};
use crate::source::editable::Editable;
use crate::source::stream::Source;
use crate::values::index::{Mode, Terminal};
use crate::values::span::Span;

#[derive(PartialEq)]
pub struct Cursor(Place);

impl<M: LinesMachine> Editable<M> for Lines<'_, '_, M::Input> {
    type Cursor = Cursor;

    const CAN_READ_EARLY: bool = true;

    fn cursor(&self) -> Cursor {
        Cursor(self.place.clone())
    }

    fn cursor_cost(&self) -> usize {
        self.place.blocks.depth() + self.place.brackets.depth()
    }

    fn go_to(&mut self, Cursor(place): &Cursor) {
        self.place.clone_from(place);
        Editable::<M>::go_to(&mut self.text, &place.resume);
    }

    fn offset(&self) -> usize {
        self.place.resume
    }

    fn read(&mut self, machine: &mut M, mode: Mode, mut viable: impl FnMut(Terminal) -> bool) -> Terminal {
        match M::LINE_RULES.blocks {
            Some(tokens) if self.place.blocks.is_innermost_inserted() && viable(tokens.dedent) => {
                self.found = Found::EndOfInserted;
                tokens.dedent
            }
            _ => self.next(machine, mode, viable),
        }
    }

    fn delete(&mut self, terminal: Terminal) {
        let Found::Token(_) = self.found else { return Source::<M>::skip(self, terminal) };
        let (span, place) = (Source::<M>::span(&self.text), &mut self.place);
        (place.resume, place.line_break) = (span.end, None);
        place.lost_first_token = (place.phase != Phase::Inside).then_some(span.end);
        // A line that loses its only token is blank.
        if matches!(place.phase, Phase::Settled) {
            place.phase = Phase::Start(place.blocks.innermost());
        }
    }

    fn heeds(Cursor(place): &Cursor, terminal: Terminal) -> bool {
        let LineRules { is_bracket, blocks, .. } = M::LINE_RULES;
        blocks.is_some_and(|tokens| terminal == tokens.indent || terminal == tokens.dedent)
            || place.lost_first_token == Some(place.resume)
            || is_bracket[terminal.0 as usize]
    }

    fn insert(&mut self, terminal: Terminal) {
        let place = &mut self.place;
        // What takes the place of a line's first token is on that line, which then needs its `Newline`.
        if !M::LINE_RULES.makes(terminal) && place.lost_first_token.take() == Some(place.resume) {
            (place.end, place.phase) = (place.resume, Phase::Inside);
        }
        let Place { blocks, brackets, end, .. } = place;
        match M::LINE_RULES.blocks {
            Some(tokens) if terminal == tokens.indent => blocks.open(blocks.innermost(), Some(*end)),
            Some(tokens) if terminal == tokens.dedent => blocks.close_early(),
            _ => brackets.shift(terminal, M::LINE_RULES.closers[terminal.0 as usize], *end),
        }
    }

    fn is_misaligned(&self) -> bool {
        matches!(self.found, Found::Misaligned(_))
    }

    fn bytes(&self, span: Span) -> Option<&[u8]> {
        self.input.get(span.range())
    }
}
