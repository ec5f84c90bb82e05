//! The edits that insert, delete or replace one token, at the error or a little before it.

use super::doubt::{Doubt, is_slip};
use super::edit::Edit;
use super::race::Candidate;
use super::sandbox::{PROOF, Point, Sandbox};
use crate::evaluators::lr::driver::LrMachine;
use crate::source::Editable;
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
    point: Point,
    /// How many tokens lie before it, and between it and the error.
    kept: usize,
    distance: usize,
    /// The offset of the error.
    error: usize,
    breadth: Breadth,
}

impl<M: LrMachine, S: Editable<M>> Sandbox<'_, M, S> {
    /// The nearest to the error come first, so that they are found if the fuel runs out.
    pub fn single_edits(&mut self, trail: &[Point], breadth: Breadth) -> Vec<Candidate> {
        self.refuel();
        let (error, mut candidates) = (self.offset(trail[trail.len() - 1]), Vec::new());
        for (distance, (kept, &point)) in trail.iter().enumerate().rev().enumerate() {
            let site =
                Site { point, kept, distance, error, breadth: if distance == 0 { Breadth::All } else { breadth } };
            self.add_deleting(site, &mut candidates);
            if site.breadth == Breadth::All {
                self.add_insertions(site, &mut candidates);
            }
        }
        candidates
    }

    /// The deletion and the replacements.
    fn add_deleting(&mut self, Site { point, kept, distance, error, breadth }: Site, candidates: &mut Vec<Candidate>) {
        let Some((after, deleted)) = self.delete(point) else { return };
        let edit = Edit { kept, deleted: deleted.count, ..Edit::default() };
        let token = M::GUIDE.token(deleted.terminal);
        let dangles = distance == 1
            && token.spelling.is_some()
            && !token.is_punctuation()
            && self.peek(after).is_some_and(|next| M::GUIDE.token(next.terminal).is_separator());
        let doubt = if dangles { Doubt::DANGLING } else { Doubt::of_deletion::<M>(deleted.terminal, distance) };
        if (breadth == Breadth::All || doubt < Doubt::of_distance(distance))
            && let Some(proven) = self.prove(after, error, PROOF)
        {
            candidates.push(Candidate { edited: after, proven, cost: 1, doubt, edit: edit.clone() });
        }
        for terminal in M::GUIDE.insertable() {
            let is_slip = is_slip::<M>(deleted.terminal, self.text(deleted.terminal, deleted.span), terminal);
            if (breadth == Breadth::All || is_slip)
                && let Some(edited) = self.insert(after, terminal)
                && let Some(proven) = self.prove(edited, error, PROOF)
            {
                let doubt =
                    Doubt::of_replacement::<M>(deleted.terminal, self.text(deleted.terminal, deleted.span), terminal);
                // To respell a token changes only that one.
                let (cost, doubt) = if is_slip { (1, doubt) } else { (2, doubt + Doubt::of_distance(distance)) };
                let edit = Edit { inserted: vec![terminal], is_forced: is_slip, ..edit };
                candidates.push(Candidate { edited, proven, cost, doubt, edit });
            }
        }
    }

    fn add_insertions(&mut self, Site { point, kept, distance, error, .. }: Site, candidates: &mut Vec<Candidate>) {
        let insertions = Vec::from_iter(M::GUIDE.insertable().filter_map(|terminal| {
            let edited = self.insert(point, terminal)?;
            Some((terminal, edited, self.prove(edited, error, PROOF)?))
        }));
        let is_forced = insertions.len() == 1;
        candidates.extend(insertions.into_iter().map(|(terminal, edited, proven)| {
            let token = M::GUIDE.token(terminal);
            let is_guess = (!is_forced || token.spelling.is_none()) && !token.is_punctuation();
            let guess = if is_guess { Doubt::GUESS } else { Doubt::default() };
            let doubt = Doubt::of_insertion::<M>(terminal) + guess + Doubt::of_distance(distance);
            let edit = Edit { kept, inserted: vec![terminal], is_forced, ..Edit::default() };
            Candidate { edited, proven, cost: 1, doubt, edit }
        }));
    }
}
