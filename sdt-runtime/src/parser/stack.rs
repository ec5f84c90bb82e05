//! The stack of states.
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

use super::notes::Notes;
use super::openers::{FIRST_LENGTH, Openers};
use super::sink::Below;
use super::trial::TrialStack;
use super::viability::{Level, Memo};
use crate::api::span::Span;
use crate::table::{Action, Table};
use crate::values::index::{State, Terminal};
use alloc::vec::Vec;
use core::mem;

/// The depth limit was reached.
pub struct Full;

/// It owns nothing, because the address of a value with a destructor escapes, and it then cannot
/// live in registers.
pub struct Stack<'a> {
    pub top: State,
    /// How many states lie below the top, which is how many symbols are on the stack.
    pub height: usize,
    pub memory: &'a mut Memory,
}

/// The top part of a stack.
pub struct Saved {
    from: usize,
    below: Vec<State>,
    openers: Vec<Span>,
    spans: Vec<Span>,
    token_height: usize,
}

pub struct Memory {
    /// Invariant: never longer than `limit`, so that one test guards both.
    below: Vec<State>,
    limit: usize,
    checkpoint: Level,
    overwritten: Vec<Level>,
    /// If phrases have names: the height above which no entry has a token, now and at the checkpoint. It may lie above
    /// the top.
    token_height: usize,
    token_height_at_checkpoint: usize,
    openers: Openers,
    memo: Memo,
    /// If tokens may be read again: the terminals that the token in hand cannot be, sorted.
    pub(super) ruled_out: Vec<Terminal>,
    pub(super) notes: Notes,
}

impl Memory {
    #[inline]
    pub fn new(table: &Table, limit: usize) -> Self {
        let (below, overwritten, token_height, token_height_at_checkpoint, memo) = Default::default();
        let (checkpoint, openers) = (Level { height: 0, state: State(0) }, Openers::new(!table.closings.is_empty()));
        Self {
            below,
            limit,
            checkpoint,
            overwritten,
            token_height,
            token_height_at_checkpoint,
            openers,
            memo,
            ruled_out: Vec::new(),
            notes: Notes::default(),
        }
    }

    /// Pushes `state` on a full buffer, by doubling it up to the limit.
    #[cold]
    #[inline(never)]
    fn grow(&mut self, state: State) -> Result<(), Full> {
        let height = self.below.len();
        let length = (2 * height).max(FIRST_LENGTH).min(self.limit);
        if length == FIRST_LENGTH && height == 0 {
            // With a constant length, this takes a few instructions.
            self.below = [state; FIRST_LENGTH].into();
        } else {
            self.below.reserve_exact(length - height);
            self.below.resize(length, state);
            self.openers.lengthen(length);
        }
        if length > height { Ok(()) } else { Err(Full) }
    }

    #[inline(never)]
    fn log(&mut self, height: usize) {
        self.overwritten.push(Level { height, state: self.below[height] });
    }
}

/// Unlike the panic of an index, this needs no arguments in registers.
#[cold]
fn below_start() -> ! {
    unreachable!("sdt!: a reduction has popped the start state; this is a bug in sdt!")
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
            self.memory.memo.forget_above(self.height);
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

    /// The states below the top.
    #[inline(always)]
    pub fn below(&self) -> &[State] {
        &self.memory.below[..self.height]
    }

    /// It has the states only if the sink `reads` them, since that costs a test of bounds.
    #[inline(always)]
    pub fn below_for_sink(&self, reads: bool) -> Below<'_> {
        Below { height: self.height, states: if reads { self.below() } else { &[] } }
    }

    pub fn trial(&self) -> TrialStack<'_> {
        TrialStack::new(self.below(), self.top, &self.memory.notes.counters.values)
    }

    /// Whether `terminal` would be shifted, after any number of reductions and with the right answers to conditions.
    #[inline(always)]
    pub fn viable(&mut self, table: &Table, terminal: Terminal) -> bool {
        match table.action(self.top, terminal) {
            Action::Shift(_) | Action::Accept => true,
            Action::Reject => false,
            Action::Reduce(_) | Action::Test(_) => self.copy().landing(table, terminal).is_some(),
        }
    }

    /// The top of the stack once `terminal` is shifted, if it would be.
    pub fn landing(&mut self, table: &Table, terminal: Terminal) -> Option<Level> {
        let Memory { memo, below, notes, .. } = &mut *self.memory;
        memo.landing(table, TrialStack::new(&below[..self.height], self.top, &notes.counters.values), terminal)
    }

    /// The state just below the top.
    #[inline(always)]
    pub fn exposed(&self) -> State {
        self.memory.below.get(self.height.wrapping_sub(1)).copied().unwrap_or_else(|| below_start())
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
    pub fn checkpoint(&mut self, table: &Table, has_names: bool) {
        self.memory.checkpoint = Level { height: self.height, state: self.top };
        if has_names {
            self.memory.token_height_at_checkpoint = self.memory.token_height;
        }
        if table.has_empty_bodies {
            self.memory.overwritten.clear();
        }
        self.memory.notes.checkpoint(table);
    }

    /// Notes where the token is that is about to be pushed, which can open a pair.
    #[inline(always)]
    pub fn note_opener(&mut self, span: Span) {
        self.memory.openers.set(self.height, span);
    }

    /// Where the token at `height` is, which can open a pair.
    pub fn opener(&self, height: usize) -> Option<Span> {
        self.memory.openers.get(height.checked_sub(1)?)
    }

    /// Notes that the top entry has a token.
    #[inline(always)]
    pub fn note_token(&mut self) {
        self.memory.token_height = self.height;
    }

    /// Comes before an entry without a token is pushed. Other reductions only lower the stack, and need not be noted.
    #[inline(always)]
    pub fn note_empty_body(&mut self) {
        self.memory.token_height = self.memory.token_height.min(self.height);
    }

    /// At the checkpoint: the states that the parser has been in since the last token, in each of which a phrase may
    /// start.
    pub fn states_since_token(&self) -> impl Iterator<Item = State> {
        self.below().iter().skip(self.memory.token_height_at_checkpoint).copied().chain([self.top])
    }

    /// The state in which the last token was read.
    #[inline(always)]
    pub fn reader(&self) -> State {
        self.memory.checkpoint.state
    }

    /// Keeps the entries from the height `from` up, while a [copy](Self::copy) moves on.
    pub fn save(&self, from: usize) -> Saved {
        let Memory { below, openers, token_height, .. } = &*self.memory;
        let openers = (from..self.height).map_while(|index| openers.get(index)).collect();
        let spans = self.memory.notes.spans.values.iter().take(self.height + 1).skip(from).copied().collect();
        Saved { from, below: below[from..self.height].to_vec(), openers, spans, token_height: *token_height }
    }

    pub fn restore(&mut self, Saved { from, below, openers, spans, token_height }: Saved) {
        self.memory.notes.spans.values.iter_mut().skip(from).zip(spans).for_each(|(span, saved)| *span = saved);
        self.memory.below[from..self.height].copy_from_slice(&below);
        (from..).zip(openers).for_each(|(index, saved)| self.memory.openers.set(index, saved));
        self.memory.token_height = token_height;
        self.memory.memo.forget_above(from);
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
        if let Some(height) = self.memory.notes.swap_with_checkpoint() {
            self.memory.memo.forget_above(height);
        }
        self.memory.overwritten.reverse();
        for Level { height, state } in &mut self.memory.overwritten {
            mem::swap(&mut self.memory.below[*height], state);
            self.memory.memo.forget_above(*height);
        }
    }
}
