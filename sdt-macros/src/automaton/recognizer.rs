//! Runs a table on tokens at compile time. Where a conflict or a test leaves a choice, it follows every move.
//!
//! Contested cells are decided afresh, so the same states serve for a grammar with other levels or `#[yields]`.

use super::build::Automaton;
use super::conditions::Decision;
use super::resolution::{Action, Contest, Resolution};
use super::states::StateIndex;
use super::ways::Stack;
use crate::support::cfg::{Cfg, Symbol, TerminalIndex};
use std::cell::Cell;
use std::collections::BTreeSet;

/// For one token. Ambiguity can multiply the stacks, and empty productions can be reduced without end.
const MAX_MOVES: usize = 1_000;

/// What a recognizer takes conditions to say.
#[derive(Clone, Copy, PartialEq)]
pub enum Answers {
    Any,
    False,
}

pub struct Recognizer<'a> {
    cfg: &'a Cfg,
    automaton: &'a Automaton,
    pub answers: Answers,
    /// How many it has made.
    pub moves: Cell<usize>,
}

impl<'a> Recognizer<'a> {
    pub fn new(cfg: &'a Cfg, automaton: &'a Automaton) -> Self {
        Self { cfg, automaton, answers: Answers::Any, moves: Cell::new(0) }
    }

    fn actions(&self, state: StateIndex, terminal: TerminalIndex) -> Vec<Action> {
        let (Automaton { lookaheads, states, .. }, row) = (self.automaton, &self.automaton.rows[state]);
        if !row.is_contested {
            let action = row.forced_move().or(row.action(terminal));
            return action.into_iter().flat_map(|action| self.automaton.outcomes(action)).collect();
        }
        let shift = match terminal {
            TerminalIndex::END => lookaheads.accepts[state].then_some(Action::Accept),
            _ => states[state].successor(Symbol::Terminal(terminal)).map(Action::Shift),
        };

        let contest =
            Contest { terminal, shifts: shift.is_some(), reductions: lookaheads.claims(state, terminal).collect() };
        let Decision { conditions, otherwise, .. } = self.automaton.view(self.cfg).decide(state, &contest);
        let (shifts, reductions) = match otherwise {
            Resolution::Shift => (true, Vec::new()),
            Resolution::Reduce(rule) => (false, vec![rule]),
            Resolution::Reject => (false, Vec::new()),
            Resolution::Conflict { shifts, reductions } => (shifts, reductions),
        };
        conditions.into_iter().chain(reductions).map(Action::Reduce).chain(shift.filter(|_| shifts)).collect()
    }

    /// What `stacks` can become by taking `terminal`. At the end of input, those are the ones that accept. `None` if
    /// there are too many moves.
    pub fn feed(&self, stacks: &BTreeSet<Stack>, terminal: TerminalIndex) -> Option<BTreeSet<Stack>> {
        let (mut pending, mut fed, limit) =
            (Vec::from_iter(stacks.clone()), BTreeSet::new(), self.moves.get() + MAX_MOVES);
        while let Some(stack) = pending.pop() {
            if self.moves.replace(self.moves.get() + 1) > limit {
                return None;
            }
            for action in self.actions(*stack.last()?, terminal) {
                match action {
                    Action::Shift(target) => drop(fed.insert([&stack[..], &[target]].concat())),
                    Action::Reduce(rule) if self.answers == Answers::False && self.cfg.rules[rule].is_condition() => {}
                    Action::Reduce(rule) => pending.extend(self.automaton.reduced(self.cfg, &stack, rule)),
                    Action::Accept | Action::Test(_) => drop(fed.insert(stack.clone())),
                }
            }
        }
        Some(fed)
    }

    pub fn feed_all(&self, stacks: &BTreeSet<Stack>, tokens: &[TerminalIndex]) -> Option<BTreeSet<Stack>> {
        tokens.iter().try_fold(stacks.clone(), |stacks, &terminal| self.feed(&stacks, terminal))
    }

    pub fn accepts(&self, sentence: &Sentence) -> Option<bool> {
        let stacks = self.feed_all(&BTreeSet::from([vec![sentence.start]]), &sentence.tokens)?;
        Some(!self.feed(&stacks, TerminalIndex::END)?.is_empty())
    }
}

#[derive(PartialEq)]
pub struct Sentence {
    /// That of its entry point, which is the same in every table of a grammar.
    pub start: StateIndex,
    pub tokens: Vec<TerminalIndex>,
}

impl Sentence {
    /// A shortest phrase can be exponentially long, and is then not written out.
    pub(super) const MAX_LENGTH: usize = 200;
}
