//! The built-in lexer's automaton, as the macro encodes it.

use super::work;
use crate::values::index::Terminal;
use crate::values::machine::Machine;
use crate::values::span::Span;
use alloc::vec;

pub struct Pattern {
    /// [`Terminal::SKIP`] for a `skip`.
    pub terminal: Terminal,
    pub contextual: bool,
}

/// A deterministic automaton over classes of characters. State 0 is dead and state 1 starts.
pub struct Dfa {
    pub ascii_classes: &'static [u16; 128],
    /// The first character of each run of non-ASCII characters of one class, and that class.
    pub run_starts: &'static [u32],
    pub run_classes: &'static [u16],
    pub class_count: usize,
    pub transitions: &'static [u16],
    /// State `s` accepts the patterns `accepted[accepted_starts[s]..accepted_starts[s + 1]]`.
    pub accepted_starts: &'static [u32],
    pub accepted: &'static [u16],
    /// The terminal that a match ending in each state is, if no user code has a say in that.
    pub verdicts: &'static [u32],
    /// In the order in which they win ties.
    pub patterns: &'static [Pattern],
}

impl Dfa {
    pub(super) const DEAD: u16 = 0;
    pub(super) const START: u16 = 1;

    #[inline]
    pub(super) fn step(&self, state: u16, character: char) -> u16 {
        work::count(1);
        let class = match self.ascii_classes.get(character as usize) {
            Some(&class) => class,
            None => self.run_classes[self.run_starts.partition_point(|&start| start <= character as u32) - 1],
        };
        self.transitions[usize::from(state) * self.class_count + usize::from(class)]
    }

    #[inline]
    pub(super) fn accepted_in(&self, state: u16) -> &[u16] {
        let state = usize::from(state);
        &self.accepted[self.accepted_starts[state] as usize..self.accepted_starts[state + 1] as usize]
    }

    /// Whether more characters can lead from `state` to a match of a pattern that `fits`.
    pub(super) fn can_grow(&self, state: u16, mut fits: impl FnMut(&Pattern) -> bool) -> bool {
        let (mut is_seen, mut pending) = (vec![false; self.verdicts.len()], vec![state]);
        while let Some(state) = pending.pop() {
            for &next in &self.transitions[usize::from(state) * self.class_count..][..self.class_count] {
                if next == Self::DEAD || core::mem::replace(&mut is_seen[usize::from(next)], true) {
                    continue;
                }
                if self.accepted_in(next).iter().any(|&pattern| fits(&self.patterns[usize::from(pattern)])) {
                    return true;
                }
                pending.push(next);
            }
        }
        false
    }
}

/// A machine that reads text.
pub trait Lexicon: Machine<Token = ()> {
    const DFA: &'static Dfa;
    /// Whether any pattern is `contextual`.
    const CONTEXTUAL: bool;
    /// Whether an `extend` reads a parameter that can change, so that its answer cannot be kept.
    const EXTENSIONS_VARY: bool = false;

    /// The common case of lexing, from `start`: skips, then a token that ends where the automaton
    /// stops. Anything else, the end included, is [`Terminal::UNDECIDED`], with the span's start at
    /// the token in doubt. Where no compiled rows scan for themselves, the expansion overrides this
    /// with the states of a small automaton as code.
    #[inline]
    fn scan(input: &str, mut start: usize) -> (Terminal, Span) {
        let automaton = Self::DFA;
        while start < input.len() {
            let (mut state, mut end) = (Dfa::START, start);
            for character in input[start..].chars() {
                match automaton.step(state, character) {
                    Dfa::DEAD => break,
                    next => state = next,
                }
                end += character.len_utf8();
            }
            match Terminal(automaton.verdicts[usize::from(state)]) {
                Terminal::SKIP => start = end,
                terminal => return (terminal, Span { start, end }),
            }
        }
        (Terminal::UNDECIDED, Span::empty(start))
    }

    /// How many more bytes belong to a match of `pattern`.
    fn extend(&mut self, _pattern: u16, _matched: &str, _rest: &str) -> Option<usize> {
        Some(0)
    }

    fn guard(&mut self, _pattern: u16, _span: Span) -> bool {
        true
    }

    /// Runs the action of a `skip`.
    fn skipped(&mut self, _pattern: u16, _span: Span) {}
}

/// Gives a closure after `extend` the types of its arguments.
#[inline]
pub fn extension(matched: &str, rest: &str, extend: impl FnOnce(&str, &str) -> Option<usize>) -> Option<usize> {
    extend(matched, rest)
}
