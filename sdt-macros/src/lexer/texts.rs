//! Runs the automaton on texts, and finds texts that lead it somewhere, for messages to show.

use super::compile::Lexer;
use super::dfa::DfaState;
use crate::grammar::Pattern;
use crate::support::cfg::ModeIndex;
use crate::support::index::IndexVec;
use crate::support::words::literal;
use std::collections::VecDeque;

/// Characters, each of which stands for a byte if the input is bytes.
pub(super) type Sample = String;

impl<'a> Lexer<'a> {
    pub(super) fn run(&self, state: DfaState, text: &str) -> DfaState {
        text.chars().fold(state, |state, next| self.dfa.transitions[state][self.alphabet.class_of(next.into())])
    }

    /// The patterns that match all of `text`, the winner first.
    pub(super) fn matching(&self, mode: ModeIndex, text: &str) -> impl Iterator<Item = &'a Pattern> {
        self.accepted(self.run(DfaState::start(mode), text))
    }

    pub(super) fn accepted(&self, state: DfaState) -> impl Iterator<Item = &'a Pattern> {
        self.dfa.accepted[state].iter().map(|&rank| self.patterns[rank])
    }

    /// For each state that `starts` lead to by characters that are `allowed`, a shortest and readable text.
    pub(super) fn samples(
        &self,
        starts: impl IntoIterator<Item = DfaState>,
        allowed: impl Fn(char) -> bool,
    ) -> IndexVec<DfaState, Option<Sample>> {
        let (mut samples, mut pending) = (self.dfa.transitions.map(|_| None), VecDeque::from_iter(starts));
        pending.iter().for_each(|&start| samples[start] = Some(Sample::new()));
        let mut classes = self.alphabet.by_readability();
        classes.retain(|&class| allowed(self.alphabet.examples[class]));
        while let Some(state) = pending.pop_front() {
            for &class in &classes {
                let target = self.dfa.transitions[state][class];
                if target != DfaState::DEAD && samples[target].is_none() {
                    samples[target] =
                        samples[state].as_ref().map(|text| format!("{text}{}", self.alphabet.examples[class]));
                    pending.push_back(target);
                }
            }
        }
        samples
    }

    /// As a string literal.
    pub(super) fn show(&self, sample: &str) -> String {
        match self.reads_bytes {
            true => literal(&sample.chars().map(|unit| unit as u8).collect::<Vec<_>>()),
            false => format!("{sample:?}"),
        }
    }
}
