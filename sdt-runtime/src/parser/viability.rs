//! Whether a token can come next, in constant time on average.
//!
//! A token may have to end a whole right-recursive list before it is shifted. Asking about each token of such a list
//! would take quadratic time. So a long trial notes its answer for each height that it has passed, and a later trial
//! that comes to the same state at the same height takes that answer over.

use super::trial::{Outcome, TrialStack, try_token};
use crate::source::rarely;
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

    /// The top of the stack once `terminal` is shifted, if it would be.
    pub fn landing(&mut self, table: &Table, real: &[State], top: State, terminal: Terminal) -> Option<Level> {
        while self.answers.last_entry().filter(|it| it.key().0.height > self.unchanged).map(|it| it.remove()).is_some()
        {
        }
        let mut stack = TrialStack { real, own: core::mem::take(&mut self.own), top };
        let level = |stack: &TrialStack<'_>| Level { height: stack.real.len() + stack.own.len(), state: stack.top };
        let (mut reductions, mut passed, mut known) = (0, Vec::new(), None);
        let outcome = try_token(table, &mut stack, terminal, |stack, _| {
            reductions += 1;
            if reductions > SHORT_TRIAL && stack.own.is_empty() {
                known = self.answers.get(&(level(stack), terminal)).copied();
                passed.push(level(stack));
            }
            known.is_none() && !stack.is_endless(table)
        });
        let answer = known.unwrap_or(matches!(outcome, Outcome::Shifted | Outcome::Accepted).then(|| level(&stack)));
        self.own = stack.own;
        self.own.clear();
        self.answers.extend(passed.into_iter().map(|level| ((level, terminal), answer)));
        self.unchanged = self.answers.last_key_value().map_or(0, |((level, _), _)| level.height);
        answer
    }
}
