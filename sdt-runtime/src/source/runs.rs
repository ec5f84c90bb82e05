//! Runs the automaton to find every pattern that matches at an offset, in linear time overall.
//!
//! Running the automaton past the end of the token that wins is what makes longest-match lexers
//! quadratic: think of `/* /* /*` with no end. So whatever was found beyond the token is kept, by
//! position and state, and a later run that reaches the same pair takes it over. This extends
//! Reps, "Maximal-munch tokenization in linear time" (1998), from failures to rejected matches.

use super::dfa::Dfa;
use super::input::Input;
use crate::values::index::Mode;
use alloc::{collections::BTreeMap, vec::Vec};
use core::{cmp::Reverse, mem};

/// Findings are kept once in this many bytes, which trades memory for that much rescanning.
const STRIDE: usize = 32;

/// The longest match of one pattern.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub pattern: u16,
    pub end: usize,
    pub extension: Extension,
}

/// What the pattern's `extend` has said.
#[derive(Clone, Copy)]
pub(super) enum Extension {
    Unasked,
    Unterminated,
    Bytes(usize),
}

/// A state that the automaton has been in at an offset.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Waypoint {
    offset: usize,
    state: u16,
}

/// The last run of the automaton in one mode. Error recovery may ask for its token again and again.
#[derive(Default)]
struct Run {
    start: Option<usize>,
    candidates: Vec<Candidate>,
    /// What it has passed, one in each stride.
    trail: Vec<Waypoint>,
}

#[derive(Default)]
pub(super) struct Runs {
    mode: Mode,
    run: Run,
    /// By mode, the runs of the others.
    parked: Vec<Run>,
    findings: BTreeMap<Waypoint, Vec<Candidate>>,
}

impl Runs {
    /// How far the findings reach.
    pub fn horizon(&self) -> usize {
        self.findings.last_key_value().map_or(0, |(waypoint, _)| waypoint.offset)
    }

    /// Finds the candidates at `start`, unless they are those of the last run. Gives the state in which a new run has
    /// met the end of the input, if it has.
    pub fn run_from(
        &mut self,
        automaton: &Dfa,
        input: &(impl Input + ?Sized),
        start: usize,
        mode: Mode,
    ) -> Option<u16> {
        if mode != self.mode {
            self.switch_to(mode, automaton.mode_count);
        }
        (self.run.start.replace(start) != Some(start)).then(|| self.find_candidates(automaton, input, start))?
    }

    /// That of the last run.
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// Those of the last run, the preferred first.
    pub fn candidates(&mut self) -> &mut [Candidate] {
        &mut self.run.candidates
    }

    fn switch_to(&mut self, mode: Mode, mode_count: usize) {
        self.parked.resize_with(mode_count, Run::default);
        mem::swap(&mut self.run, &mut self.parked[usize::from(self.mode.0)]);
        mem::swap(&mut self.run, &mut self.parked[usize::from(mode.0)]);
        self.mode = mode;
    }

    fn note(candidates: &mut Vec<Candidate>, found: Candidate) {
        match candidates.iter_mut().find(|candidate| candidate.pattern == found.pattern) {
            Some(candidate) => *candidate = found,
            None => candidates.push(found),
        }
    }

    fn find_candidates(&mut self, automaton: &Dfa, input: &(impl Input + ?Sized), start: usize) -> Option<u16> {
        let mut at_end = None;
        self.run.candidates.clear();
        self.run.trail.clear();
        let (mut state, mut end) = (Dfa::start(self.mode), start);
        let mut characters = input.units(start);
        while state != Dfa::DEAD {
            let character = characters.next();
            let next = character.map_or(Dfa::DEAD, |(character, _)| automaton.step(state, character));
            at_end = character.is_none().then_some(state);
            if next != state {
                for &pattern in automaton.accepted_in(state) {
                    Self::note(&mut self.run.candidates, Candidate { pattern, end, extension: Extension::Unasked });
                }
            }
            let stride = end / STRIDE;
            (state, end) = (next, end + character.map_or(0, |(_, length)| length));
            if end / STRIDE != stride && state != Dfa::DEAD {
                if let Some(known) = self.findings.get(&Waypoint { offset: end, state }) {
                    known.iter().for_each(|&candidate| Self::note(&mut self.run.candidates, candidate));
                    break;
                }
                self.run.trail.push(Waypoint { offset: end, state });
            }
        }
        self.run.candidates.sort_unstable_by_key(|candidate| (Reverse(candidate.end), candidate.pattern));
        at_end
    }

    /// Keeps what the last run has found beyond the token that has won.
    pub fn keep_findings(&mut self, token_end: usize) {
        while self.findings.first_key_value().is_some_and(|(waypoint, _)| waypoint.offset <= token_end) {
            self.findings.pop_first();
        }
        // The rest of the trail stays, in case the token is read again and a shorter match wins.
        let beyond = self.run.trail.partition_point(|waypoint| waypoint.offset <= token_end);
        for waypoint in self.run.trail.drain(beyond..) {
            let later = self.run.candidates.iter().filter(|candidate| candidate.end >= waypoint.offset);
            // From another start, `extend` would be shown another match.
            let later = later.map(|&candidate| Candidate { extension: Extension::Unasked, ..candidate });
            self.findings.insert(waypoint, later.collect());
        }
    }
}
