//! What the stack would do with a token, found out without moving.

use super::stack::{Level, Memory, Stack};
use super::table::{Action, Table};
use crate::source::rarely;
use crate::values::index::{State, Terminal};
use alloc::{collections::BTreeMap, vec::Vec};

/// A trial that is longer than this remembers its way.
const SHORT_TRIAL: usize = 16;

/// Whether `terminal` can come next when `top` is the top of the stack.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Question {
    top: Level,
    terminal: Terminal,
}

#[derive(Default)]
pub(super) struct Trials {
    /// The answers of long trials. Without them, asking about each token of a right-recursive list
    /// would take quadratic time.
    verdicts: BTreeMap<Question, Option<Level>>,
    /// The verdicts hold up to this height. It is 0 if there are none.
    unchanged: usize,
    pushed: Vec<State>,
}

impl Trials {
    #[inline(always)]
    pub fn forget_above(&mut self, height: usize) {
        if height < self.unchanged {
            rarely();
            self.unchanged = height;
        }
    }
}

impl Stack<'_> {
    /// Whether `terminal` would be shifted, after any number of reductions.
    #[inline(always)]
    pub fn viable(&mut self, table: &Table, terminal: Terminal) -> bool {
        match table.action(self.top, terminal) {
            Action::Shift(_) | Action::Accept => true,
            Action::Reject => false,
            Action::Reduce(_) => self.copy().landing(table, terminal).is_some(),
        }
    }

    /// Whether `terminal` would be shifted with the symbols on the stack left as they are.
    pub fn viable_in_place(&mut self, table: &Table, terminal: Terminal) -> bool {
        self.trial(table, terminal, false).is_some()
    }

    /// The top of the stack once `terminal` is shifted, if it would be.
    pub fn landing(&mut self, table: &Table, terminal: Terminal) -> Option<Level> {
        self.trial(table, terminal, true)
    }

    fn trial(&mut self, table: &Table, terminal: Terminal, may_pop: bool) -> Option<Level> {
        let Memory { below, trials: Trials { verdicts, unchanged, pushed }, .. } = &mut *self.memory;
        while verdicts.last_key_value().is_some_and(|(question, _)| question.top.height > *unchanged) {
            verdicts.pop_last();
        }
        pushed.clear();
        let (mut height, mut top) = (self.height, self.top);
        let (mut steps, mut way) = (0, Vec::new());
        let verdict = loop {
            steps += 1;
            if steps > SHORT_TRIAL && pushed.is_empty() && may_pop {
                let question = Question { top: Level { height, state: top }, terminal };
                if let Some(&verdict) = verdicts.get(&question) {
                    break verdict;
                }
                way.push(question);
            }
            let reduction = match table.action(top, terminal) {
                Action::Reduce(reduction) => reduction,
                Action::Shift(state) => break Some(Level { height: height + pushed.len() + 1, state }),
                Action::Accept => break Some(Level { height: height + pushed.len(), state: top }),
                Action::Reject => break None,
            };
            pushed.push(top);
            let length = table.length(reduction);
            // Precedence can make a table reduce empty bodies forever; then a state repeats.
            if (length >= pushed.len() && !may_pop) || pushed.len() > table.symbols.len() {
                break None;
            }
            height -= length.saturating_sub(pushed.len());
            pushed.truncate(pushed.len().saturating_sub(length));
            let exposed = pushed.last().copied().unwrap_or_else(|| below[height - 1]);
            top = table.goto(exposed, table.head(reduction));
        };
        verdicts.extend(way.into_iter().map(|question| (question, verdict)));
        *unchanged = verdicts.last_key_value().map_or(0, |(question, _)| question.top.height);
        verdict
    }
}
