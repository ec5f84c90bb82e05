//! Finds the skips between two tokens again, for a syntax tree.
//!
//! A compiled scanner passes over a plain skip without a trace, and the automaton alone can find that one again. Any other
//! has gone through the general scanner, which has noted it. So a parse pays nothing for each skip, and no guard is
//! asked twice.

use super::dfa::{Dfa, Lexicon};
use super::hooks::Hooks;
use super::input::Input;
use super::scanner::Scanner;
use super::text::{Reader, Text};
use crate::api::span::Span;
use crate::values::index::{Mode, Terminal};
use alloc::vec::Vec;

/// A source of text.
pub trait KeepsSkips<'input> {
    fn reader(&mut self) -> &mut Reader<'input, str>;
}

impl<'input> KeepsSkips<'input> for Text<'_, 'input, str> {
    fn reader(&mut self) -> &mut Reader<'input, str> {
        self.reader
    }
}

pub struct Skip {
    /// `None` for a byte-order mark, and for the line breaks and indentation that `lines` drops by itself.
    pub(crate) pattern: Option<u16>,
    pub(crate) span: Span,
}

impl<'input> Reader<'input, str> {
    /// Has the skips noted from now on, and gives the input.
    pub(crate) fn keep_skips(&mut self) -> &'input str {
        self.scanner.taken = Some(Vec::new());
        self.input
    }

    /// Reads the input from `start` on, which no parser has taken, in the main mode. No action of a skip runs.
    pub(crate) fn read_rest<M: Lexicon<Input = str>>(
        &mut self,
        machine: &mut M,
        start: usize,
        mut visit: impl FnMut(Terminal, Span),
    ) {
        let (taken, mut start) = (self.scanner.taken.get_or_insert_default(), start.max(self.input.origin()));
        taken.truncate(taken.partition_point(|(_, skip)| skip.start < start));
        let (mut scanner, hooks) = (Scanner::default(), &mut WithoutActions { machine, taken });
        loop {
            match scanner.next(hooks, self.input, start, Mode::MAIN, &mut |asked| asked != Terminal::BREAK) {
                (Terminal::END, _) => return,
                (terminal, span) => {
                    visit(terminal, span);
                    start = span.end;
                }
            }
        }
    }

    /// Calls `visit` for each skip of `gap`, which has no token. The token after it was read in `mode`. The gaps must come
    /// from the last to the first.
    #[inline]
    pub(crate) fn skips(&mut self, automaton: &Dfa, gap: Span, mode: Mode, mut visit: impl FnMut(Skip)) {
        let taken = self.scanner.taken.as_deref().unwrap_or_default();
        let earlier = taken.iter().rposition(|(_, skip)| skip.start < gap.start).map_or(0, |last| last + 1);
        let mut taken = &taken[earlier..];
        let mut start = gap.start;
        while start < gap.end {
            let skip = match *taken {
                [(pattern, span), ..] if span.start == start && span.end <= gap.end => {
                    taken = &taken[1..];
                    Skip { pattern: Some(pattern), span }
                }
                _ if start < self.input.origin() => Skip { pattern: None, span: Span::of(0..self.input.origin()) },
                _ => {
                    let next = taken.first().map(|(_, skip)| skip.start).filter(|&next| next > start);
                    self.plain_skip(automaton, Span { start, end: next.map_or(gap.end, |it| it.min(gap.end)) }, mode)
                }
            };
            start = skip.span.end;
            visit(skip);
        }
        self.scanner.taken.iter_mut().for_each(|taken| taken.truncate(earlier));
    }

    /// The one that `text` starts with. Under `lines`, a gap may have been begun in another mode than `likeliest`.
    #[inline]
    fn plain_skip(&self, automaton: &Dfa, text: Span, likeliest: Mode) -> Skip {
        let skip = self.longest_skip(automaton, text, likeliest);
        if skip.pattern.is_some() {
            return skip;
        }
        let others = (0..automaton.mode_count as u16).map(|mode| self.longest_skip(automaton, text, Mode(mode)));
        others.into_iter().find(|other| other.pattern.is_some()).unwrap_or(skip)
    }

    /// Where no skip matches, it has all that the automaton has read, so that nothing is read twice.
    #[inline]
    fn longest_skip(&self, automaton: &Dfa, Span { start, end: limit }: Span, mode: Mode) -> Skip {
        let (mut state, mut end) = (Dfa::start(mode), start);
        for (character, length) in self.input[start..limit].units(0) {
            match automaton.step(state, character) {
                Dfa::DEAD if end == start => return Skip { pattern: None, span: Span { start, end: end + length } },
                Dfa::DEAD => break,
                next => (state, end) = (next, end + length),
            }
        }
        let is_skip = |&pattern: &u16| automaton.patterns[usize::from(pattern)].terminal == Terminal::SKIP;
        Skip { pattern: automaton.accepted_in(state).iter().copied().find(is_skip), span: Span { start, end } }
    }
}

struct WithoutActions<'a, M> {
    machine: &'a mut M,
    taken: &'a mut Vec<(u16, Span)>,
}

impl<M: Lexicon<Input = str>> Hooks<str> for WithoutActions<'_, M> {
    fn automaton(&self) -> &'static Dfa {
        M::DFA
    }

    fn extend(&mut self, pattern: u16, matched: &str, rest: &str) -> Option<usize> {
        Lexicon::extend(self.machine, pattern, matched, rest)
    }

    fn guard(&mut self, pattern: u16, span: Span) -> bool {
        Lexicon::guard(self.machine, pattern, span)
    }

    fn skipped(&mut self, pattern: u16, span: Span) {
        self.taken.push((pattern, span));
    }
}
