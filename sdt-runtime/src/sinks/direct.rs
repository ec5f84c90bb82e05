//! `evaluate lr`: runs each action as its move is made.

use crate::api::error::Error;
use crate::api::span::Span;
use crate::parser::LrMachine;
use crate::parser::observer::{Event, Observer};
use crate::parser::sink::{Below, Reduce, Shift, Sink};
use crate::policy::{Options, Policy, drive};
use crate::source::Source;
use crate::values::index::{Reduction, State, Symbol, Terminal};
use crate::values::machine::{Machine, Outcome, ReduceCode, ShiftCode, reduce_code, shift_code};

pub(crate) struct Direct<O>(pub O);

impl<M: Machine, O: Observer<M>> Sink<M> for Direct<O> {
    #[inline(always)]
    fn skips_unit_reductions(&self, _: usize) -> bool {
        !O::WATCHES
    }

    #[inline(always)]
    fn shift(&mut self, machine: &mut M, shift: Shift<'_, M::Token>, code: impl ShiftCode<M>) -> Outcome<M::Error> {
        code(machine, shift.token, shift.span)?;
        self.0.observe(machine, Event::Shift(shift.terminal, shift.span));
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, machine: &mut M, reduce: Reduce<'_>, code: impl ReduceCode<M>) -> Outcome<M::Error> {
        code(machine, reduce.last)?;
        self.0.observe(machine, Event::Reduce(reduce.reduction));
        Ok(())
    }

    fn discard(&mut self, machine: &mut M, symbol: Symbol) {
        machine.discard(symbol);
    }

    fn skip(&mut self, _: Terminal, _: Span) {}

    fn can_resume(&mut self, _: &[State], _: State) -> bool {
        true
    }

    #[inline(always)]
    fn prepare_test(&mut self) -> Outcome<M::Error> {
        Ok(())
    }

    #[inline(always)]
    fn note_answer(&mut self, machine: &M, reduction: Reduction, answer: usize) {
        self.0.observe(machine, Event::Answer { reduction, answer });
    }

    fn is_caught_up(&self) -> bool {
        true
    }
}

/// For the evaluators that make the same moves without an LR stack.
impl<O> Direct<O> {
    #[inline(always)]
    pub fn take<M: Machine>(
        &mut self,
        machine: &mut M,
        terminal: Terminal,
        token: Option<M::Token>,
        span: Span,
    ) -> Outcome<M::Error>
    where
        O: Observer<M>,
    {
        self.shift(machine, Shift { terminal, token, span, below: Below::default() }, shift_code(terminal))
    }

    #[inline(always)]
    pub fn run<M: Machine>(&mut self, machine: &mut M, reduction: Reduction, last: Span) -> Outcome<M::Error>
    where
        O: Observer<M>,
    {
        self.reduce(machine, Reduce { reduction, length: 0, last, below: Below::default() }, reduce_code(reduction))
    }
}

/// Leaves the entry point's attributes on the value stack.
#[inline]
pub fn run_lr<M: LrMachine, O: Observer<M>, S: Source<M>, P: Policy<M, S>>(
    machine: &mut M,
    mut source: S,
    mut observer: O,
    mut options: Options<'_, M::Error, P>,
) -> Result<(), Error<M::Error>> {
    observer.observe(machine, Event::Start);
    drive(machine, &mut source, &mut Direct(observer), &mut options)
}
