//! What becomes of a parser's moves.

use crate::index::{Reduction, Symbol, Terminal};
use crate::machine::{Machine, Outcome};
use crate::observer::{Event, Observer};
use crate::span::Span;

/// Receives the moves of a parser; the methods mean what [`Machine`]'s do.
pub trait Sink<M: Machine> {
    /// Whether the parser will go on after an error.
    const RECOVERS: bool = false;

    fn shift(&mut self, machine: &mut M, terminal: Terminal, token: Option<M::Token>, span: Span) -> Outcome<M::Error>;

    /// `length` is the number of symbols in the body.
    fn reduce(&mut self, machine: &mut M, reduction: Reduction, length: usize, last: Span) -> Outcome<M::Error>;

    fn discard(&mut self, machine: &mut M, symbol: Symbol);
}

/// Runs each action as its move is made.
pub(crate) struct Direct<O>(pub O);

impl<M: Machine, O: Observer<M>> Sink<M> for Direct<O> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(&mut self, machine: &mut M, terminal: Terminal, token: Option<M::Token>, span: Span) -> Outcome<M::Error> {
        machine.shift(terminal, token, span)?;
        self.0.observe(machine, Event::Shift(terminal, span));
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce(&mut self, machine: &mut M, reduction: Reduction, _: usize, last: Span) -> Outcome<M::Error> {
        machine.reduce(reduction, last)?;
        self.0.observe(machine, Event::Reduce(reduction));
        Ok(())
    }

    fn discard(&mut self, machine: &mut M, symbol: Symbol) {
        machine.discard(symbol);
    }
}
