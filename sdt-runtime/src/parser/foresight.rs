//! Which of the viable tokens no condition forbids, for the list in an error.
//!
//! A trial cannot run code, but it can follow copy rules, since those only say where a value lies. So it asks each
//! condition that it meets before any other code, and takes the others as true.

use super::guesses::Guesses;
use super::notes::span_of;
use super::stack::Stack;
use super::trial::{MAX_REDUCTIONS, Outcome, StateStack, TrialStack, try_token};
use crate::api::span::Span;
use crate::table::{Effect, Production, Table, Test, TestKind};
use crate::values::conditions::{Cell, Context, Extent};
use crate::values::index::{Reduction, State, Terminal};
use alloc::{collections::BTreeMap, vec::Vec};

/// How some reductions have changed one column.
#[derive(Default)]
struct ColumnChange {
    popped: usize,
    /// For each new cell, where its value lay before them all, if it is a copy.
    pushed: Vec<Option<Cell>>,
}

/// By column.
#[derive(Default)]
struct Changes(BTreeMap<u32, ColumnChange>);

impl Changes {
    fn apply(&mut self, effect: &Effect) {
        let sources = Vec::from_iter(effect.pushes.iter().map(|push| self.before(push.source?)));
        for &column in effect.pops {
            let change = self.0.entry(column).or_default();
            change.popped += usize::from(change.pushed.pop().is_none());
        }
        for (push, source) in effect.pushes.iter().zip(sources) {
            self.0.entry(push.column).or_default().pushed.push(source);
        }
    }

    /// Where the value of `cell` lay before the changes.
    fn before(&self, cell: Cell) -> Option<Cell> {
        let Some(ColumnChange { popped, pushed }) = self.0.get(&cell.column) else { return Some(cell) };
        match cell.depth.checked_sub(pushed.len()) {
            Some(depth) => Some(Cell { depth: depth + popped, ..cell }),
            None => pushed[pushed.len() - 1 - cell.depth],
        }
    }

    /// Where the value that lay in `cell` is after them.
    fn after(&self, cell: Cell) -> Option<Cell> {
        let copy = self.0.iter().find_map(|(&column, change)| {
            Some(Cell { column, depth: change.pushed.iter().rev().position(|&source| source == Some(cell))? })
        });
        let Some(ColumnChange { popped, pushed }) = self.0.get(&cell.column) else { return copy.or(Some(cell)) };
        copy.or_else(|| Some(Cell { depth: cell.depth.checked_sub(*popped)? + pushed.len(), ..cell }))
    }
}

/// Runs the code of a condition. `None` if that has failed, or has not found a value.
pub(super) type Ask<'a> = &'a mut dyn FnMut(Reduction, &TrialPlace<'_>) -> Option<usize>;

pub(super) struct Foresight<'a> {
    table: &'a Table,
    ask: Ask<'a>,
    last: Span,
    /// Whether the machine has made every move of the parser.
    is_caught_up: bool,
    /// The token that the parser has turned down.
    rejected: Terminal,
    /// What the real moves have done since the checkpoint, where trials start.
    since_checkpoint: Changes,
}

impl<'a> Foresight<'a> {
    pub fn new(
        table: &'a Table,
        ask: Ask<'a>,
        stack: &Stack<'_>,
        last: Span,
        is_caught_up: bool,
        rejected: Terminal,
    ) -> Self {
        let mut since_checkpoint = Changes::default();
        if let Some(tests) = &table.tests {
            stack.memory.notes.moves.iter().for_each(|&reduction| since_checkpoint.apply(tests.effect(reduction)));
        }
        Self { table, ask, last, is_caught_up, rejected, since_checkpoint }
    }

    /// `stack` is at its checkpoint.
    pub fn allows(&mut self, stack: &Stack<'_>, terminal: Terminal) -> bool {
        let mut guesses = Guesses::default();
        loop {
            let place = TrialPlace {
                table: self.table,
                stack: TrialStack { guesses, ..stack.trial() },
                real_spans: &stack.memory.notes.spans.values[..],
                own_spans: Vec::new(),
                height: stack.height + 1,
                changes: Changes::default(),
                since_checkpoint: &self.since_checkpoint,
                last: self.last,
            };
            let mut trial = AskingTrial { ask: self.ask, place, can_ask: self.is_caught_up, needs_lookahead: false };
            let mut reductions = 0..MAX_REDUCTIONS;
            if try_token(self.table, &mut trial, terminal, |_, _| reductions.next().is_some()) != Outcome::Rejected {
                // For this one the conditions have been asked already. But with another text it might fit.
                return terminal != self.rejected || trial.needs_lookahead;
            }
            match trial.place.stack.guesses.next() {
                Some(next) => guesses = next,
                None => return trial.place.stack.guesses.are_cut_short(),
            }
        }
    }
}

/// Where the parser would stand.
pub(super) struct TrialPlace<'a> {
    table: &'a Table,
    stack: TrialStack<'a>,
    /// The spans of the entries: so many real ones, from that of the start state on, and then its own.
    real_spans: &'a [Span],
    height: usize,
    own_spans: Vec<Span>,
    changes: Changes,
    since_checkpoint: &'a Changes,
    last: Span,
}

impl TrialPlace<'_> {
    /// From the top down.
    fn spans(&self) -> impl Iterator<Item = Span> {
        self.real_spans.iter().take(self.height).chain(&self.own_spans).rev().copied()
    }
}

impl Context for TrialPlace<'_> {
    fn cell(&self, cell: Cell) -> Option<Cell> {
        self.since_checkpoint.after(self.changes.before(cell)?)
    }

    fn span(&self, extent: Extent) -> Span {
        let states = self.stack.real.iter().chain(&self.stack.own).copied().chain([self.stack.top]).rev();
        span_of(self.table, states.zip(self.spans()), extent)
    }

    fn last(&self) -> Span {
        self.last
    }

    fn next(&self) -> Span {
        Span::empty(self.last.end)
    }
}

struct AskingTrial<'a> {
    ask: Ask<'a>,
    place: TrialPlace<'a>,
    /// False once code would have run.
    can_ask: bool,
    /// Whether it has met a condition that reads `lookahead`.
    needs_lookahead: bool,
}

impl StateStack for AskingTrial<'_> {
    fn top(&self) -> State {
        self.place.stack.top
    }

    fn push(&mut self, state: State) {
        self.place.stack.push(state);
    }

    fn reduce(&mut self, table: &Table, production: Production) {
        let (place, length) = (&mut self.place, production.length());
        let first = place.spans().take(length).filter(|span| span.start != span.end).last();
        place.height -= length.saturating_sub(place.own_spans.len());
        place.own_spans.truncate(place.own_spans.len().saturating_sub(length));
        place.own_spans.push(Span::covering(first.as_slice(), place.last));
        place.stack.reduce(table, production);
        if let Some(effect) = table.tests.as_ref().map(|tests| tests.effect(production.reduction())) {
            self.can_ask &= !effect.runs_code;
            place.changes.apply(effect);
        }
    }

    fn passes(&mut self, table: &Table, test: &Test) -> bool {
        self.needs_lookahead |= test.kind == TestKind::ConditionOnLookahead;
        let is_asked = self.can_ask && test.kind == TestKind::Condition;
        let answer = is_asked.then(|| (self.ask)(test.reduction, &self.place)).flatten();
        answer.map_or_else(|| self.place.stack.passes(table, test), |answer| answer > 0)
    }
}
