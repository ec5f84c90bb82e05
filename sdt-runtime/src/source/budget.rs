//! Keeps reading ahead linear: it may cost a fixed multiple of the input that has been seen.

use super::rewindable::{Rewindable, explore};
use crate::values::machine::Machine;

/// In the units of [`Rewindable::offset`].
#[derive(Clone)]
pub(crate) struct ReadingBudget {
    /// How often the input may be read, and how much more.
    passes: usize,
    spare: usize,
    spent: usize,
    furthest: usize,
}

impl ReadingBudget {
    pub fn new(passes: usize, spare: usize) -> Self {
        Self { passes, spare, spent: 0, furthest: 0 }
    }

    pub fn is_spent(&self) -> bool {
        self.spent > self.allowed()
    }

    /// Whether enough is left for work that is only nice to have.
    pub fn has_plenty(&self) -> bool {
        self.spent <= self.allowed() / 2
    }

    fn allowed(&self) -> usize {
        self.furthest.saturating_mul(self.passes).saturating_add(self.spare)
    }

    /// The input from `from` up to `to` has been read.
    pub fn charge_reading(&mut self, from: usize, to: usize) {
        self.furthest = self.furthest.max(to);
        self.charge(to.saturating_sub(from));
    }

    /// Other work, counted as bytes read.
    pub fn charge(&mut self, work: usize) {
        self.spent += work;
    }

    /// Explores `source` from where `start` puts it, at the cost of what `run` reads.
    pub fn explore<M: Machine, S: Rewindable<M>, R>(
        &mut self,
        source: &mut S,
        start: impl FnOnce(&mut S),
        run: impl FnOnce(&mut S) -> R,
    ) -> R {
        self.charge(source.lines().map_or(0, |lines| lines.depth()));
        explore(source, |source| {
            start(source);
            let (from, result) = (source.offset(), run(source));
            self.charge_reading(from, source.reach());
            result
        })
    }
}
