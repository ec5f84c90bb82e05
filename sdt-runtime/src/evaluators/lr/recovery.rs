//! Going on after an error, through `error` productions.
//!
//! Recovery pops the stack until `error` can be shifted, then skips tokens until one fits. It
//! always ends: each round starts later in the input than the one before, or lower in the stack.

use super::driver::{Driver, LrMachine, Stop};
use super::stack::Memory;
use super::table::Action;
use crate::api::error::Error;
use crate::evaluators::sink::{Below, Sink};
use crate::source::Source;
use crate::values::index::{Reduction, State, Symbol, Terminal};
use crate::values::machine::{Fault, Machine, Outcome, ReduceCode, ShiftCode, shift_code};
use crate::values::span::Span;
use alloc::vec::Vec;

/// Tracks where each symbol on the stack starts, so that `error.span` can cover what is popped.
struct Tracker<'a, K> {
    sink: &'a mut K,
    /// `None` for a symbol without tokens.
    starts: Vec<Option<usize>>,
    /// The start of what has been lost since the last `error` was shifted.
    lost: Option<usize>,
    /// Whether a token has been consumed since then.
    advanced: bool,
}

impl<K> Tracker<'_, K> {
    fn settle<E>(&mut self, start: Option<usize>, outcome: Outcome<E>) -> Outcome<E> {
        match outcome {
            Ok(()) => self.starts.push(start),
            Err(_) => self.lost = start.or(self.lost),
        }
        outcome
    }
}

impl<M: Machine, K: Sink<M>> Sink<M> for Tracker<'_, K> {
    const RECOVERS: bool = true;
    const READS_STATES: bool = K::READS_STATES;

    fn shift(
        &mut self,
        machine: &mut M,
        terminal: Terminal,
        token: Option<M::Token>,
        span: Span,
        below: Below<'_>,
        code: impl ShiftCode<M>,
    ) -> Outcome<M::Error> {
        self.advanced = terminal != Terminal::ERROR;
        let outcome = self.sink.shift(machine, terminal, token, span, below, code);
        self.settle(Some(span.start), outcome)
    }

    fn reduce(
        &mut self,
        machine: &mut M,
        reduction: Reduction,
        length: usize,
        last: Span,
        below: Below<'_>,
        code: impl ReduceCode<M>,
    ) -> Outcome<M::Error> {
        let start = self.starts.drain(self.starts.len() - length..).flatten().next();
        let outcome = self.sink.reduce(machine, reduction, length, last, below, code);
        self.settle(start, outcome)
    }

    fn discard(&mut self, machine: &mut M, symbol: Symbol) {
        self.lost = self.starts.pop().flatten().or(self.lost);
        self.sink.discard(machine, symbol);
    }

    fn can_resume(&mut self, below: Below<'_>, top: State) -> bool {
        self.sink.can_resume(below, top)
    }
}

/// Parses to the end if it can. The error that it could not get past is returned, and the earlier
/// ones are in `errors`.
pub(crate) fn recover<M: LrMachine, S: Source<M>, K: Sink<M>>(
    machine: &mut M,
    source: &mut S,
    sink: &mut K,
    start: State,
    memory: &mut Memory,
    errors: &mut Vec<Error<M::Error>>,
) -> Result<(), Error<M::Error>> {
    let tracker = &mut Tracker { sink, starts: Vec::new(), lost: None, advanced: true };
    let mut driver = Driver::new(machine, source, tracker, start, memory);
    // The height of the stack where the last recovery stopped popping.
    let mut landing = usize::MAX;
    let mut outcome = driver.resume();
    while let Err(stop) = outcome {
        let fatal = matches!(stop, Stop::TooDeep);
        let syntactic = matches!(stop, Stop::Unexpected(_));
        let gone = matches!(&stop, Stop::Fault(fault) if matches!(**fault, Fault::Gone));
        // The last recovery point was of no use if it lacks a value or led nowhere.
        let ceiling = if gone || !driver.sink.advanced { landing } else { usize::MAX };
        // A missing value is only a sequel of the error before it.
        if !gone || errors.is_empty() {
            errors.push(Driver::<M, S, Tracker<'_, K>>::explain(driver.source, driver.stack.copy(), stop));
        }
        if fatal || !driver.pop_to_recovery_point(ceiling, syntactic) {
            return Err(errors.pop().expect("an error was just pushed"));
        }
        landing = driver.stack.height;
        outcome = match driver.shift_error() {
            Ok(true) => driver.resume(),
            Ok(false) => return Err(errors.pop().expect("an error was just pushed")),
            Err(stop) => Err(stop),
        };
    }
    Ok(())
}

impl<M: LrMachine, S: Source<M>, K: Sink<M>> Driver<'_, M, S, Tracker<'_, K>> {
    /// One copy of the loop for both places that start it.
    #[inline(never)]
    fn resume(&mut self) -> Result<(), Stop<M::Error>> {
        self.run()
    }

    /// Pops until `error` can come next at a height below `ceiling`. If the symbols on top are
    /// `intact`, a phrase that they complete is kept.
    fn pop_to_recovery_point(&mut self, ceiling: usize, intact: bool) -> bool {
        self.sink.advanced = false;
        if intact && self.stack.height < ceiling && self.stack.viable(M::TABLE, Terminal::ERROR) {
            return true;
        }
        let mut popped = None;
        while self.stack.height >= ceiling
            || self.would_repeat(popped)
            || !self.stack.viable_in_place(M::TABLE, Terminal::ERROR)
            || !self.sink.can_resume(self.stack.below(K::READS_STATES), self.stack.top)
        {
            if self.stack.height == 0 {
                return false;
            }
            self.sink.discard(self.machine, Symbol(M::TABLE.symbols[self.stack.top.0 as usize]));
            popped = Some(self.stack.top);
            self.stack.pop(1);
        }
        true
    }

    /// Whether going on from here would first make the marker that was just `popped` again, and so
    /// run its action twice.
    fn would_repeat(&self, popped: Option<State>) -> bool {
        matches!(M::TABLE.action(self.stack.top, Terminal::ERROR), Action::Reduce(reduction)
            if M::TABLE.length(reduction) == 0
                && popped == Some(M::TABLE.goto(self.stack.top, M::TABLE.head(reduction))))
    }

    /// Shifts `error` over the tokens that cannot follow it. False if the input ends first.
    fn shift_error(&mut self) -> Result<bool, Stop<M::Error>> {
        let target = loop {
            match M::TABLE.action(self.stack.top, Terminal::ERROR) {
                Action::Reduce(reduction) => self.reduce_by_table(reduction)?,
                Action::Shift(target) => break target,
                Action::Accept | Action::Reject => return Ok(false),
            }
        };
        self.stack.push(true)?;
        self.stack.top = target;

        // The lookahead is read again, since which token it is may depend on the state.
        self.source.reread(self.last.end);
        let mut skipped = self.sink.lost.take().map(|start| Span { start, end: self.last.end });
        loop {
            let lookahead = self.read();
            if self.stack.viable(M::TABLE, lookahead) {
                break;
            } else if lookahead == Terminal::END {
                return Ok(false);
            }
            let span = self.source.span();
            skipped = Some(Span { start: skipped.unwrap_or(span).start, end: span.end });
            self.source.take();
        }
        self.last = skipped.unwrap_or(Span::empty(self.source.span().start));
        self.source.reread(self.last.end);
        self.sink
            .shift(
                self.machine,
                Terminal::ERROR,
                None,
                self.last,
                self.stack.below(K::READS_STATES),
                shift_code(Terminal::ERROR),
            )
            .map_err(Stop::Fault)?;
        Ok(true)
    }
}
