//! What becomes of a parser's moves.

use crate::api::span::Span;
use crate::values::index::{Reduction, State, Symbol, Terminal};
use crate::values::machine::{Machine, Outcome, ReduceCode, ShiftCode};

/// What lies below the entry that a move makes.
#[derive(Clone, Copy, Default)]
pub struct Below<'a> {
    /// How many states there are. The start state is one, so this is also the height of the new entry.
    pub height: usize,
    /// Empty unless the sink [reads them](Sink::READS_STATES).
    pub states: &'a [State],
}

pub struct Shift<'a, T> {
    pub terminal: Terminal,
    /// `None` for `error`, and for a token that `repair` has inserted.
    pub token: Option<T>,
    pub span: Span,
    pub below: Below<'a>,
}

#[derive(Clone, Copy)]
pub struct Reduce<'a> {
    pub reduction: Reduction,
    /// The number of symbols in the body.
    pub length: usize,
    /// The token shifted last.
    pub last: Span,
    pub below: Below<'a>,
}

/// Receives the moves of a parser, in order. `code` makes the move on the machine, if the sink wants that done now.
///
/// A move that fails leaves no entry: the token, or the body, is gone.
pub trait Sink<M: Machine> {
    /// Whether the parser will go on after an error.
    const RECOVERS: bool = false;
    const READS_STATES: bool = false;

    /// Whether it need not be told of the idle unit reductions that follow its next reduction, which has this `length`.
    fn skips_unit_reductions(&self, length: usize) -> bool;

    fn shift(&mut self, machine: &mut M, shift: Shift<'_, M::Token>, code: impl ShiftCode<M>) -> Outcome<M::Error>;

    fn reduce(&mut self, machine: &mut M, reduce: Reduce<'_>, code: impl ReduceCode<M>) -> Outcome<M::Error>;

    /// The top entry is popped without a reduction.
    fn discard(&mut self, machine: &mut M, symbol: Symbol);

    /// A token of the input is passed by without a shift.
    fn skip(&mut self, terminal: Terminal, span: Span);

    /// Whether `error` may come next, now that the stack has been popped to the states `below` and `top`.
    fn can_resume(&mut self, below: &[State], top: State) -> bool;

    /// Comes before a condition or a count. It fails if code has failed earlier, and the parser has gone on without it.
    fn prepare_test(&mut self) -> Outcome<M::Error>;

    /// The test that would make this `reduction` has given `answer`.
    fn note_answer(&mut self, machine: &M, reduction: Reduction, answer: usize);

    /// Whether no code is still to run that the parser's moves so far have called for.
    fn is_caught_up(&self) -> bool;
}
