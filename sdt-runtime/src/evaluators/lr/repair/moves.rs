//! The driver's side of `repair`: one token at a time, from the table.

use super::muting::Muting;
use crate::api::error::Error;
use crate::evaluators::lr::driver::{Driver, LrMachine, Stop};
use crate::evaluators::lr::table::Action;
use crate::evaluators::sink::{Direct, Sink};
use crate::source::Editable;
use crate::values::index::Terminal;
use crate::values::machine::shift_code;
use crate::values::span::Span;

impl<M: LrMachine, S: Editable<M>, K: Sink<M>> Driver<'_, M, S, K> {
    /// Makes the reductions that need no token.
    #[inline]
    pub(super) fn settle(&mut self) -> Result<(), Stop<M::Error>> {
        self.lookahead = Terminal::UNDECIDED;
        self.reduce_for(Terminal::UNDECIDED, true).map(drop)
    }

    /// Gives the first move that is not made. This is the one place that reduces, and so has the actions' code.
    #[inline(never)]
    fn reduce_for(&mut self, terminal: Terminal, is_only_forced: bool) -> Result<Action, Stop<M::Error>> {
        while !is_only_forced || M::TABLE.ignores_lookahead(self.stack.top) {
            match M::TABLE.action(self.stack.top, terminal) {
                Action::Reduce(reduction) => self.reduce_by_table(reduction, terminal)?,
                other => return Ok(other),
            }
        }
        Ok(Action::Reject)
    }

    #[inline]
    pub(super) fn read_edited(&mut self) -> Terminal {
        self.checkpoint();
        let (mode, mut stack) = (M::TABLE.mode(self.stack.top), self.stack.copy());
        self.lookahead = self.source.read(self.machine, mode, move |asked| stack.viable(M::TABLE, asked));
        self.span = self.source.span();
        self.lookahead
    }

    /// Reduces for the token that has been read, and gives the move that it has come to.
    #[inline]
    pub(super) fn consume(&mut self) -> Result<Action, Stop<M::Error>> {
        let terminal = self.lookahead;
        let action = self.reduce_for(terminal, false)?;
        if let Action::Shift(target) = action {
            self.shift(terminal, target, shift_code(terminal))?;
            self.settle()?;
        }
        Ok(action)
    }

    /// Shifts `count` tokens that are known to fit.
    pub(super) fn keep(&mut self, count: usize) -> Result<(), Stop<M::Error>> {
        (0..count).try_for_each(|_| {
            self.read_edited();
            self.consume().map(drop)
        })
    }

    /// Shifts a token that the input does not have, at the offset `at`.
    pub(super) fn insert(&mut self, terminal: Terminal, at: usize) -> Result<(), Stop<M::Error>> {
        self.checkpoint();
        (self.lookahead, self.span) = (terminal, Span::empty(at));
        if let Action::Shift(target) = self.reduce_for(terminal, false)? {
            self.source.insert(terminal);
            self.shift_with(terminal, target, |_| None, shift_code(terminal))?;
        }
        self.settle()
    }

    /// The error that `parse` would give after `count` more tokens. They pop nothing below the height `untouched`.
    pub(super) fn foresee(&mut self, count: usize, untouched: usize) -> Error<M::Error> {
        let (saved, (machine, mut stack)) = (self.stack.save(untouched), (&mut *self.machine, self.stack.copy()));
        let (lookahead, span, last) = (Terminal::UNDECIDED, self.span, self.last);
        let error = self.source.explore(&mut 0, |source| {
            let sink = &mut Muting::<Direct<()>, _> { sink: None, failure: None, is_strict: false };
            let mut rehearsal = Driver { machine, source, sink, stack: stack.copy(), lookahead, span, last };
            let stop = rehearsal.keep(count).err().unwrap_or_else(|| Stop::Unexpected(rehearsal.read_edited()));
            Self::explain(rehearsal.source, rehearsal.stack, stop)
        });
        self.stack.restore(saved);
        error
    }
}
