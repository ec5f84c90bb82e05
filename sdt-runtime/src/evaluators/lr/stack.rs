//! The stack of states, and the questions that can be asked of it without moving.
//!
//! A table with merged states may reduce on a token that then turns out wrong, and by then the stack
//! no longer tells what was expected. Take `S -> V ";" | "(" V ")"` and `V -> "a" | "a" "!"`, on `a)`:
//!
//! ```text
//!                     below     top
//! ")" is read         [start]   after "a"    this is the checkpoint
//! V -> "a" is reduced [start]   after V      now only ";" seems to be expected
//! back at checkpoint  [start]   after "a"    both "!" and ";" turn out viable
//! ```
//!
//! Going back is cheap, because the top state lives outside the buffer. A reduction only lowers the
//! height and replaces the top, and the buffer changes only when an empty body is reduced. So a
//! checkpoint is a height and a state, with a short log of those rare writes.

use super::table::{Action, Table};
use crate::values::index::{State, Terminal};
use alloc::{collections::BTreeMap, vec::Vec};
use core::mem;

/// A trial that is longer than this remembers its way.
const SHORT_TRIAL: usize = 16;

/// The depth limit was reached.
pub(super) struct Full;

/// It owns nothing, because the address of a value with a destructor escapes, and it then cannot
/// live in registers.
pub(super) struct Stack<'a> {
    pub top: State,
    /// How many states lie below the top, which is how many symbols are on the stack.
    pub height: usize,
    pub memory: &'a mut Memory,
}

/// A state and its height.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Level {
    height: usize,
    state: State,
}

/// Whether `terminal` can come next when `top` is the top of the stack.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Question {
    top: Level,
    terminal: Terminal,
}

pub(crate) struct Memory {
    /// Never longer than `limit`, so that one test guards both.
    below: Vec<State>,
    limit: usize,
    checkpoint: Level,
    overwritten: Vec<Level>,
    /// If phrases have names: the height above which no entry has a token, now and at the checkpoint.
    solid: usize,
    solid_at_checkpoint: usize,
    /// Verdicts of long trials. Without them, asking about each token of a right-recursive list
    /// would take quadratic time.
    verdicts: BTreeMap<Question, bool>,
    /// The verdicts hold up to this height.
    unchanged: usize,
    pushed: Vec<State>,
}

impl Memory {
    pub fn new(limit: usize) -> Self {
        let (below, overwritten, verdicts, pushed) = Default::default();
        Self {
            below,
            limit,
            checkpoint: Level { height: 0, state: State(0) },
            overwritten,
            solid: 0,
            solid_at_checkpoint: 0,
            verdicts,
            unchanged: 0,
            pushed,
        }
    }

    /// Pushes `state` on a full buffer, by doubling it up to the limit.
    #[cold]
    #[inline(never)]
    fn grow(&mut self, state: State) -> Result<(), Full> {
        let height = self.below.len();
        let length = (2 * height).max(64).min(self.limit);
        self.below.reserve_exact(length - height);
        self.below.resize(length, state);
        if length > height { Ok(()) } else { Err(Full) }
    }

    #[inline(never)]
    fn log(&mut self, height: usize) {
        self.overwritten.push(Level { height, state: self.below[height] });
    }
}

impl<'a> Stack<'a> {
    #[inline(always)]
    pub fn new(start: State, memory: &'a mut Memory) -> Self {
        Self { top: start, height: 0, memory }
    }

    /// The same stack for a call that is not inlined, which would pin the original in memory.
    #[inline(always)]
    pub fn copy(&mut self) -> Stack<'_> {
        Stack { top: self.top, height: self.height, memory: self.memory }
    }

    pub fn limit(&self) -> usize {
        self.memory.limit
    }

    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.height >= self.memory.below.len()
    }

    /// Pushes the top state down. `asked` says whether [`Self::viable`] is called mid-parse.
    #[inline(always)]
    pub fn push(&mut self, asked: bool) -> Result<(), Full> {
        match self.memory.below.get_mut(self.height) {
            Some(entry) => *entry = self.top,
            None => self.memory.grow(self.top)?,
        }
        if asked {
            self.memory.unchanged = self.memory.unchanged.min(self.height);
        }
        self.height += 1;
        Ok(())
    }

    /// [`Self::push`] for an empty body, which may overwrite a state of the checkpoint.
    #[inline(always)]
    pub fn push_undoably(&mut self, asked: bool) -> Result<(), Full> {
        if self.height < self.memory.checkpoint.height && self.memory.below[self.height] != self.top {
            self.memory.log(self.height);
        }
        self.push(asked)
    }

    /// The states below the top, if they are `needed`. Asking costs a test of bounds.
    #[inline(always)]
    pub fn below(&self, needed: bool) -> &[State] {
        if needed { &self.memory.below[..self.height] } else { &[] }
    }

    /// The state just below the top.
    #[inline(always)]
    pub fn exposed(&self) -> State {
        self.memory.below[self.height - 1]
    }

    #[inline]
    pub fn pop(&mut self, count: usize) {
        if count > 0 {
            self.height -= count;
            self.top = self.memory.below[self.height];
        }
    }

    /// Remembers the stack as it is when a token is read.
    #[inline(always)]
    pub fn checkpoint(&mut self, table: &Table) {
        self.memory.checkpoint = Level { height: self.height, state: self.top };
        if table.has_empty_bodies {
            self.memory.overwritten.clear();
        }
    }

    /// Notes that the top entry has a token.
    #[inline(always)]
    pub fn mark_solid(&mut self) {
        self.memory.solid = self.height;
    }

    /// Notes that the top entry has been made of those that were there and above.
    #[inline(always)]
    pub fn lower_solid(&mut self) {
        self.memory.solid = self.memory.solid.min(self.height);
    }

    #[inline(always)]
    pub fn keep_solid(&mut self) {
        self.memory.solid_at_checkpoint = self.memory.solid;
    }

    pub fn solid_at_checkpoint(&self) -> usize {
        self.memory.solid_at_checkpoint
    }

    /// The state in which the last token was read.
    #[inline(always)]
    pub fn reader(&self) -> State {
        self.memory.checkpoint.state
    }

    /// Lets `ask` see the stack as it was at the last [`Self::checkpoint`].
    pub fn at_checkpoint<R>(&mut self, ask: impl FnOnce(&mut Self) -> R) -> R {
        self.swap_with_checkpoint();
        let answer = ask(self);
        self.swap_with_checkpoint();
        answer
    }

    fn swap_with_checkpoint(&mut self) {
        mem::swap(&mut self.height, &mut self.memory.checkpoint.height);
        mem::swap(&mut self.top, &mut self.memory.checkpoint.state);
        self.memory.overwritten.reverse();
        for Level { height, state } in &mut self.memory.overwritten {
            mem::swap(&mut self.memory.below[*height], state);
            self.memory.unchanged = self.memory.unchanged.min(*height);
        }
    }

    /// Whether `terminal` would be shifted, after any number of reductions.
    pub fn viable(&mut self, table: &Table, terminal: Terminal) -> bool {
        self.trial(table, terminal, true)
    }

    /// Whether `terminal` would be shifted with the symbols on the stack left as they are.
    pub fn viable_in_place(&mut self, table: &Table, terminal: Terminal) -> bool {
        self.trial(table, terminal, false)
    }

    fn trial(&mut self, table: &Table, terminal: Terminal, may_pop: bool) -> bool {
        let Memory { below, verdicts, unchanged, pushed, .. } = &mut *self.memory;
        while verdicts.last_key_value().is_some_and(|(question, _)| question.top.height > *unchanged) {
            verdicts.pop_last();
        }
        *unchanged = usize::MAX;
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
                Action::Shift(_) | Action::Accept => break true,
                Action::Reject => break false,
            };
            pushed.push(top);
            let length = table.length(reduction);
            // Precedence can make a table reduce empty bodies forever; then a state repeats.
            if (length >= pushed.len() && !may_pop) || pushed.len() > table.symbols.len() {
                break false;
            }
            height -= length.saturating_sub(pushed.len());
            pushed.truncate(pushed.len().saturating_sub(length));
            let exposed = pushed.last().copied().unwrap_or_else(|| below[height - 1]);
            top = table.goto(exposed, table.head(reduction));
        };
        verdicts.extend(way.into_iter().map(|question| (question, verdict)));
        verdict
    }
}
