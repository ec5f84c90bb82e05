//! The edits that insert, delete or replace one token, at the error or a little before it.

use super::configurations::{Configuration, SearchSpace};
use super::guide::RepairMachine;
use super::penalty::{Penalty, is_misspelt};
use super::ranking::Candidate;
use super::sequence::RepairSequence;
use super::weights::{PARSE_CHECK, REPLACE_WORD};
use crate::source::Rewindable;
use alloc::{vec, vec::Vec};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Breadth {
    /// Before the error, only those that can win a tie with one at the error.
    Likely,
    All,
}

/// A place where an edit is tried.
#[derive(Clone, Copy)]
struct Site {
    configuration: Configuration,
    /// How many tokens lie before it, and between it and the error.
    kept: usize,
    distance: usize,
    /// The offset of the error.
    error: usize,
    breadth: Breadth,
}

impl<M: RepairMachine, S: Rewindable<M>> SearchSpace<'_, M, S> {
    /// The nearest to the error come first, so that they are found if the fuel runs out.
    pub fn single_edits(&mut self, trail: &[Configuration], breadth: Breadth) -> Vec<Candidate> {
        self.refuel();
        let (error, mut candidates) = (self.offset(trail[trail.len() - 1]), Vec::new());
        for (distance, (kept, &configuration)) in trail.iter().enumerate().rev().enumerate() {
            let site = Site {
                configuration,
                kept,
                distance,
                error,
                breadth: if distance == 0 { Breadth::All } else { breadth },
            };
            self.add_deleting(site, &mut candidates);
            if site.breadth == Breadth::All {
                self.add_insertions(site, &mut candidates);
            }
        }
        candidates
    }

    /// The deletion and the replacements.
    fn add_deleting(
        &mut self,
        Site { configuration, kept, distance, error, breadth }: Site,
        candidates: &mut Vec<Candidate>,
    ) {
        let Some((after, deleted)) = self.delete(configuration) else { return };
        let sequence = RepairSequence { kept, deleted: deleted.count, ..RepairSequence::default() };
        let token = M::GUIDE.token(deleted.terminal);
        let dangles = distance == 1
            && token.spelling.is_some()
            && !token.is_punctuation()
            && self.peek(after).is_some_and(|next| M::GUIDE.token(next.terminal).is_separator());
        let penalty = if dangles { Penalty::DANGLING } else { Penalty::of_deletion::<M>(deleted.terminal, distance) };
        let joins_lines = token.spelling.is_some() && !token.is_punctuation() && self.starts_later_line(configuration);
        let penalty = if joins_lines { penalty + Penalty::AT_LINE_START } else { penalty };
        if (breadth == Breadth::All || penalty < Penalty::of_distance(distance))
            && let Some(checked) = self.parse_check(after, error, PARSE_CHECK)
        {
            candidates.push(Candidate { edited: after, checked, cost: 1, penalty, sequence: sequence.clone() });
        }
        for terminal in M::GUIDE.insertable() {
            let is_misspelt = is_misspelt::<M>(deleted, self.text(deleted.terminal, deleted.span), terminal);
            if (breadth == Breadth::All || is_misspelt)
                && let Some(edited) = self.insert(after, terminal)
                && let Some(checked) = self.parse_check(edited, error, PARSE_CHECK)
            {
                let penalty =
                    Penalty::of_replacement::<M>(deleted, self.text(deleted.terminal, deleted.span), terminal);
                let is_word = self.text(deleted.terminal, deleted.span).first().is_some_and(u8::is_ascii_alphabetic);
                let new = M::GUIDE.token(terminal);
                let is_arbitrary = distance > 0
                    && is_word
                    && !new.is_punctuation()
                    && (token.spelling.is_some() || new.spelling.is_none());
                let (cost, penalty) = match is_misspelt {
                    // To respell a token changes only that one.
                    true => (1, penalty),
                    false => (if is_arbitrary { REPLACE_WORD } else { 2 }, penalty + Penalty::of_distance(distance)),
                };
                let sequence = RepairSequence { inserted: vec![terminal], is_forced: is_misspelt, ..sequence };
                candidates.push(Candidate { edited, checked, cost, penalty, sequence });
            }
        }
    }

    fn add_insertions(
        &mut self,
        Site { configuration, kept, distance, error, .. }: Site,
        candidates: &mut Vec<Candidate>,
    ) {
        let insertions = Vec::from_iter(M::GUIDE.insertable().filter_map(|terminal| {
            let edited = self.insert(configuration, terminal)?;
            Some((terminal, edited, self.parse_check(edited, error, PARSE_CHECK)?))
        }));
        let is_forced = insertions.len() == 1;
        candidates.extend(insertions.into_iter().map(|(terminal, edited, checked)| {
            let token = M::GUIDE.token(terminal);
            let is_guess = (!is_forced || token.spelling.is_none()) && !token.is_punctuation();
            let guess = if is_guess { Penalty::GUESS } else { Penalty::default() };
            let penalty = Penalty::of_insertion::<M>(terminal) + guess + Penalty::of_distance(distance);
            let sequence = RepairSequence { kept, inserted: vec![terminal], is_forced, ..RepairSequence::default() };
            Candidate { edited, checked, cost: 1, penalty, sequence }
        }));
    }
}
