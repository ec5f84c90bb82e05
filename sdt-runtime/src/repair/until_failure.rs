//! Lets a parse go on without actions, so that it can still find syntax errors.

use crate::api::span::Span;
use crate::parser::sink::{Reduce, Shift, Sink};
use crate::values::index::{Reduction, State, Symbol, Terminal};
use crate::values::machine::{Fault, Machine, Outcome, ReduceCode, ShiftCode, gone};
use alloc::boxed::Box;

/// Passes the moves on to `sink`, until one fails.
pub(super) struct UntilFailure<'a, K, E> {
    pub sink: Option<&'a mut K>,
    pub failure: Option<Box<Fault<E>>>,
    /// Whether a failure ends the parse all the same.
    pub is_strict: bool,
}

impl<K, E> UntilFailure<'_, K, E> {
    #[inline]
    fn pass_on(&mut self, make_move: impl FnOnce(&mut K) -> Outcome<E>) -> Outcome<E> {
        match self.sink.as_deref_mut().map(make_move) {
            Some(Err(fault)) if self.is_strict => return Err(fault),
            Some(Err(fault)) => (self.sink, self.failure) = (None, Some(fault)),
            Some(Ok(())) | None => {}
        }
        Ok(())
    }
}

impl<M: Machine, K: Sink<M>> Sink<M> for UntilFailure<'_, K, M::Error> {
    const RECOVERS: bool = true;
    const READS_STATES: bool = K::READS_STATES;

    #[inline(always)]
    fn skips_unit_reductions(&self, length: usize) -> bool {
        self.sink.as_ref().is_none_or(|sink| sink.skips_unit_reductions(length))
    }

    #[inline]
    fn shift(&mut self, machine: &mut M, shift: Shift<'_, M::Token>, code: impl ShiftCode<M>) -> Outcome<M::Error> {
        self.pass_on(|sink| sink.shift(machine, shift, code))
    }

    #[inline]
    fn reduce(&mut self, machine: &mut M, reduce: Reduce<'_>, code: impl ReduceCode<M>) -> Outcome<M::Error> {
        self.pass_on(|sink| sink.reduce(machine, reduce, code))
    }

    fn discard(&mut self, machine: &mut M, symbol: Symbol) {
        self.sink.iter_mut().for_each(|sink| sink.discard(machine, symbol));
    }

    fn skip(&mut self, terminal: Terminal, span: Span) {
        self.sink.iter_mut().for_each(|sink| sink.skip(terminal, span));
    }

    fn can_resume(&mut self, below: &[State], top: State) -> bool {
        self.sink.as_mut().is_none_or(|sink| sink.can_resume(below, top))
    }

    #[inline(always)]
    fn prepare_test(&mut self) -> Outcome<M::Error> {
        match &mut self.sink {
            Some(sink) => sink.prepare_test(),
            None => Err(self.failure.take().unwrap_or_else(gone)),
        }
    }

    #[inline(always)]
    fn note_answer(&mut self, machine: &M, reduction: Reduction, answer: usize) {
        self.sink.iter_mut().for_each(|sink| sink.note_answer(machine, reduction, answer));
    }

    fn is_caught_up(&self) -> bool {
        self.sink.as_ref().is_some_and(|sink| sink.is_caught_up())
    }
}
