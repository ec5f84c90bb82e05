//! Fixes that close or open more than the error asks for, and are right if the errors after them then go away.
//!
//! ```text
//! fn a(x) {
//!   if x {
//!     let z =
//! fn b(q) { }       deleting `fn` is one change, and leads to another error; closing `a` takes four, and to none
//! ```

use super::configurations::{Configuration, SearchSpace};
use super::continuation::{continuation, missing};
use super::guide::RepairMachine;
use super::parse_ahead::{Ending, Outlook};
use super::penalty::Penalty;
use super::ranking::{Candidate, best};
use super::sequence::RepairSequence;
use super::survey::Suspect;
use super::weights::{BACK_UP, MAX_CLOSERS, NEAR, PARSE_CHECK};
use crate::source::Rewindable;
use crate::values::index::Terminal;
use alloc::vec::Vec;

/// What a fix does to the line that starts at its error. To finish what lies before that line is then better.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Harm {
    /// It becomes the body of a header, though a blank line lies between them.
    Nests,
    DeletesWord,
}

impl<M: RepairMachine, S: Rewindable<M>> SearchSpace<'_, M, S> {
    /// The arguments are as for the search.
    pub fn harm(
        &mut self,
        trail: &[Configuration],
        sequence: &RepairSequence,
        closers: Option<&[Terminal]>,
    ) -> Option<Harm> {
        let at_error = trail[trail.len() - 1];
        let found = self.peek(at_error).filter(|_| sequence.kept + 1 == trail.len())?.terminal;
        match (sequence.deleted, &sequence.inserted[..]) {
            (0, &[only]) => (self.is_indent(only) && self.follows_blank_line(at_error)).then_some(Harm::Nests),
            (0, _) => None,
            _ if sequence.is_forced || found == Terminal::INVALID || M::GUIDE.token(found).is_punctuation() => None,
            _ => closers.map(|_| Harm::DeletesWord),
        }
    }

    /// The smallest fix, `winner`, unless a longer one gets further. The arguments are as for the search.
    pub fn challenge(
        &mut self,
        trail: &[Configuration],
        mut winner: Candidate,
        closers: Option<&[Terminal]>,
    ) -> Option<RepairSequence> {
        self.refuel();
        let kept = trail.len() - 1;
        let (least, harm) = (winner.cost, self.harm(trail, &winner.sequence, closers));
        if harm.is_some() {
            winner.cost = MAX_CLOSERS + 1;
        }
        let closers = match closers {
            _ if harm == Some(Harm::Nests) => continuation(&mut self.cactus, trail[kept].branch, MAX_CLOSERS),
            Some(closers) => closers.to_vec(),
            // Inside a line, only an error close behind shows that more is missing.
            None if self.parse_check(winner.checked, 0, NEAR).is_none() => {
                continuation(&mut self.cactus, trail[kept].branch, MAX_CLOSERS)
            }
            None => return Some(winner.sequence),
        };
        let mut candidates = self.prefixes(trail[kept], kept, &closers);
        let ends_line =
            |it: &Candidate| it.sequence.inserted.last().is_some_and(|&last| !M::GUIDE.token(last).has_text);
        candidates.retain(|it| it.cost > least && (harm != Some(Harm::Nests) || ends_line(it)));
        candidates.push(winner);
        best(self, candidates).map(|winner| winner.sequence)
    }

    /// Each start of `closers` after which the parse goes on. `kept` tokens lie before them.
    fn prefixes(&mut self, mut edited: Configuration, kept: usize, closers: &[Terminal]) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        for (index, &terminal) in closers.iter().enumerate() {
            let Some(longer) = self.insert(edited, terminal) else { break };
            edited = longer;
            if let Some(checked) = self.parse_check(edited, 0, PARSE_CHECK) {
                let sequence =
                    RepairSequence { kept, inserted: closers[..=index].to_vec(), ..RepairSequence::default() };
                candidates.push(Candidate { edited, checked, cost: index + 1, penalty: Penalty::default(), sequence });
            }
        }
        candidates
    }

    /// The closers for `suspect`, if they do away with the error after `distance` tokens. If that is the end of the input,
    /// which has `lacked` so many tokens, it is enough that it lacks fewer.
    pub fn close_at(
        &mut self,
        start: Configuration,
        suspect: &Suspect,
        distance: usize,
        lacked: Option<usize>,
    ) -> Option<RepairSequence> {
        let before = self.advance(start, suspect.kept)?;
        self.refuel();
        let candidates = self.prefixes(before, suspect.kept, &suspect.closers);
        let Candidate { edited, sequence, .. } = best(self, candidates)?;
        let Outlook { count, ending, branch, .. } = self.outlook(edited);
        self.refuel();
        let is_cured = match (ending, lacked) {
            (Ending::Accepted, _) => return Some(RepairSequence { clearance: count + 1, ..sequence }),
            (Ending::Error(Terminal::END), Some(lacked)) => missing(&mut self.cactus, branch) < lacked,
            (Ending::Error(Terminal::END) | Ending::Unknown, None) => suspect.kept + count > distance + PARSE_CHECK,
            _ => suspect.kept + count > distance + BACK_UP,
        };
        is_cured.then_some(sequence)
    }
}
