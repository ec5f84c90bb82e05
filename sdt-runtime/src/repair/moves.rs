//! The real moves of `repair`, one token at a time. Between two tokens, the reductions that need none have been made.

use super::guide::RepairMachine;
use crate::api::error::Error;
use crate::api::span::Span;
use crate::parser::sink::{Reduce, Shift, Sink};
use crate::parser::{Driver, Next, Stop};
use crate::source::Rewindable;
use crate::values::index::{State, Symbol, Terminal};
use crate::values::machine::{Machine, Outcome, ReduceCode, ShiftCode, shift_code};

impl<M: RepairMachine, S: Rewindable<M>, K: Sink<M>> Driver<'_, M, S, K> {
    /// One copy of the lexer for all the places that read.
    #[inline]
    pub(super) fn read_next(&mut self) -> Terminal {
        self.read()
    }

    /// Reduces for the token in hand, and shifts it if that is the move that it comes to.
    #[inline]
    pub(super) fn consume(&mut self) -> Result<Next, Stop<M::Error>> {
        let next = self.reduce_all()?;
        if let Next::Shift(target) = next {
            self.shift(self.lookahead, target, shift_code(self.lookahead))?;
            self.reduce_all()?;
        }
        Ok(next)
    }

    /// Shifts `count` tokens that are known to fit.
    pub(super) fn keep(&mut self, count: usize) -> Result<(), Stop<M::Error>> {
        (0..count).try_for_each(|_| {
            self.read_next();
            self.consume().map(drop)
        })
    }

    /// Reduces for a token that the input does not have, and shifts it at the offset `at`.
    pub(super) fn insert_at(&mut self, terminal: Terminal, at: usize) -> Result<(), Stop<M::Error>> {
        self.checkpoint();
        self.hold(terminal);
        if let Next::Shift(target) = self.reduce_all()? {
            self.source.lines().into_iter().for_each(|lines| lines.insert(terminal));
            self.insert(terminal, Span::empty(at), target)?;
        }
        self.hold(Terminal::UNDECIDED);
        self.reduce_all().map(drop)
    }

    /// The error that `parse` would give after `count` more tokens. They pop nothing below the height `untouched`.
    pub(super) fn foresee(&mut self, count: usize, untouched: usize) -> Error<M::Error> {
        let (saved, machine, stack) = (self.stack.save(untouched), &mut *self.machine, self.stack.copy());
        let error = self.source.explore(|source| {
            let sink = &mut NoCode;
            let mut rehearsal = Driver::new(machine, source, sink, stack);
            let stop = rehearsal.keep(count).err().unwrap_or_else(|| Stop::Unexpected(rehearsal.read_next()));
            rehearsal.explain(stop)
        });
        self.stack.restore(saved);
        error
    }
}

struct NoCode;

impl<M: Machine> Sink<M> for NoCode {
    const RECOVERS: bool = true;
    const SKIPS_UNIT_REDUCTIONS: bool = true;

    fn shift(&mut self, _: &mut M, _: Shift<'_, M::Token>, _: impl ShiftCode<M>) -> Outcome<M::Error> {
        Ok(())
    }

    fn reduce(&mut self, _: &mut M, _: Reduce<'_>, _: impl ReduceCode<M>) -> Outcome<M::Error> {
        Ok(())
    }

    fn discard(&mut self, _: &mut M, _: Symbol) {}

    fn can_resume(&mut self, _: &[State], _: State) -> bool {
        true
    }
}
