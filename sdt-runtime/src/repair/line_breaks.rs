//! What the search asks about the lines of the text, whether or not the grammar has `lines`.

use super::cactus::Cactus;
use super::configurations::{Configuration, SearchSpace};
use super::guide::RepairMachine;
use super::indentation::Indentation;
use super::weights::MAX_LINE;
use crate::api::span::Span;
use crate::source::Rewindable;
use crate::values::index::{Symbol, Terminal};
use alloc::vec::Vec;

impl<M: RepairMachine, S: Rewindable<M>> SearchSpace<'_, M, S> {
    /// The text of the next token. If that opens a comment without an end, it is the text of the comment, and this says so.
    pub fn long_text(&mut self, configuration: Configuration) -> Option<(Span, bool)> {
        let span = self.peek(configuration).filter(|token| token.span.start < token.span.end)?.span;
        let end = self.source.endless_comment(span.start, Cactus::<M>::mode(configuration.branch));
        Some((Span { end: end.unwrap_or(span.end), ..span }, end.is_some()))
    }

    /// Where the first `count` lines of `span` end, without their blanks. The last that has any text is not among them.
    pub fn line_ends(&mut self, span: Span, count: usize) -> Vec<usize> {
        let (text, mut end) = (self.source.bytes(span).unwrap_or_default().trim_ascii_end(), 0);
        let lines = text.split_inclusive(|&byte| byte == b'\n').take(count).filter_map(|line| {
            end += line.len();
            let length = line.strip_suffix(b"\n")?.trim_ascii_end().len();
            (length > 0).then(|| span.start + end - line.len() + length)
        });
        let ends = Vec::from_iter(lines);
        self.budget.reading.charge(end);
        ends
    }

    pub fn is_indent(&mut self, terminal: Terminal) -> bool {
        self.source.lines().is_some_and(|lines| lines.blocks_closed_by(Symbol(terminal.0)) < 0)
    }

    /// Whether the next token is the first of its line.
    pub fn is_at_line_start(&mut self, configuration: Configuration) -> bool {
        self.peek(configuration).is_some_and(|token| Indentation::before(self.source, token.span).is_some())
    }

    /// Whether there is a line break before the next token.
    pub fn starts_later_line(&mut self, configuration: Configuration) -> bool {
        let start = self.offset(configuration);
        let gap = self.peek(configuration).and_then(|token| self.source.bytes(Span { start, end: token.span.start }));
        gap.is_some_and(|gap| gap.iter().rev().take(MAX_LINE).any(|&byte| byte == b'\n'))
    }

    /// Whether the line before that of the next token is blank.
    pub fn follows_blank_line(&mut self, configuration: Configuration) -> bool {
        let end = self.peek(configuration).map_or(0, |token| token.span.start);
        let before = self.source.bytes(Span { start: end.saturating_sub(MAX_LINE), end }).unwrap_or_default();
        before[before.trim_ascii_end().len()..].iter().filter(|&&byte| byte == b'\n').count() > 1
    }

    /// Whether the next token is the first of its line, or is the end of a line or of the input.
    pub fn is_at_line_break(&mut self, configuration: Configuration) -> bool {
        let token = self.peek(configuration);
        token.is_some_and(|token| self.source.bytes(token.span).is_some_and(|text| text.trim_ascii().is_empty()))
            || self.is_at_line_start(configuration)
    }
}
