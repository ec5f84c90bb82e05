//! Lets a syntax tree follow the moves of `repair`, also after a failed action has silenced the sink.

use crate::api::span::Span;
use crate::parser::sink::{Reduce, Shift, Sink};
use crate::values::index::{Reduction, State, Symbol, Terminal};
use crate::values::machine::{Machine, Outcome, ReduceCode, ShiftCode};

/// The methods mean what those of [`Sink`] do.
pub(crate) trait Listener {
    /// Also if its action then fails, since the token has been consumed.
    fn shift(&mut self, terminal: Terminal, span: Span, height: usize);

    fn reduce(&mut self, reduce: Reduce<'_>);

    fn skip(&mut self, terminal: Terminal, span: Span);

    /// The parser has accepted the input, though its code may have failed.
    fn accept(&mut self);
}

/// Nobody is listening.
impl Listener for () {
    #[inline(always)]
    fn shift(&mut self, _: Terminal, _: Span, _: usize) {}

    #[inline(always)]
    fn reduce(&mut self, _: Reduce<'_>) {}

    fn skip(&mut self, _: Terminal, _: Span) {}

    fn accept(&mut self) {}
}

pub(super) struct Overheard<'a, K, L> {
    pub sink: &'a mut K,
    pub listener: &'a mut L,
}

impl<M: Machine, K: Sink<M>, L: Listener> Sink<M> for Overheard<'_, K, L> {
    const RECOVERS: bool = K::RECOVERS;
    const READS_STATES: bool = K::READS_STATES;

    /// A reduction that makes a node is not among them.
    #[inline(always)]
    fn skips_unit_reductions(&self, length: usize) -> bool {
        self.sink.skips_unit_reductions(length)
    }

    #[inline(always)]
    fn shift(&mut self, machine: &mut M, shift: Shift<'_, M::Token>, code: impl ShiftCode<M>) -> Outcome<M::Error> {
        self.listener.shift(shift.terminal, shift.span, shift.below.height);
        self.sink.shift(machine, shift, code)
    }

    #[inline(always)]
    fn reduce(&mut self, machine: &mut M, reduce: Reduce<'_>, code: impl ReduceCode<M>) -> Outcome<M::Error> {
        self.sink.reduce(machine, reduce, code).map(|()| self.listener.reduce(reduce))
    }

    fn discard(&mut self, machine: &mut M, symbol: Symbol) {
        self.sink.discard(machine, symbol);
    }

    fn skip(&mut self, terminal: Terminal, span: Span) {
        self.listener.skip(terminal, span);
        self.sink.skip(terminal, span);
    }

    fn can_resume(&mut self, below: &[State], top: State) -> bool {
        self.sink.can_resume(below, top)
    }

    #[inline(always)]
    fn prepare_test(&mut self) -> Outcome<M::Error> {
        self.sink.prepare_test()
    }

    #[inline(always)]
    fn note_answer(&mut self, machine: &M, reduction: Reduction, answer: usize) {
        self.sink.note_answer(machine, reduction, answer);
    }

    fn is_caught_up(&self) -> bool {
        self.sink.is_caught_up()
    }
}
