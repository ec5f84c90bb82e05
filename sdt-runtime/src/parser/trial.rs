//! Trial moves: what the parser would do with a token, found out on states alone. No code runs, and the real stack
//! stays as it is.

use super::guesses::Guesses;
use crate::table::{Action, Production, Table, Test, TestKind};
use crate::values::index::{Mode, State, Terminal};
use alloc::vec::Vec;

/// The reductions that [`TrialStack::feed`] makes for one token. The end of a long right-recursive list would take
/// more.
pub const MAX_REDUCTIONS: usize = 1024;

/// A stack that trial moves can be made on.
pub trait StateStack {
    fn top(&self) -> State;

    fn push(&mut self, state: State);

    /// Replaces the entries of a body by one for its head.
    fn reduce(&mut self, table: &Table, production: Production);

    /// Whether `test`, which the top state makes, is taken as passed.
    fn passes(&mut self, table: &Table, test: &Test) -> bool;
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
/// `allows` is asked before each reduction.
#[inline(always)]
pub fn try_token<T: StateStack>(
    table: &Table,
    stack: &mut T,
    terminal: Terminal,
    mut allows: impl FnMut(&mut T, Production) -> bool,
) -> Outcome {
    loop {
        let action = match table.action(stack.top(), terminal) {
            action @ Action::Test(_) if table.has_tests() => after_tests(table, stack, action),
            action => action,
        };
        match action {
            Action::Reduce(production) if allows(stack, production) => stack.reduce(table, production),
            Action::Reduce(_) => return Outcome::Stopped,
            Action::Shift(target) => {
                stack.push(target);
                return Outcome::Shifted;
            }
            Action::Accept => return Outcome::Accepted,
            Action::Reject | Action::Test(_) => return Outcome::Rejected,
        }
    }
}

#[cold]
fn after_tests(table: &Table, stack: &mut impl StateStack, mut action: Action) -> Action {
    while let Action::Test(index) = action {
        let test = table.test(index);
        action = table.after(stack.top(), test, stack.passes(table, test));
    }
    action
}

/// What is left of the real stack, with states of its own on top.
#[derive(Clone)]
pub struct TrialStack<'a> {
    pub real: &'a [State],
    /// The states between those and the top.
    pub own: Vec<State>,
    pub top: State,
    /// The counters of the real stack, by height.
    pub counters: &'a [usize],
    pub guesses: Guesses,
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
    fn reduce(&mut self, table: &Table, production: Production) {
        let (length, head) = (production.length(), table.head(production.reduction()));
        let Some(popped) = length.checked_sub(1) else { return self.push(table.goto(self.top, head)) };
        self.real = &self.real[..self.real.len() - popped.saturating_sub(self.own.len())];
        self.own.truncate(self.own.len().saturating_sub(popped));
        self.top = table.goto(self.exposed().expect("a reduction never pops the start state"), head);
    }

    fn passes(&mut self, table: &Table, test: &Test) -> bool {
        let remaining = (test.kind == TestKind::NextElement).then(|| self.counter(table)).flatten();
        remaining.map_or_else(|| self.guesses.guess(test), |remaining| remaining > 0)
    }
}

impl<'a> TrialStack<'a> {
    #[inline(always)]
    pub fn new(real: &'a [State], top: State, counters: &'a [usize]) -> Self {
        Self { real, own: Vec::new(), top, counters, guesses: Guesses::default() }
    }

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

    /// The counter of the list on top, unless the trial has begun that list itself.
    fn counter(&self, table: &Table) -> Option<usize> {
        if self.own.iter().any(|&state| table.is_after_count(state)) {
            return None;
        }
        self.counters.get(self.real.iter().rposition(|&state| table.is_after_count(state))?).copied()
    }

    /// Goes on with the first answers under which `terminal` fits.
    pub fn feed(&mut self, table: &Table, terminal: Terminal) -> Outcome {
        let before = table.has_tests().then(|| self.clone());
        loop {
            let mut reductions = 0..MAX_REDUCTIONS;
            let outcome = try_token(table, self, terminal, |_, _| reductions.next().is_some());
            match (outcome, &before, core::mem::take(&mut self.guesses).next()) {
                (Outcome::Rejected, Some(before), Some(guesses)) if terminal != Terminal::UNDECIDED => {
                    *self = Self { guesses, ..before.clone() }
                }
                _ => return outcome,
            }
        }
    }

    /// Gives the states on the way, up to the one that shifts `terminal`.
    pub fn feed_noting_states(&mut self, table: &Table, terminal: Terminal) -> Vec<State> {
        let mut states = Vec::new();
        let outcome = try_token(table, self, terminal, |trial, _| {
            states.push(trial.top);
            states.len() <= MAX_REDUCTIONS
        });
        states.extend(self.exposed().filter(|_| outcome == Outcome::Shifted));
        states
    }

    /// The mode in which the parser would read its next token.
    pub fn mode(&mut self, table: &Table) -> Mode {
        self.feed(table, Terminal::UNDECIDED);
        table.mode(self.top)
    }
}
