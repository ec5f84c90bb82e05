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
    /// `read` is always inlined. Through this, the places that read can share one copy of the lexer.
    #[inline]
    pub(super) fn read_next(&mut self) -> Terminal {
        self.read()
    }

    /// Reads a token and takes it. If it does not fit, it is left to be read again.
    #[inline]
    pub(super) fn take_next(&mut self, is_known_to_fit: bool) -> Result<Next, Stop<M::Error>> {
        let start = self.source.offset();
        self.read_next();
        let next = if (is_known_to_fit && !M::GUARDS_VARY) || self.fits() { self.reduce_all()? } else { Next::Reject };
        if let Next::Shift(target) = next {
            self.shift(self.lookahead, target, shift_code(self.lookahead))?;
            self.reduce_all()?;
        } else if let Next::Reject = next {
            self.source.reread(start);
        }
        Ok(next)
    }

    /// Takes `count` tokens that have been seen to fit. False if a guard has changed its answer since, so that one does
    /// not.
    pub(super) fn keep(&mut self, count: usize) -> Result<bool, Stop<M::Error>> {
        for _ in 0..count {
            if let Next::Reject = self.take_next(true)? {
                return Ok(false);
            }
        }
        Ok(true)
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

    #[inline(always)]
    fn skips_unit_reductions(&self, _: usize) -> bool {
        true
    }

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
