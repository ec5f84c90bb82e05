//! What becomes of a parser's moves.

use super::observer::{Event, Observer};
use crate::values::index::{Reduction, State, Symbol, Terminal};
use crate::values::machine::{Machine, Outcome, ReduceCode, ShiftCode};
use crate::values::span::Span;

/// The states below the entry that a move makes, if the sink [reads them](Sink::READS_STATES).
pub type Below<'a> = &'a [State];

/// Receives the moves of a parser; the methods mean what [`Machine`]'s do, and
/// `code` is the machine's own for that move.
pub trait Sink<M: Machine> {
    /// Whether the parser will go on after an error.
    const RECOVERS: bool = false;
    const READS_STATES: bool = false;
    /// Whether the stack keeps where each of its entries starts.
    const NEEDS_STARTS: bool = false;
    /// Whether it need not be told of a reduction that has nothing to do.
    const ALLOWS_LEAPS: bool = false;

    fn shift(
        &mut self,
        machine: &mut M,
        terminal: Terminal,
        token: Option<M::Token>,
        span: Span,
        below: Below<'_>,
        code: impl ShiftCode<M>,
    ) -> Outcome<M::Error>;

    /// `length` is the number of symbols in the body.
    fn reduce(
        &mut self,
        machine: &mut M,
        reduction: Reduction,
        length: usize,
        last: Span,
        below: Below<'_>,
        code: impl ReduceCode<M>,
    ) -> Outcome<M::Error>;

    fn discard(&mut self, machine: &mut M, symbol: Symbol);

    /// If it [needs starts](Self::NEEDS_STARTS): a failed move or a pop has lost the text from `start` on, if it had any.
    fn note_loss(&mut self, _start: Option<usize>) {}

    /// Whether recovery may stop popping, and go on with `error` from the state `top`.
    fn can_resume(&mut self, _below: Below<'_>, _top: State) -> bool {
        true
    }
}

/// Runs each action as its move is made.
pub(crate) struct Direct<O>(pub O);

impl<M: Machine, O: Observer<M>> Sink<M> for Direct<O> {
    const ALLOWS_LEAPS: bool = !O::WATCHES;

    #[inline(always)]
    fn shift(
        &mut self,
        machine: &mut M,
        terminal: Terminal,
        token: Option<M::Token>,
        span: Span,
        _: Below<'_>,
        code: impl ShiftCode<M>,
    ) -> Outcome<M::Error> {
        code(machine, token, span)?;
        self.0.observe(machine, Event::Shift(terminal, span));
        Ok(())
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        machine: &mut M,
        reduction: Reduction,
        _: usize,
        last: Span,
        _: Below<'_>,
        code: impl ReduceCode<M>,
    ) -> Outcome<M::Error> {
        code(machine, last)?;
        self.0.observe(machine, Event::Reduce(reduction));
        Ok(())
    }

    fn discard(&mut self, machine: &mut M, symbol: Symbol) {
        machine.discard(symbol);
    }
}
