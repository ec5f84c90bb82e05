//! What a change of levels or of `#[yields]` does to the contested cells, without building the table again.
//!
//! For `#[yields]` this is exact: it changes only cells whose states are split already, or in which the shift wins in
//! every context. A level can make a reduction win, and then call for a split that these states lack.

use super::build::Automaton;
use super::conditions::Decision;
use super::resolution::{Contest, Resolution, contests};
use super::states::StateIndex;
use crate::support::cfg::{Cfg, TerminalIndex};

pub struct ContestedCells<'a> {
    cfg: &'a Cfg,
    automaton: &'a Automaton,
    cells: Vec<(StateIndex, Contest)>,
}

/// A cell that is decided in another way than before.
pub struct ChangedCell {
    pub state: StateIndex,
    pub terminal: TerminalIndex,
    pub is_conflict: bool,
}

impl<'a> ContestedCells<'a> {
    pub fn new(cfg: &'a Cfg, automaton: &'a Automaton) -> Self {
        let states = automaton.live_states(cfg).into_iter().filter(|&state| automaton.rows[state].is_contested);
        let of_state =
            |state| contests(&automaton.states, &automaton.lookaheads, state).into_iter().map(move |it| (state, it));
        Self { cfg, automaton, cells: states.flat_map(of_state).collect() }
    }

    /// `edited` must keep the order of the levels that there are.
    pub fn changed_by(&self, edited: &Cfg) -> Vec<ChangedCell> {
        let old = self.cfg;
        let is_touched = |Contest { terminal, reductions, .. }: &Contest| {
            old.terminals[*terminal].is_some() != edited.terminals[*terminal].is_some()
                || reductions.iter().map(|claim| (&old.rules[claim.rule], &edited.rules[claim.rule])).any(
                    |(old, new)| {
                        old.is_condition()
                            || old.precedence.is_some() != new.precedence.is_some()
                            || old.yields.contains(*terminal) != new.yields.contains(*terminal)
                    },
                )
        };
        let change = |(state, contest): &(StateIndex, Contest)| {
            let [before, after] = [old, edited].map(|cfg| {
                let Decision { conditions, otherwise, .. } = self.automaton.view(cfg).decide(*state, contest);
                (conditions, otherwise)
            });
            let is_conflict = matches!(after.1, Resolution::Conflict { .. });
            (before != after).then_some(ChangedCell { state: *state, terminal: contest.terminal, is_conflict })
        };
        self.cells.iter().filter(|(_, contest)| is_touched(contest)).filter_map(change).collect()
    }
}
