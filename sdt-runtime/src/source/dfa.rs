//! The built-in lexer's automaton, as the macro encodes it.

use super::input::Input;
use super::work;
use crate::api::span::Span;
use crate::values::index::{Mode, Terminal};
use crate::values::machine::Machine;
use alloc::vec;

pub struct Pattern {
    /// [`Terminal::SKIP`] for a `skip`.
    pub terminal: Terminal,
    pub contextual: bool,
    /// Whether its guard or its `extend` [may change its answer](Machine::GUARDS_VARY), and whether the `extend` may.
    pub is_guarded: bool,
    pub extension_varies: bool,
    /// Whether it is a `skip` whose line breaks count for `lines`.
    pub breaks_lines: bool,
}

/// A deterministic automaton over classes of characters, or of bytes. State 0 is dead, and the start of each
/// mode follows.
pub struct Dfa {
    pub mode_count: usize,
    pub ascii_classes: &'static [u16; 128],
    /// The first character of each run of non-ASCII characters of one class, and that class.
    pub run_starts: &'static [u32],
    pub run_classes: &'static [u16],
    pub class_count: usize,
    /// By state and class, in little-endian bytes.
    pub transitions: &'static [[u8; 2]],
    /// State `s` accepts the patterns `accepted[accepted_starts[s]..accepted_starts[s + 1]]`.
    pub accepted_starts: &'static [u32],
    pub accepted: &'static [u16],
    /// The terminal or the [tie](Lexicon::break_tie) that a match ending in each state is.
    pub verdicts: &'static [u32],
    /// Of two that match the same text, the earlier is preferred.
    pub patterns: &'static [Pattern],
}

impl Dfa {
    pub(super) const DEAD: u16 = 0;

    #[inline(always)]
    pub(super) fn start(mode: Mode) -> u16 {
        1 + mode.0
    }

    #[inline]
    pub(super) fn step(&self, state: u16, character: u32) -> u16 {
        work::count(1);
        let class = match self.ascii_classes.get(character as usize) {
            Some(&class) => class,
            None => self.run_classes[self.run_starts.partition_point(|&start| start <= character) - 1],
        };
        u16::from_le_bytes(self.transitions[usize::from(state) * self.class_count + usize::from(class)])
    }

    #[inline]
    pub(super) fn accepted_in(&self, state: u16) -> &[u16] {
        let state = usize::from(state);
        &self.accepted[self.accepted_starts[state] as usize..self.accepted_starts[state + 1] as usize]
    }

    /// Whether more characters can lead from `state` to a match of a pattern that `fits`.
    pub(super) fn can_grow(&self, state: u16, fits: &mut dyn FnMut(&Pattern) -> bool) -> bool {
        let (mut is_seen, mut pending) = (vec![false; self.verdicts.len()], vec![state]);
        while let Some(state) = pending.pop() {
            for &next in &self.transitions[usize::from(state) * self.class_count..][..self.class_count] {
                let next = u16::from_le_bytes(next);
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

/// A machine that reads text or bytes.
pub trait Lexicon: Machine<Token = ()> {
    type Input: Input + ?Sized;

    const DFA: &'static Dfa;
    /// Whether any pattern is `contextual`.
    const CONTEXTUAL: bool;
    /// Whether any pattern [breaks lines](Pattern::breaks_lines).
    const BREAKS_LINES: bool = false;

    /// The common case of lexing, from `start`: skips, then a token or a tie that ends where the automaton
    /// stops. Anything else, the end included, is [`Terminal::UNDECIDED`], with the span's start at
    /// the token in doubt. Where no compiled rows scan for themselves, the expansion overrides this
    /// with the states of a small automaton as code.
    #[inline]
    fn scan(input: &Self::Input, mut start: usize, mode: Mode) -> (Terminal, Span) {
        let automaton = Self::DFA;
        while start < input.as_bytes().len() {
            let (mut state, mut end) = (Dfa::start(mode), start);
            for (character, length) in input.units(start) {
                match automaton.step(state, character) {
                    Dfa::DEAD => break,
                    next => state = next,
                }
                end += length;
            }
            match Terminal(automaton.verdicts[usize::from(state)]) {
                Terminal::SKIP => start = end,
                terminal => return (terminal, Span { start, end }),
            }
        }
        (Terminal::UNDECIDED, Span::empty(start))
    }

    /// Picks among the tokens that match all of `span`, by their guards and by what is `viable`. If none
    /// of them will do, it gives [`Terminal::UNDECIDED`]. What is no tie stays as it is.
    #[inline(always)]
    fn break_tie(&mut self, tie: Terminal, _span: Span, _viable: impl FnMut(Terminal) -> bool) -> Terminal {
        tie
    }

    /// Whether it is a tie in which a pattern is [guarded](Pattern::is_guarded).
    #[inline(always)]
    fn has_guard(_tie: Terminal) -> bool {
        false
    }

    /// How many more bytes belong to a match of `pattern`.
    fn extend(&mut self, _pattern: u16, _matched: &Self::Input, _rest: &Self::Input) -> Option<usize> {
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
pub fn extension<I: ?Sized>(matched: &I, rest: &I, extend: impl FnOnce(&I, &I) -> Option<usize>) -> Option<usize> {
    extend(matched, rest)
}
