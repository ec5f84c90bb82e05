//! Keeps a guard that was asked too early from making an error of sound input.
//!
//! Parsing ahead asks guards before the actions have run. The macro rules that out where it sees both name one
//! parameter, but it cannot see a static. So an error that lies ahead counts only if no other answer would avoid it, or
//! lead to it with another stack.

use super::cactus::Fed;
use super::configurations::{Configuration, SearchSpace};
use super::guide::RepairMachine;
use crate::source::Rewindable;
use alloc::{vec, vec::Vec};

impl<M: RepairMachine, S: Rewindable<M>> SearchSpace<'_, M, S> {
    /// If other answers would change the error after `distance` tokens: how many tokens come before one of them.
    pub fn doubtful_token(&mut self, start: Configuration, distance: usize) -> Option<usize> {
        self.refuel();
        // Each with the first token for which it has taken a rival. The first of them has taken none.
        let mut readings = vec![(start, None)];
        for index in 0..=distance {
            let stack = |reading: &(Configuration, _)| self.cactus.fingerprint(reading.0.branch);
            if index == distance
                && let Some(other) = readings.iter().find(|it| stack(it) != stack(&readings[0]))
            {
                return other.1;
            }
            let mut longer = Vec::new();
            for (configuration, first_rival) in readings {
                match self.shift(configuration) {
                    Fed::Shifted(next) => longer.push((next, first_rival)),
                    Fed::Accepted => return first_rival,
                    Fed::Rejected => {}
                }
                let Some(rivals) = self.rivals(configuration) else { return Some(index) };
                for rival in rivals {
                    // No code runs between asking about the very next token and shifting it.
                    if index > 0 || !M::TABLE.shifts(start.branch.top, rival) {
                        let next = self.delete(configuration).and_then(|(after, _)| self.insert(after, rival));
                        longer.extend(next.map(|next| (next, first_rival.or(Some(index)))));
                    }
                }
            }
            readings = longer;
        }
        if self.is_exhausted() { Some(0) } else { readings.iter().filter_map(|reading| reading.1).min() }
    }
}
