//! Asks conditions and keeps counts, for real moves.

use super::driver::{Driver, LrMachine};
use super::guards;
use super::notes::span_of;
use super::sink::Sink;
use super::stack::Stack;
use super::stop::Stop;
use crate::api::span::Span;
use crate::source::Source;
use crate::table::{Action, Table, TestIndex, TestKind};
use crate::values::conditions::{Cell, Context, Extent};
use crate::values::index::{Reduction, Terminal};

/// Where the parser stands.
struct Present<'a> {
    table: &'a Table,
    stack: Stack<'a>,
    last: Span,
    next: Span,
}

impl Context for Present<'_> {
    #[inline(always)]
    fn cell(&self, cell: Cell) -> Option<Cell> {
        Some(cell)
    }

    fn span(&self, extent: Extent) -> Span {
        let states = self.stack.below().iter().copied().chain([self.stack.top]).rev();
        let spans = self.stack.memory.notes.spans.values.iter().take(self.stack.height + 1).copied().rev();
        span_of(self.table, states.zip(spans), extent)
    }

    #[inline(always)]
    fn last(&self) -> Span {
        self.last
    }

    #[inline(always)]
    fn next(&self) -> Span {
        self.next
    }
}

impl<M: LrMachine, S: Source<M>, K: Sink<M>> Driver<'_, M, S, K> {
    /// The move that the tests of `action` lead to.
    #[inline(always)]
    pub(super) fn after_tests(&mut self, mut action: Action) -> Result<Action, Stop<M::Error>> {
        while M::TABLE.has_tests()
            && let Action::Test(index) = action
        {
            action = M::TABLE.after(self.stack.top, M::TABLE.test(index), self.passes(index)?);
        }
        Ok(action)
    }

    /// Makes a test of the top state. If it is one of a counted list and is passed, its reduction must follow.
    #[inline(always)]
    pub fn passes(&mut self, index: TestIndex) -> Result<bool, Stop<M::Error>> {
        let (test, is_undoable) = (M::TABLE.test(index), self.lookahead != Terminal::UNDECIDED);
        self.sink.prepare_test().map_err(Stop::Fault)?;
        let answer = if test.kind == TestKind::NextElement {
            let height = self.stack.count_height(M::TABLE);
            let counters = &mut self.stack.memory.notes.counters;
            let remaining = counters.values[height];
            counters.set(height, remaining.saturating_sub(1), is_undoable);
            remaining
        } else {
            // Under `parse_prefix`, the end may come without reading or in place of a token.
            let is_end = self.lookahead == Terminal::END;
            let next = if is_end { Span::empty(self.span.start.max(self.last.end)) } else { self.span };
            let present = Present { table: M::TABLE, stack: self.stack.copy(), last: self.last, next };
            self.machine.ask(test.reduction, &present).map_err(Stop::Fault)?
        };
        if test.kind == TestKind::Count {
            self.stack.memory.notes.counters.set(self.stack.height + 1, answer, is_undoable);
        }
        self.sink.note_answer(self.machine, test.reduction, answer);
        Ok(answer > 0 || test.kind == TestKind::Count)
    }

    /// The top entry has been made by a shift.
    #[inline(always)]
    pub(super) fn note_shift(&mut self) {
        if M::TABLE.tests.as_ref().is_some_and(|tests| tests.needs_spans) {
            self.stack.memory.notes.spans.set(self.stack.height, self.last, false);
        }
    }

    /// The top entry has been made of `length` others.
    #[inline(always)]
    pub(super) fn note_reduction(&mut self, reduction: Reduction, length: usize) {
        let Some(tests) = &M::TABLE.tests else { return };
        let (notes, is_undoable) = (&mut self.stack.memory.notes, self.lookahead != Terminal::UNDECIDED);
        if tests.needs_spans {
            let body = notes.spans.values.get(self.stack.height..self.stack.height + length).unwrap_or_default();
            notes.spans.set(self.stack.height, Span::covering(body, self.last), is_undoable);
        }
        if tests.moves_cells(reduction) && is_undoable {
            notes.moves.push(reduction);
        }
    }

    /// The token in hand has been rejected. If tests have left it without a use, and it may be something else, this
    /// reads it again without that terminal. Says whether it has.
    #[inline(always)]
    pub(crate) fn read_otherwise(&mut self) -> bool {
        let is_read_again =
            M::TABLE.has_tests() && S::CONTEXTUAL && self.stack.copy().rule_out(M::TABLE, self.lookahead);
        if is_read_again {
            let found = guards::read_afresh(M::TABLE, self.machine, self.source, self.stack.copy());
            self.hold_read(found);
        }
        is_read_again
    }
}

impl Stack<'_> {
    /// The height of the count whose list is the topmost.
    #[inline]
    fn count_height(&self, table: &Table) -> usize {
        self.below().iter().rposition(|&state| table.is_after_count(state)).unwrap_or(0)
    }

    /// False if `terminal` has been ruled out before, or never fitted.
    #[cold]
    fn rule_out(mut self, table: &Table, terminal: Terminal) -> bool {
        let Err(index) = self.memory.ruled_out.binary_search(&terminal) else { return false };
        self.memory.ruled_out.insert(index, terminal);
        self.at_checkpoint(|stack| stack.viable(table, terminal))
    }

    /// If the next token would be the first of an element of a counted list: how many elements that list lacks.
    pub fn lacking_elements(&self, table: &Table) -> Option<usize> {
        let next_element = table.tests.as_ref()?.next_element?;
        let states = self.below().iter().copied().chain([self.top]).rev();
        let mut markers = states.take_while(|&state| table.is_after_marker(state));
        let is_at_element = markers.any(|state| table.symbol(state) == next_element);
        is_at_element.then(|| self.memory.notes.counters.values[self.count_height(table)].saturating_add(1))
    }

    /// How many elements all the open counted lists have yet to begin.
    pub fn later_elements(&self, table: &Table) -> usize {
        let counters = self.below().iter().zip(&self.memory.notes.counters.values);
        counters.filter(|(state, _)| table.is_after_count(**state)).fold(0, |sum, (_, &more)| sum.saturating_add(more))
    }
}
