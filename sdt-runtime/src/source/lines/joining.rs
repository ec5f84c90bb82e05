//! `joins_before`: looks at the first token of the next line, to learn whether a line break counts.

use super::place::LinesMachine;
use super::source::Lines;
use crate::api::span::Span;
use crate::source::input::Input;
use crate::source::rewindable::Rewindable;
use crate::source::stream::Source;
use crate::values::index::{Mode, Terminal};

/// That of the line break which `rest` starts with.
pub(super) fn line_break_length(rest: &[u8]) -> Option<usize> {
    match rest {
        [b'\n', ..] => Some(1),
        [b'\r', b'\n', ..] => Some(2),
        _ => None,
    }
}

impl<I: Input + ?Sized, const IS_REPAIRED: bool> Lines<'_, '_, I, IS_REPAIRED> {
    /// Whether the token after the line break in `skip` continues the line. No action of a skip runs.
    #[inline]
    pub(super) fn is_continued<M: LinesMachine<Input = I>>(
        &mut self,
        machine: &mut M,
        mode: Mode,
        viable: &mut impl FnMut(Terminal) -> bool,
        skip: Span,
    ) -> bool {
        let Some(joins) = M::LINE_RULES.joins_before else { return false };
        // Recovery may come back to one line break many times, and a long comment may follow it.
        let from = self.crossing.filter(|&(known, _)| known == skip).map_or(skip.end, |(_, token)| token);
        let (span, bookmark) = (Source::<M>::span(&self.text), self.text.bookmark());
        let (terminal, token) = self.read_across_lines(machine, mode, viable, from);
        self.text.go_back(bookmark);
        Rewindable::<M>::restore(&mut self.text, &self.place.resume);
        Source::<M>::seek(&mut self.text, span);
        self.crossing = Some((skip, token.start));
        joins[terminal.0 as usize]
    }

    /// The next token after the offset `from`. Line breaks and indentation need no skip of their own here either.
    #[inline(never)]
    pub(super) fn read_across_lines<M: LinesMachine<Input = I>>(
        &mut self,
        machine: &mut M,
        mode: Mode,
        viable: &mut impl FnMut(Terminal) -> bool,
        mut from: usize,
    ) -> (Terminal, Span) {
        loop {
            Source::<M>::seek(&mut self.text, Span::empty(from));
            let terminal = self.text.next(machine, mode, |asked| asked != Terminal::BREAK && viable(asked));
            let span = Source::<M>::span(&self.text);
            let rest = &self.input[span.start..];
            let is_indentation = M::LINE_RULES.blocks.is_some() && matches!(rest.first(), Some(b' ' | b'\t'));
            match line_break_length(rest).or(is_indentation.then_some(1)) {
                Some(length) if terminal == Terminal::INVALID && self.text.has_no_match() => from = span.start + length,
                _ => return (terminal, span),
            }
        }
    }
}
