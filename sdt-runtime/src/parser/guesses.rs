//! The answers that trial moves give where they cannot ask. A trial is made again with other guesses until one fits.

use crate::table::Test;

/// After so many trials of one token, the rest of the guesses go untried.
const MAX_ROUNDS: u8 = 16;

/// All are "true" at first. They then run through the combinations depth first.
#[derive(Clone, Copy, Default)]
pub struct Guesses {
    /// A bit for each guess that is "false", the first lowest.
    denials: u32,
    /// How many this trial has made.
    pub made: u32,
    round: u8,
}

impl Guesses {
    pub fn guess(&mut self, test: &Test) -> bool {
        // With no other move, "false" could only fail.
        if test.otherwise.is_none() {
            return true;
        }
        self.made = self.made.saturating_add(1);
        self.denials.checked_shr(self.made - 1).is_none_or(|bits| bits & 1 == 0)
    }

    /// Those for the next trial.
    #[inline]
    pub fn next(self) -> Option<Self> {
        let last_true = self.last_true().filter(|_| self.round < MAX_ROUNDS)?;
        Some(Self { denials: self.denials & ((1 << last_true) - 1) | 1 << last_true, made: 0, round: self.round + 1 })
    }

    /// Whether some combination has gone untried, now that there is no next trial.
    #[inline]
    pub fn are_cut_short(self) -> bool {
        self.made > u32::BITS || self.last_true().is_some()
    }

    #[inline]
    fn last_true(self) -> Option<u32> {
        (0..self.made.min(u32::BITS)).rfind(|&index| self.denials >> index & 1 == 0)
    }
}
