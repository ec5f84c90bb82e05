//! A parser of states alone, which tries tokens on top of the real stack and changes nothing of it.

use super::table::{Action, Table};
use crate::values::index::{Mode, Reduction, State, Terminal};
use alloc::{vec, vec::Vec};

/// The reductions that one ghost may make. The end of a long right-recursive list would take more.
const FUEL: usize = 1024;

#[derive(Clone)]
pub(super) struct Ghost<'a> {
    table: &'a Table,
    below: &'a [State],
    /// The states above those, of which there is always one.
    pushed: Vec<State>,
    fuel: usize,
}

#[derive(PartialEq)]
pub(super) enum Fate {
    Shifted,
    Rejected,
    /// The input is accepted, or the ghost cannot go on to find out.
    Done,
}

impl<'a> Ghost<'a> {
    pub fn new(table: &'a Table, below: &'a [State], top: State) -> Self {
        Self { table, below, pushed: vec![top], fuel: FUEL }
    }

    fn top(&self) -> State {
        self.pushed.last().or(self.below.last()).copied().expect("a reduction never pops the start state")
    }

    fn reduce(&mut self, reduction: Reduction) {
        let length = self.table.length(reduction);
        self.below = &self.below[..self.below.len() - length.saturating_sub(self.pushed.len())];
        self.pushed.truncate(self.pushed.len().saturating_sub(length));
        self.pushed.push(self.table.goto(self.top(), self.table.head(reduction)));
        self.fuel -= 1;
    }

    /// The mode in which the parser would read its next token.
    pub fn mode(&mut self) -> Mode {
        while self.fuel > 0
            && let Action::Reduce(reduction) = self.table.action(self.top(), Terminal::INVALID)
        {
            self.reduce(reduction);
        }
        self.table.mode(self.top())
    }

    pub fn feed(&mut self, terminal: Terminal) -> Fate {
        self.feed_watched(terminal, |_| {})
    }

    /// `watch` sees each state that is on top before `terminal` is shifted.
    pub fn feed_watched(&mut self, terminal: Terminal, mut watch: impl FnMut(State)) -> Fate {
        loop {
            watch(self.top());
            match self.table.action(self.top(), terminal) {
                Action::Reduce(reduction) if self.fuel > 0 => self.reduce(reduction),
                Action::Reduce(_) | Action::Accept => return Fate::Done,
                Action::Reject => return Fate::Rejected,
                Action::Shift(target) => {
                    self.pushed.push(target);
                    return Fate::Shifted;
                }
            }
        }
    }
}
