//! What the searches of one parse have cost.

use super::weights;
use crate::source::ReadingBudget;

pub(super) struct Budget {
    pub steps_taken: usize,
    pub reading: ReadingBudget,
}

impl Default for Budget {
    fn default() -> Self {
        Self { steps_taken: 0, reading: ReadingBudget::new(weights::PASSES, weights::SPARE_BYTES) }
    }
}

impl Budget {
    /// For one stage of a search at `offset`, over a stack of this `height`.
    pub fn steps(&self, offset: usize, height: usize, terminal_count: usize) -> usize {
        let earned = offset.saturating_mul(weights::STEPS_PER_BYTE).saturating_add(weights::SPARE_STEPS);
        let most = weights::MAX_STEPS + weights::SEARCH_STEPS_PER_ENTRY * height;
        let least = weights::STEPS_PER_TERMINAL * (terminal_count + weights::SPARE_TERMINALS);
        earned.saturating_sub(self.steps_taken).min(most).max(least)
    }
}
