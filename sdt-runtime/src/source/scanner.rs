//! The general case of lexing: falling back to a shorter match, `contextual`, `extend` and guards.
//!
//! Running the automaton past the end of the token that wins is what makes longest-match lexers
//! quadratic: think of `/* /* /*` with no end. So whatever was found beyond the token is kept, by
//! position and state, and a later run that reaches the same pair takes it over. This extends
//! Reps, "Maximal-munch tokenization in linear time" (1998), from failures to rejected matches.

use super::automaton::{Automaton, Lexicon};
use crate::index::Terminal;
use crate::span::Span;
use alloc::{collections::BTreeMap, vec::Vec};
use core::cmp::Reverse;

/// Findings are kept once in this many bytes, which trades memory for that much rescanning.
const STRIDE: usize = 32;

/// The longest match of one pattern.
#[derive(Clone, Copy)]
struct Candidate {
    pattern: u16,
    end: usize,
}

/// Why the last token is [`Terminal::INVALID`].
#[derive(Clone, Copy, Default)]
pub(super) enum Problem {
    #[default]
    NoMatch,
    /// `extend` found no end for this terminal, whose opening ends here.
    Unterminated(Terminal, usize),
    /// `extend` gave an end that is no character boundary of the input.
    BadExtension(Terminal),
}

#[derive(Default)]
pub(super) struct Scanner {
    pub problem: Problem,
    candidates: Vec<Candidate>,
    /// The positions and states that this run passed, one in each stride.
    trail: Vec<(usize, u16)>,
    findings: BTreeMap<(usize, u16), Vec<Candidate>>,
}

impl Scanner {
    /// Before this offset, only this scanner keeps lexing linear.
    pub fn horizon(&self) -> usize {
        self.findings.last_key_value().map_or(0, |((position, _), _)| *position)
    }

    /// The next token from `start`, after any skips.
    #[inline(never)]
    pub fn next<M: Lexicon>(
        &mut self,
        machine: &mut M,
        input: &str,
        mut start: usize,
        mut viable: impl FnMut(Terminal) -> bool,
    ) -> (Terminal, Span) {
        while start < input.len() {
            self.find_candidates(M::AUTOMATON, input, start);
            let (terminal, end) = self.choose(machine, input, start, &mut viable);
            self.keep_findings(end);
            if terminal != Terminal::SKIP {
                return (terminal, Span { start, end });
            }
            start = end;
        }
        (Terminal::END, Span::empty(start))
    }

    fn note(candidates: &mut Vec<Candidate>, found: Candidate) {
        match candidates.iter_mut().find(|candidate| candidate.pattern == found.pattern) {
            Some(candidate) => *candidate = found,
            None => candidates.push(found),
        }
    }

    fn find_candidates(&mut self, automaton: &Automaton, input: &str, start: usize) {
        self.candidates.clear();
        self.trail.clear();
        let (mut state, mut end) = (Automaton::START, start);
        let mut characters = input[start..].chars();
        while state != Automaton::DEAD {
            let character = characters.next();
            let next = character.map_or(Automaton::DEAD, |character| automaton.step(state, character));
            if next != state {
                for &pattern in automaton.accepted_in(state) {
                    Self::note(&mut self.candidates, Candidate { pattern, end });
                }
            }
            let stride = end / STRIDE;
            (state, end) = (next, end + character.map_or(0, char::len_utf8));
            if end / STRIDE != stride && state != Automaton::DEAD {
                if let Some(known) = self.findings.get(&(end, state)) {
                    known.iter().for_each(|&candidate| Self::note(&mut self.candidates, candidate));
                    break;
                }
                self.trail.push((end, state));
            }
        }
        self.candidates.sort_unstable_by_key(|candidate| (Reverse(candidate.end), candidate.pattern));
    }

    fn choose<M: Lexicon>(
        &mut self,
        machine: &mut M,
        input: &str,
        start: usize,
        viable: &mut impl FnMut(Terminal) -> bool,
    ) -> (Terminal, usize) {
        for &Candidate { pattern, end } in &self.candidates {
            let details = &M::AUTOMATON.patterns[usize::from(pattern)];
            if details.contextual && !viable(details.terminal) {
                continue;
            }
            let Some(more) = machine.extend(pattern, &input[start..end], &input[end..]) else {
                // The token takes the rest, so that recovery does not search it again and again.
                self.problem = Problem::Unterminated(details.terminal, end);
                return (Terminal::INVALID, input.len());
            };
            if !input[end..].is_char_boundary(more) {
                self.problem = Problem::BadExtension(details.terminal);
                return (Terminal::INVALID, end);
            }
            if machine.guard(pattern, Span { start, end: end + more }) {
                return (details.terminal, end + more);
            }
        }
        self.problem = Problem::NoMatch;
        (Terminal::INVALID, start + input[start..].chars().next().map_or(0, char::len_utf8))
    }

    fn keep_findings(&mut self, token_end: usize) {
        while self.findings.first_key_value().is_some_and(|((position, _), _)| *position <= token_end) {
            self.findings.pop_first();
        }
        for &(position, state) in self.trail.iter().filter(|(position, _)| *position > token_end) {
            let beyond = self.candidates.iter().filter(|candidate| candidate.end >= position);
            self.findings.insert((position, state), beyond.copied().collect());
        }
    }
}
