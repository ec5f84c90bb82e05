//! Where the search finds nothing: skips tokens, and inserts the start of the [continuation](super::continuation) to
//! the end.

use super::configurations::{Configuration, SearchSpace};
use super::continuation::continuation;
use super::guide::RepairMachine;
use super::sequence::RepairSequence;
use super::weights::{MAX_INSERTED, MAX_SKIPPED, PARSE_CHECK, STEPS_PER_ENTRY, TOKENS_PER_ENTRY};
use crate::source::Rewindable;
use crate::values::index::Terminal;
use alloc::vec::Vec;

impl<M: RepairMachine, S: Rewindable<M>> SearchSpace<'_, M, S> {
    /// `trail` is as for the search.
    pub fn fall_back(&mut self, trail: &[Configuration]) -> Option<RepairSequence> {
        let last = trail.len() - 1;
        self.refuel();
        // What cannot be finished, because a token has attributes, has to go as a whole.
        let checked = (0..=last).rev().find_map(|kept| self.skip_and_close(trail, kept, PARSE_CHECK));
        checked.or_else(|| {
            self.refuel();
            self.skip_and_close(trail, last, 1)
        })
    }

    /// An edit that only deletes what the fallback has found no use for. `None` at the end of the input.
    pub fn skip(&mut self, trail: &[Configuration]) -> Option<RepairSequence> {
        let kept = trail.len() - 1;
        self.refuel();
        let (mut configuration, first) = self.delete(trail[kept])?;
        let mut deleted = first.count;
        while deleted < MAX_SKIPPED
            && self.parse_check(configuration, 0, 1).is_none()
            && !self.is_exhausted()
            && let Some((after, deletion)) = self.delete(configuration)
        {
            (configuration, deleted) = (after, deleted + deletion.count);
        }
        Some(RepairSequence { kept, deleted, ..RepairSequence::default() })
    }

    /// The shortest edit after `kept` tokens that lets `count` tokens fit.
    fn skip_and_close(&mut self, trail: &[Configuration], kept: usize, count: usize) -> Option<RepairSequence> {
        let (error, mut configuration) = (self.offset(trail[trail.len() - 1]), trail[kept]);
        let closing = continuation(&mut self.cactus, configuration.branch, MAX_INSERTED);
        let (mut best, mut lowest_cost, mut deleted) = (None, usize::MAX, 0);
        for skipped in 0..trail.len() - kept + MAX_SKIPPED {
            if skipped >= lowest_cost || self.is_exhausted() {
                break;
            }
            let is_at_end = self.peek(configuration).is_some_and(|token| token.terminal == Terminal::END);
            let inserted = match is_at_end {
                true => self.close_all(configuration),
                false => self.close(configuration, &closing[..closing.len().min(lowest_cost - skipped)], error, count),
            };
            if let Some(inserted) = inserted.filter(|inserted| (1..lowest_cost).contains(&(skipped + inserted.len()))) {
                lowest_cost = skipped + inserted.len();
                best = Some(RepairSequence { kept, deleted, inserted, ..RepairSequence::default() });
            }
            let Some((after, deletion)) = self.delete(configuration) else { break };
            (configuration, deleted) = (after, deleted + deletion.count);
        }
        best
    }

    /// The shortest start of `closing` after which `count` tokens fit.
    fn close(
        &mut self,
        mut configuration: Configuration,
        closing: &[Terminal],
        error: usize,
        count: usize,
    ) -> Option<Vec<Terminal>> {
        let mut length = 0;
        while self.parse_check(configuration, error, count).is_none() {
            configuration = self.insert(configuration, *closing.get(length)?)?;
            length += 1;
        }
        Some(closing[..length].to_vec())
    }

    /// Closes everything, at the end of the input. Only the last few errors come here, so it may take its time.
    fn close_all(&mut self, mut configuration: Configuration) -> Option<Vec<Terminal>> {
        let entries = self.cactus.real_height() + MAX_INSERTED;
        self.grant(STEPS_PER_ENTRY * entries);
        let closing = continuation(&mut self.cactus, configuration.branch, TOKENS_PER_ENTRY * entries);
        // With `lines`, the lexer supplies some of them once the brackets are closed.
        let short = self.close(configuration, &closing[..closing.len().min(MAX_INSERTED)], 0, usize::MAX);
        short.or_else(|| {
            for &terminal in &closing {
                configuration.branch = self.cactus.feed(configuration.branch, terminal).shifted()?;
            }
            self.cactus.is_viable(configuration.branch, Terminal::END).then_some(closing)
        })
    }
}
