//! Trial moves: what the parser would do with a token, found out on states alone. No code runs, and the real stack
//! stays as it is.

use crate::table::{Action, Table};
use crate::values::index::{Mode, Nonterminal, State, Terminal};
use alloc::vec::Vec;

/// The reductions that [`TrialStack::feed`] makes for one token. The end of a long right-recursive list would take
/// more.
pub const MAX_REDUCTIONS: usize = 1024;

/// A stack that trial moves can be made on.
pub trait StateStack {
    fn top(&self) -> State;

    fn push(&mut self, state: State);

    /// Replaces the top `length` entries by one for `head`.
    fn reduce(&mut self, table: &Table, length: usize, head: Nonterminal);
}

#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    Shifted,
    Accepted,
    Rejected,
    /// A reduction was not allowed.
    Stopped,
}

/// Reduces for `terminal` and shifts it. `UNDECIDED` is rejected once the reductions that need no token are made.
/// `allows` is asked before each reduction, with the length of its body.
#[inline(always)]
pub fn try_token<T: StateStack>(
    table: &Table,
    stack: &mut T,
    terminal: Terminal,
    mut allows: impl FnMut(&mut T, usize) -> bool,
) -> Outcome {
    loop {
        match table.action(stack.top(), terminal) {
            Action::Reduce(production) if allows(stack, production.length()) => {
                stack.reduce(table, production.length(), table.head(production.reduction()));
            }
            Action::Reduce(_) => return Outcome::Stopped,
            Action::Shift(target) => {
                stack.push(target);
                return Outcome::Shifted;
            }
            Action::Accept => return Outcome::Accepted,
            Action::Reject => return Outcome::Rejected,
        }
    }
}

/// What is left of the real stack, with states of its own on top.
#[derive(Clone)]
pub struct TrialStack<'a> {
    pub real: &'a [State],
    /// The states between those and the top.
    pub own: Vec<State>,
    pub top: State,
}

impl StateStack for TrialStack<'_> {
    #[inline(always)]
    fn top(&self) -> State {
        self.top
    }

    #[inline(always)]
    fn push(&mut self, state: State) {
        self.own.push(core::mem::replace(&mut self.top, state));
    }

    #[inline(always)]
    fn reduce(&mut self, table: &Table, length: usize, head: Nonterminal) {
        let Some(popped) = length.checked_sub(1) else { return self.push(table.goto(self.top, head)) };
        self.real = &self.real[..self.real.len() - popped.saturating_sub(self.own.len())];
        self.own.truncate(self.own.len().saturating_sub(popped));
        self.top = table.goto(self.exposed().expect("a reduction never pops the start state"), head);
    }
}

impl TrialStack<'_> {
    /// The state just below the top.
    #[inline(always)]
    pub fn exposed(&self) -> Option<State> {
        self.own.last().or(self.real.last()).copied()
    }

    /// Precedence can make a table reduce empty bodies forever. Then a state repeats.
    #[inline(always)]
    pub fn is_endless(&self, table: &Table) -> bool {
        self.own.len() >= table.symbols.len()
    }

    pub fn feed(&mut self, table: &Table, terminal: Terminal) -> Outcome {
        let mut reductions = 0..MAX_REDUCTIONS;
        try_token(table, self, terminal, |_, _| reductions.next().is_some())
    }

    /// The mode in which the parser would read its next token.
    pub fn mode(&mut self, table: &Table) -> Mode {
        self.feed(table, Terminal::UNDECIDED);
        table.mode(self.top)
    }
}
