//! Picks the repair after which the parse gets furthest.
//!
//! The candidates read on side by side. Most soon fail, or come to the same stack as a likelier one, so this takes
//! long only while two differ in what is open.

use super::cactus::{Branch, Cactus, Fed};
use super::configurations::{Configuration, SearchSpace};
use super::continuation::missing;
use super::guide::RepairMachine;
use super::parse_ahead::{Ending, Outlook};
use super::penalty::Penalty;
use super::sequence::RepairSequence;
use super::weights::{FIRST_ROUNDS, HORIZON, MAX_FOLLOWED, MAX_FOLLOWED_FAR, PARSE_CHECK};
use crate::source::Rewindable;
use crate::values::index::{Mode, Terminal};
use alloc::{vec, vec::Vec};

/// The reach of a candidate that accepts the input.
const ACCEPTED: usize = usize::MAX;

pub(super) struct Candidate {
    /// Where it is just after its last change, and after its parse check.
    pub edited: Configuration,
    pub checked: Configuration,
    /// How many tokens it changes.
    pub cost: usize,
    pub penalty: Penalty,
    pub sequence: RepairSequence,
}

#[derive(Clone, Copy)]
struct Trial {
    /// Its index among the candidates, of which the first is the likeliest.
    rank: usize,
    configuration: Configuration,
}

pub(super) fn best<M: RepairMachine, S: Rewindable<M>>(
    space: &mut SearchSpace<'_, M, S>,
    mut candidates: Vec<Candidate>,
) -> Option<Candidate> {
    space.refuel();
    candidates.sort_by_key(|it| (it.cost, it.penalty.with_risk(it.edited)));
    let mut trials =
        Vec::from_iter(candidates.iter().enumerate().map(|(rank, it)| Trial { rank, configuration: it.checked }));
    // By rank, the last round that it was in.
    let (mut reach, mut rounds_alone) = (vec![0; trials.len()], 0);
    let mut cut_off = Vec::new();
    for round in 1..=HORIZON {
        let Some(offset) = trials.iter().map(|trial| space.offset(trial.configuration)).min() else { break };
        rounds_alone += usize::from(trials.len() == 1);
        trials.retain_mut(|trial| {
            // Text that is swallowed by a string which the fix has opened is no progress.
            let is_at_home = [Mode::MAIN, space.home].contains(&Cactus::<M>::mode(trial.configuration.branch));
            reach[trial.rank] = if is_at_home { round } else { reach[trial.rank] };
            while space.offset(trial.configuration) == offset {
                match space.shift(trial.configuration) {
                    Fed::Shifted(configuration) => trial.configuration = configuration,
                    Fed::Accepted => {
                        reach[trial.rank] = ACCEPTED;
                        return false;
                    }
                    Fed::Rejected => {
                        let is_at_end = space.peek(trial.configuration).is_some_and(|it| it.terminal == Terminal::END);
                        cut_off.extend((is_at_end && is_at_home).then_some((trial.rank, trial.configuration.branch)));
                        return false;
                    }
                }
            }
            true
        });
        if rounds_alone > PARSE_CHECK || space.is_exhausted() {
            break;
        }
        trials.sort_unstable_by_key(|it| {
            (space.cactus.fingerprint(it.configuration.branch), space.offset(it.configuration), it.rank)
        });
        trials.dedup_by(|one, other| {
            space.cactus.fingerprint(one.configuration.branch) == space.cactus.fingerprint(other.configuration.branch)
                && space.are_at_one_place(one.configuration, other.configuration)
        });
        if round >= FIRST_ROUNDS && trials.len() > MAX_FOLLOWED {
            trials.sort_unstable_by_key(|trial| trial.rank);
            trials.truncate(MAX_FOLLOWED);
        }
    }
    // A lost closer may show only at the end of the input.
    if trials.len() > 1 && space.can_look_far() {
        trials.sort_unstable_by_key(|trial| trial.rank);
        for &Trial { rank, configuration } in trials.iter().take(MAX_FOLLOWED_FAR) {
            let Outlook { count, ending, branch, .. } = space.outlook(configuration);
            reach[rank] = if ending == Ending::Accepted { ACCEPTED } else { reach[rank] + count };
            cut_off.extend((ending == Ending::Error(Terminal::END)).then_some((rank, branch)));
        }
    }
    // To stumble on a token or two past the next mistake is no merit.
    let furthest = *reach.iter().max()?;
    let mut winner = reach.iter().position(|&own| furthest - own < PARSE_CHECK)?;
    // In input that ends too early, what each has left open counts too.
    if cut_off.iter().any(|&(rank, _)| rank == winner) {
        space.refuel();
        let total =
            |&(rank, branch): &(usize, Branch)| (candidates[rank].cost + missing(&mut space.cactus, branch), rank);
        winner = cut_off.iter().map(total).min()?.1;
    }
    Some(candidates.swap_remove(winner))
}
