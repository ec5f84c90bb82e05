//! The real moves of `repair`, one token at a time. Between two tokens, the reductions that need none have been made.

use super::guide::RepairMachine;
use crate::api::error::Error;
use crate::api::span::Span;
use crate::parser::sink::{Reduce, Shift, Sink};
use crate::parser::{Driver, Next, Stop};
use crate::source::{Rewindable, explore};
use crate::values::index::{Reduction, State, Symbol, Terminal};
use crate::values::machine::{Machine, Outcome, ReduceCode, ShiftCode, shift_code};

#[derive(PartialEq)]
pub(super) enum Inserted {
    Token,
    /// The first token of an element of a counted list.
    StartOfElement,
    /// A condition or a count has turned it down.
    Refused,
}

impl<M: RepairMachine, S: Rewindable<M>, K: Sink<M>> Driver<'_, M, S, K> {
    /// `read` is always inlined. Through this, the places that read can share one copy of the lexer.
    #[inline]
    pub(super) fn read_next(&mut self) -> Terminal {
        self.read()
    }

    /// Reads a token and takes it. If it does not fit, it is left to be read again. If only a condition or
    /// a count has shown that, the stack has moved, and `refusal` takes the error while it can still be told.
    #[inline]
    pub(super) fn take_next(
        &mut self,
        is_known_to_fit: bool,
        refusal: &mut Option<Error<M::Error>>,
    ) -> Result<Next, Stop<M::Error>> {
        let start = self.source.offset();
        self.read_next();
        if self.source.is_at_cursor() {
            return Err(Stop::Unexpected(Terminal::INVALID));
        }
        let fits = (is_known_to_fit && !(M::GUARDS_VARY && self.source.guarded_from().is_some())) || self.fits();
        let mut next = if fits { self.reduce_all()? } else { Next::Reject };
        while M::TABLE.has_tests() && fits && matches!(next, Next::Reject) {
            if !self.read_otherwise() {
                *refusal = Some(self.explain(Stop::Unexpected(self.lookahead)));
                break;
            } else if self.fits() {
                next = self.reduce_all()?;
            }
        }
        if let Next::Shift(target) = next {
            self.last_mode = M::TABLE.mode(self.stack.reader());
            self.shift(self.lookahead, target, shift_code(self.lookahead))?;
            if M::TABLE.needs_no_token(target) {
                self.reduce_all()?;
            }
        } else if let Next::Reject = next {
            self.source.reread(start);
        }
        Ok(next)
    }

    /// Takes `count` tokens that have been seen to fit. False if a guard has changed its answer since, so that one does
    /// not.
    pub(super) fn keep(&mut self, count: usize) -> Result<bool, Stop<M::Error>> {
        for _ in 0..count {
            if let Next::Reject = self.take_next(!M::GUARDS_VARY, &mut None)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Reduces for a token that the input does not have, and shifts it at the offset `at`.
    pub(super) fn insert_at(&mut self, terminal: Terminal, at: usize) -> Result<Inserted, Stop<M::Error>> {
        self.checkpoint();
        self.hold(terminal);
        self.span = Span::empty(at);
        let mut inserted = Inserted::Refused;
        if let Next::Shift(target) = self.reduce_all()? {
            inserted = self.stack.lacking_elements(M::TABLE).map_or(Inserted::Token, |_| Inserted::StartOfElement);
            self.source.lines().into_iter().for_each(|lines| lines.insert(terminal));
            self.insert(terminal, Span::empty(at), target)?;
        }
        self.hold(Terminal::UNDECIDED);
        self.reduce_all().map(|_| inserted)
    }

    /// The error that `parse` would give after `count` more tokens. They pop nothing below the height `untouched`.
    pub(super) fn foresee(&mut self, count: usize, untouched: usize) -> Error<M::Error> {
        self.rehearse(untouched, |rehearsal| {
            let stop = rehearsal.keep(count).err().unwrap_or_else(|| Stop::Unexpected(rehearsal.read_next()));
            rehearsal.explain(stop)
        })
    }

    /// Lets `run` make moves that run no code and pop nothing below the height `untouched`, and then takes them back.
    pub(super) fn rehearse<R>(&mut self, untouched: usize, run: impl FnOnce(&mut Driver<'_, M, S, NoCode>) -> R) -> R {
        let (last, is_caught_up) = (self.last, self.sink.is_caught_up());
        let (saved, machine, stack) = (self.stack.save(untouched), &mut *self.machine, self.stack.copy());
        let result = explore(self.source, |source| {
            let sink = &mut NoCode { is_caught_up };
            let mut rehearsal = Driver::new(machine, source, sink, stack);
            rehearsal.last = last;
            run(&mut rehearsal)
        });
        self.stack.restore(saved);
        result
    }
}

pub(super) struct NoCode {
    /// As the real sink is. No condition is in reach once this one has missed a move.
    is_caught_up: bool,
}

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

    fn skip(&mut self, _: Terminal, _: Span) {}

    fn can_resume(&mut self, _: &[State], _: State) -> bool {
        true
    }

    #[inline(always)]
    fn prepare_test(&mut self) -> Outcome<M::Error> {
        Ok(())
    }

    #[inline(always)]
    fn note_answer(&mut self, _: &M, _: Reduction, _: usize) {}

    fn is_caught_up(&self) -> bool {
        self.is_caught_up
    }
}
