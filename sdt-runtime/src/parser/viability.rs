//! Whether a token can come next, in constant time on average.
//!
//! A token may have to end a whole right-recursive list before it is shifted. Asking about each token of such a list
//! would take quadratic time. So a long trial notes its answer for each height that it has passed, and a later trial
//! that comes to the same state at the same height takes that answer over.
//!
//! Invariant: no condition is asked here. A token is viable if it is under some answers.

use super::trial::{Outcome, TrialStack, try_token};
use crate::source::{rarely, work};
use crate::table::Table;
use crate::values::index::{State, Terminal};
use alloc::{collections::BTreeMap, vec::Vec};

/// A trial with no more reductions than this notes nothing.
const SHORT_TRIAL: usize = 16;

/// A state and its height.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level {
    pub height: usize,
    pub state: State,
}

/// A level that a long trial has come by, after so many guesses. Those at the level itself do not count.
struct Passed {
    level: Level,
    guesses: u32,
}

#[derive(Default)]
pub(super) struct Memo {
    /// For a top of the stack and a terminal: the top once that is shifted, if it would be.
    answers: BTreeMap<(Level, Terminal), Option<Level>>,
    /// Invariant: the states below this height are those that the answers up to it were found on. 0 if there are none.
    unchanged: usize,
    /// A buffer for the trials.
    own: Vec<State>,
}

impl Memo {
    /// The state at `height` is about to change.
    #[inline(always)]
    pub fn forget_above(&mut self, height: usize) {
        if height < self.unchanged {
            rarely();
            self.unchanged = height;
        }
    }

    /// The top of `stack` once `terminal` is shifted, if it would be.
    pub fn landing(&mut self, table: &Table, mut stack: TrialStack<'_>, terminal: Terminal) -> Option<Level> {
        while self.answers.last_entry().filter(|it| it.key().0.height > self.unchanged).map(|it| it.remove()).is_some()
        {
        }
        let (real, top) = (stack.real, stack.top);
        stack.own = core::mem::take(&mut self.own);
        let answer = loop {
            let (answer, passed) = self.trial(table, &mut stack, terminal);
            stack.own.clear();
            if stack.guesses.made == 0 || answer.is_some() {
                self.note(&passed, terminal, answer);
                break answer;
            }
            let Some(guesses) = stack.guesses.next() else {
                let answer = stack.guesses.are_cut_short().then_some(Level { height: real.len(), state: top });
                self.note(&passed, terminal, answer);
                break answer;
            };
            // Only what follows the last guess is sure to lead nowhere.
            self.note(&passed[passed.partition_point(|it| it.guesses < stack.guesses.made)..], terminal, None);
            (stack.real, stack.top, stack.guesses) = (real, top, guesses);
        };
        self.own = stack.own;
        self.unchanged = self.answers.last_key_value().map_or(0, |((level, _), _)| level.height);
        answer
    }

    #[inline(always)]
    fn trial(&self, table: &Table, stack: &mut TrialStack<'_>, terminal: Terminal) -> (Option<Level>, Vec<Passed>) {
        let level = |stack: &TrialStack<'_>| Level { height: stack.real.len() + stack.own.len(), state: stack.top };
        let (mut reductions, mut passed, mut known, mut guesses) = (0, Vec::new(), None, 0);
        let outcome = try_token(table, stack, terminal, |stack, _| {
            reductions += 1;
            work::count(1);
            // Inside a counted list, the counter changes while the states stay.
            if reductions > SHORT_TRIAL && stack.own.is_empty() && table.forced_test(stack.top).is_none() {
                known = self.answers.get(&(level(stack), terminal)).copied();
                passed.push(Passed { level: level(stack), guesses });
            }
            guesses = stack.guesses.made;
            known.is_none() && !stack.is_endless(table)
        });
        (known.unwrap_or(matches!(outcome, Outcome::Shifted | Outcome::Accepted).then(|| level(stack))), passed)
    }

    #[inline(always)]
    fn note(&mut self, passed: &[Passed], terminal: Terminal, answer: Option<Level>) {
        passed.iter().for_each(|passed| _ = self.answers.insert((passed.level, terminal), answer));
    }
}
