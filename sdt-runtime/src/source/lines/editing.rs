//! What recovery and repair do to lines, blocks and brackets.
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
use crate::api::span::Span;
use crate::source::joints::Joints;
use crate::source::rewindable::{LineStructure, Rewindable};
use crate::source::stream::Source;
use crate::source::text::Bookmark;
use crate::values::index::{Mode, Symbol, Terminal};

#[derive(PartialEq)]
pub struct Checkpoint(Place);

impl<M: LinesMachine, const IS_REPAIRED: bool> Rewindable<M> for Lines<'_, '_, M::Input, IS_REPAIRED> {
    type Checkpoint = Checkpoint;
    type Bookmark = (Checkpoint, Bookmark);

    const CAN_READ_EARLY: bool = true;
    const JOINTS: Option<Joints> = Some(Joints::new::<M::Input>(M::DFA));
    const ENDS_AT_CURSOR: bool = false;

    #[inline(always)]
    fn is_at_cursor(&self) -> bool {
        false
    }

    fn start_exploring(&mut self) -> Self::Bookmark {
        (Checkpoint(self.place.clone()), self.text.bookmark())
    }

    fn stop_exploring(&mut self, (Checkpoint(place), bookmark): Self::Bookmark) {
        self.place = place;
        self.text.go_back(bookmark);
    }

    fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.place.clone())
    }

    fn restore(&mut self, Checkpoint(place): &Checkpoint) {
        self.place.clone_from(place);
        Rewindable::<M>::restore(&mut self.text, &place.resume);
    }

    fn offset(&self) -> usize {
        self.place.resume
    }

    fn reach(&self) -> usize {
        Rewindable::<M>::reach(&self.text)
    }

    fn meant(&self) -> Option<Terminal> {
        self.text.meant(M::DFA).filter(|_| matches!(self.found, Found::Token(_)))
    }

    fn keep_broken_tokens_whole(&mut self) {
        Rewindable::<M>::keep_broken_tokens_whole(&mut self.text);
    }

    fn endless_comment(&mut self, start: usize, mode: Mode) -> Option<usize> {
        Rewindable::<M>::endless_comment(&mut self.text, start, mode)
    }

    fn cut(&mut self, end: usize) {
        Rewindable::<M>::cut(&mut self.text, end);
    }

    fn bytes(&self, span: Span) -> Option<&[u8]> {
        self.input.get(span.range())
    }

    #[inline(always)]
    fn lines(&mut self) -> Option<&mut dyn LineStructure<M, Checkpoint>> {
        Some(self)
    }
}

impl<M: LinesMachine, const IS_REPAIRED: bool> LineStructure<M, Checkpoint> for Lines<'_, '_, M::Input, IS_REPAIRED> {
    fn depth(&self) -> usize {
        self.place.blocks.depth() + self.place.brackets.depth()
    }

    fn abandon(&mut self, lost: Option<usize>) -> Option<usize> {
        self.place.is_lenient = true;
        self.place.brackets.abandon(lost.unwrap_or(usize::MAX));
        let lost = lost?;
        self.place.blocks.abandon(lost);
        let text = self.input.get(lost..self.place.end)?.trim_ascii_start();
        (!text.is_empty()).then(|| self.place.end - text.len())
    }

    fn has_blocks(&self) -> bool {
        M::LINE_RULES.blocks.is_some()
    }

    fn blocks_closed_by(&self, symbol: Symbol) -> isize {
        let is = |terminal: Terminal| isize::from(terminal.0 == symbol.0);
        M::LINE_RULES.blocks.map_or(0, |tokens| is(tokens.dedent) - is(tokens.indent))
    }

    fn forget_brackets(&mut self) {
        self.place.brackets.forget_abandoned();
    }

    fn skip(&mut self) {
        let (span, place) = (Source::<M>::span(&self.text), &mut self.place);
        match self.found {
            Found::Token(terminal) => {
                place.brackets.skip(terminal, M::LINE_RULES.closers[terminal.0 as usize], span.start);
                place.pass_token(M::LINE_RULES, self.input, terminal, span);
            }
            Found::Newline(skip) => place.pass_newline(self.input, skip),
            Found::Indent(width) => place.blocks.open(width, None),
            Found::EndOfInserted => place.blocks.close(),
            // The parser is still in the block, so a later line has to end it.
            Found::Dedent | Found::Misaligned(_) => place.phase = Phase::Settled,
        }
    }

    fn delete(&mut self) {
        let Found::Token(_) = self.found else { return LineStructure::<M, _>::skip(self) };
        let (span, place) = (Source::<M>::span(&self.text), &mut self.place);
        let is_hiding = |&(skip, token): &(Span, usize)| token == span.start && skip.start >= place.end;
        if place.phase == Phase::Inside
            && let Some((skip, _)) = self.crossing.filter(is_hiding)
        {
            place.revealed_break = Some(skip.start);
        }
        (place.resume, place.line_break) = (span.end, None);
        place.lost_first_token = (place.phase != Phase::Inside).then_some(span.end);
        // A line that loses its only token is blank.
        if matches!(place.phase, Phase::Settled) {
            place.phase = Phase::Start(place.blocks.innermost());
        }
    }

    fn heeds(&self, Checkpoint(place): &Checkpoint, terminal: Terminal) -> bool {
        let LineRules { is_bracket, blocks, .. } = M::LINE_RULES;
        blocks.is_some_and(|tokens| terminal == tokens.indent || terminal == tokens.dedent)
            || place.lost_first_token == Some(place.resume)
            || is_bracket[terminal.0 as usize]
            || M::LINE_RULES.may_end_after(terminal) != M::LINE_RULES.may_end_at(place)
            || place.revealed_break.is_some()
    }

    fn insert(&mut self, terminal: Terminal) {
        let place = &mut self.place;
        // What takes the place of a line's first token is on that line, which then needs its `Newline`.
        if !M::LINE_RULES.makes(terminal) && place.lost_first_token.take() == Some(place.resume) {
            (place.end, place.phase) = (place.resume, Phase::Inside);
        }
        place.note_last(M::LINE_RULES, terminal);
        let Place { blocks, brackets, end, .. } = place;
        match M::LINE_RULES.blocks {
            Some(tokens) if terminal == tokens.indent => blocks.open(blocks.innermost(), Some(*end)),
            Some(tokens) if terminal == tokens.dedent => blocks.close_early(),
            _ => brackets.shift(terminal, M::LINE_RULES.closers[terminal.0 as usize], *end),
        }
    }

    fn is_at_line_start(&self) -> bool {
        self.place.phase != Phase::Inside
    }

    fn depends_on_neighbours(&self) -> bool {
        M::LINE_RULES.ends_after.is_some() || M::LINE_RULES.joins_before.is_some()
    }

    fn is_misaligned(&self) -> bool {
        matches!(self.found, Found::Misaligned(_))
    }
}
