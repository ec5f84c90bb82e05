//! What looking ahead may cost. Each limit is a constant for each error or each byte, so the whole is linear.

/// The steps of one stage of one search, at most.
const MAX_STEPS: usize = 200_000;
/// The steps that all searches together may take for each byte that has been parsed, and how many more.
const STEPS_PER_BYTE: usize = 64;
const SPARE_STEPS: usize = 2_000_000 / TEST_SCALE;
/// When those are spent, a stage still gets this many for each terminal, which is enough to try each once.
const STEPS_PER_TERMINAL: usize = 16;
/// How often the input may be read ahead, and how many bytes more.
const PASSES: usize = 32;
const SPARE_BYTES: usize = (1 << 20) / TEST_SCALE;
/// What is spare would hide how the work grows on inputs as short as those of this crate's own tests.
const TEST_SCALE: usize = if cfg!(test) { 100 } else { 1 };

#[derive(Default)]
pub(super) struct Budget {
    pub steps_taken: usize,
    bytes_read: usize,
    furthest: usize,
}

impl Budget {
    /// For one stage of a search at `offset`, over a stack of this `height`.
    pub fn steps(&self, offset: usize, height: usize, terminal_count: usize) -> usize {
        let left = offset.saturating_mul(STEPS_PER_BYTE).saturating_add(SPARE_STEPS).saturating_sub(self.steps_taken);
        // One token may have to end a right-recursive list as long as the stack.
        left.min(MAX_STEPS + 8 * height).max(STEPS_PER_TERMINAL * (terminal_count + 16))
    }

    pub fn may_read(&self) -> bool {
        self.bytes_read <= self.furthest.saturating_mul(PASSES).saturating_add(SPARE_BYTES)
    }

    pub fn note_reading(&mut self, from: usize, to: usize, other_work: usize) {
        self.furthest = self.furthest.max(to);
        self.bytes_read += to.saturating_sub(from) + other_work;
    }
}
