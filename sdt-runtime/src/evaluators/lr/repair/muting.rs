//! Lets a parse go on without actions, so that it can still find syntax errors.

use crate::evaluators::sink::{Below, Sink};
use crate::values::index::{Reduction, Symbol, Terminal};
use crate::values::machine::{Fault, Machine, Outcome, ReduceCode, ShiftCode};
use crate::values::span::Span;
use alloc::boxed::Box;

/// Passes the moves on to `sink`, until one fails. It keeps no starts, so it cannot wrap a sink that needs them.
pub(super) struct Muting<'a, K, E> {
    pub sink: Option<&'a mut K>,
    pub failure: Option<Box<Fault<E>>>,
    /// Whether a failure ends the parse all the same.
    pub is_strict: bool,
}

impl<K, E> Muting<'_, K, E> {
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

impl<M: Machine, K: Sink<M>> Sink<M> for Muting<'_, K, M::Error> {
    const RECOVERS: bool = true;
    const READS_STATES: bool = K::READS_STATES;
    const ALLOWS_LEAPS: bool = K::ALLOWS_LEAPS;

    #[inline]
    fn shift(
        &mut self,
        machine: &mut M,
        terminal: Terminal,
        token: Option<M::Token>,
        span: Span,
        below: Below<'_>,
        code: impl ShiftCode<M>,
    ) -> Outcome<M::Error> {
        self.pass_on(|sink| sink.shift(machine, terminal, token, span, below, code))
    }

    #[inline]
    fn reduce(
        &mut self,
        machine: &mut M,
        reduction: Reduction,
        length: usize,
        last: Span,
        below: Below<'_>,
        code: impl ReduceCode<M>,
    ) -> Outcome<M::Error> {
        self.pass_on(|sink| sink.reduce(machine, reduction, length, last, below, code))
    }

    fn discard(&mut self, machine: &mut M, symbol: Symbol) {
        if let Some(sink) = &mut self.sink {
            sink.discard(machine, symbol);
        }
    }
}
