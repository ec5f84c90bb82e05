//! Where the search finds nothing: skips tokens, and inserts the start of the [route](super::route) to the end.

use super::edit::Edit;
use super::route::route;
use super::sandbox::{PROOF, Point, Sandbox};
use crate::evaluators::lr::driver::LrMachine;
use crate::source::Editable;
use crate::values::index::Terminal;
use alloc::vec::Vec;

/// How many tokens from the error on are looked at, and how many are inserted before any but the end.
const MAX_SKIPPED: usize = 32;
const MAX_INSERTED: usize = 64;
/// At the end of the input, the tokens and the steps that closing each entry of the stack may take.
const TOKENS_PER_ENTRY: usize = 16;
const STEPS_PER_ENTRY: usize = 256;

impl<M: LrMachine, S: Editable<M>> Sandbox<'_, M, S> {
    /// `trail` is as for the search.
    pub fn fall_back(&mut self, trail: &[Point]) -> Option<Edit> {
        let last = trail.len() - 1;
        self.refuel();
        // What cannot be finished, because a token has attributes, has to go as a whole.
        let proven = (0..=last).rev().find_map(|kept| self.skip_and_close(trail, kept, PROOF));
        proven.or_else(|| {
            self.refuel();
            self.skip_and_close(trail, last, 1)
        })
    }

    /// An edit that only deletes what the fallback has found no use for. `None` at the end of the input.
    pub fn skip(&mut self, trail: &[Point]) -> Option<Edit> {
        let kept = trail.len() - 1;
        self.refuel();
        let (mut point, first) = self.delete(trail[kept])?;
        let mut deleted = first.count;
        while deleted < MAX_SKIPPED
            && self.prove(point, 0, 1).is_none()
            && !self.is_exhausted()
            && let Some((after, deletion)) = self.delete(point)
        {
            (point, deleted) = (after, deleted + deletion.count);
        }
        Some(Edit { kept, deleted, ..Edit::default() })
    }

    /// The shortest edit after `kept` tokens that lets `proof` tokens fit.
    fn skip_and_close(&mut self, trail: &[Point], kept: usize, proof: usize) -> Option<Edit> {
        let (error, mut point) = (self.offset(trail[trail.len() - 1]), trail[kept]);
        let closing = route(&mut self.branches, point.branch, MAX_INSERTED);
        let (mut best, mut lowest_cost, mut deleted) = (None, usize::MAX, 0);
        for skipped in 0..trail.len() - kept + MAX_SKIPPED {
            if skipped >= lowest_cost || self.is_exhausted() {
                break;
            }
            let is_at_end = self.peek(point).is_some_and(|token| token.terminal == Terminal::END);
            let inserted = match is_at_end {
                true => self.close_all(point),
                false => self.close(point, &closing[..closing.len().min(lowest_cost - skipped)], error, proof),
            };
            if let Some(inserted) = inserted.filter(|inserted| (1..lowest_cost).contains(&(skipped + inserted.len()))) {
                lowest_cost = skipped + inserted.len();
                best = Some(Edit { kept, deleted, inserted, ..Edit::default() });
            }
            let Some((after, deletion)) = self.delete(point) else { break };
            (point, deleted) = (after, deleted + deletion.count);
        }
        best
    }

    /// The shortest start of `closing` after which `proof` tokens fit.
    fn close(&mut self, mut point: Point, closing: &[Terminal], error: usize, proof: usize) -> Option<Vec<Terminal>> {
        let mut length = 0;
        while self.prove(point, error, proof).is_none() {
            point = self.insert(point, *closing.get(length)?)?;
            length += 1;
        }
        Some(closing[..length].to_vec())
    }

    /// Closes everything, at the end of the input. Only the last few errors come here, so it may take its time.
    fn close_all(&mut self, mut point: Point) -> Option<Vec<Terminal>> {
        let entries = self.branches.real_height() + MAX_INSERTED;
        self.grant(STEPS_PER_ENTRY * entries);
        let closing = route(&mut self.branches, point.branch, TOKENS_PER_ENTRY * entries);
        // With `lines`, the lexer supplies some of them once the brackets are closed.
        let short = self.close(point, &closing[..closing.len().min(MAX_INSERTED)], 0, usize::MAX);
        short.or_else(|| {
            for &terminal in &closing {
                point.branch = self.branches.feed(point.branch, terminal).shifted()?;
            }
            self.branches.is_viable(point.branch, Terminal::END).then_some(closing)
        })
    }
}
