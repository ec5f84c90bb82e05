//! Picks the repair after which the parse gets furthest.
//!
//! The candidates read on side by side. Most soon fail, or come to the same stack as a likelier one, so a race is
//! long only while two differ in what is open.

use super::branches::Outcome;
use super::doubt::Doubt;
use super::edit::Edit;
use super::route::route;
use super::sandbox::{PROOF, Point, Sandbox};
use crate::evaluators::lr::driver::LrMachine;
use crate::source::Editable;
use crate::values::index::Terminal;
use alloc::{vec, vec::Vec};

/// The most tokens that a race is run over.
const HORIZON: usize = 2048;
/// After so many tokens, only so many of the likeliest candidates stay in.
const HEATS: usize = 8;
const FINALISTS: usize = 32;
/// How many of the tokens that are missing at the end of the input are counted.
const MAX_MISSING: usize = 16;
const ACCEPTED: usize = usize::MAX;

pub(super) struct Candidate {
    /// Where it is just after its last change, and after its proof.
    pub edited: Point,
    pub proven: Point,
    /// How many tokens it changes.
    pub cost: usize,
    pub doubt: Doubt,
    pub edit: Edit,
}

#[derive(Clone, Copy)]
struct Runner {
    /// Its index among the candidates, of which the first is the likeliest.
    rank: usize,
    point: Point,
}

pub(super) fn race<M: LrMachine, S: Editable<M>>(
    sandbox: &mut Sandbox<'_, M, S>,
    mut candidates: Vec<Candidate>,
) -> Option<Candidate> {
    sandbox.refuel();
    candidates.sort_by_key(|candidate| (candidate.cost, candidate.doubt));
    let mut runners = Vec::from_iter(candidates.iter().enumerate().map(|(rank, it)| Runner { rank, point: it.proven }));
    // By rank, the last round that it was in.
    let (mut reach, mut rounds_alone) = (vec![0; runners.len()], 0);
    let mut cut_off = Vec::new();
    for round in 1..=HORIZON {
        let Some(offset) = runners.iter().map(|runner| sandbox.offset(runner.point)).min() else { break };
        rounds_alone += usize::from(runners.len() == 1);
        runners.retain_mut(|runner| {
            reach[runner.rank] = round;
            while sandbox.offset(runner.point) == offset {
                match sandbox.shift(runner.point) {
                    Outcome::Shifted(point) => runner.point = point,
                    Outcome::Accepted => {
                        reach[runner.rank] = ACCEPTED;
                        return false;
                    }
                    Outcome::Rejected => {
                        let is_at_end = sandbox.peek(runner.point).is_some_and(|it| it.terminal == Terminal::END);
                        cut_off.extend(is_at_end.then_some(*runner));
                        return false;
                    }
                }
            }
            true
        });
        if rounds_alone > PROOF || sandbox.is_exhausted() {
            break;
        }
        runners.sort_unstable_by_key(|it| {
            (sandbox.branches.fingerprint(it.point.branch), sandbox.offset(it.point), it.rank)
        });
        runners.dedup_by(|one, other| {
            sandbox.branches.fingerprint(one.point.branch) == sandbox.branches.fingerprint(other.point.branch)
                && sandbox.are_at_one_place(one.point, other.point)
        });
        if round >= HEATS && runners.len() > FINALISTS {
            runners.sort_unstable_by_key(|runner| runner.rank);
            runners.truncate(FINALISTS);
        }
    }
    // To stumble on a token or two past the next mistake is no merit.
    let furthest = *reach.iter().max()?;
    let mut winner = reach.iter().position(|&own| furthest - own < PROOF)?;
    // In input that ends too early, what each has left open counts too.
    if cut_off.iter().any(|runner| runner.rank == winner) {
        sandbox.refuel();
        let total = |&Runner { rank, point }: &Runner| {
            let missing = route(&mut sandbox.branches, point.branch, MAX_MISSING).len();
            (candidates[rank].cost + if missing == 0 { MAX_MISSING } else { missing }, rank)
        };
        winner = cut_off.iter().map(total).min()?.1;
    }
    Some(candidates.swap_remove(winner))
}
