//! Going on after an error, through `error` productions.
//!
//! Recovery pops the stack until `error` can be shifted, then skips tokens until one fits. It
//! always ends: each round starts later in the input than the one before, or lower in the stack. The one
//! exception is made once, for a mode that is still open at the end of the input.

use super::driver::{Driver, LrMachine, Stop};
use super::nesting::Nesting;
use super::skipping::{Allowance, Course, Skipped, Skipper};
use super::stack::Memory;
use super::table::Action;
use crate::api::error::Error;
use crate::evaluators::sink::{Below, Sink};
use crate::source::Source;
use crate::values::index::{Reduction, State, Symbol, Terminal};
use crate::values::machine::{Fault, Outcome, ReduceCode, ShiftCode, shift_code};
use crate::values::span::Span;
use alloc::vec::Vec;

/// Follows the moves for what recovery needs to know of them.
struct Tracker<'a, K> {
    sink: &'a mut K,
    /// The start of what has been lost since the last `error` was shifted.
    lost: Option<usize>,
    /// Whether a token has been consumed since then.
    advanced: bool,
    nesting: Nesting,
    allowance: Allowance,
    has_gone_back: bool,
}

/// What has come of a recovery point.
enum Attempt {
    Shifted,
    /// No token fits it, so one further out may do.
    Futile,
    InputEnded,
}

impl<M: LrMachine, K: Sink<M>> Sink<M> for Tracker<'_, K> {
    const RECOVERS: bool = true;
    const READS_STATES: bool = K::READS_STATES;
    const NEEDS_STARTS: bool = true;
    const ALLOWS_LEAPS: bool = K::ALLOWS_LEAPS;

    #[inline(always)]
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
        if !M::TABLE.mode_steps.is_empty() {
            self.nesting.pass(M::TABLE.mode_steps, terminal, span.start);
        }
        self.sink.shift(machine, terminal, token, span, below, code)
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        machine: &mut M,
        reduction: Reduction,
        length: usize,
        last: Span,
        below: Below<'_>,
        code: impl ReduceCode<M>,
    ) -> Outcome<M::Error> {
        self.sink.reduce(machine, reduction, length, last, below, code)
    }

    #[inline(always)]
    fn note_loss(&mut self, start: Option<usize>) {
        self.lost = start.or(self.lost);
    }

    fn discard(&mut self, machine: &mut M, symbol: Symbol) {
        self.sink.discard(machine, symbol);
    }

    fn can_resume(&mut self, below: Below<'_>, top: State) -> bool {
        self.sink.can_resume(below, top)
    }
}

/// Whether the tokens that text is read as depend on what is open around it.
const fn has_context<M: LrMachine, S: Source<M>>() -> bool {
    S::HAS_LINES || !M::TABLE.modes.is_empty()
}

/// Moves the parser from one recovery to the next.
pub(crate) trait Pilot<M: LrMachine, S> {
    /// The errors that it gets past by itself go into `errors`.
    fn run<K: Sink<M>>(
        &mut self,
        driver: &mut Driver<'_, M, S, K>,
        errors: &mut Vec<Error<M::Error>>,
    ) -> Result<(), Stop<M::Error>>;
}

/// Takes the tokens as they come.
pub(crate) struct AsWritten;

impl<M: LrMachine, S: Source<M>> Pilot<M, S> for AsWritten {
    /// One copy of the loop for both places that start it.
    #[inline(never)]
    fn run<K: Sink<M>>(
        &mut self,
        driver: &mut Driver<'_, M, S, K>,
        _: &mut Vec<Error<M::Error>>,
    ) -> Result<(), Stop<M::Error>> {
        driver.run()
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
    mut pilot: impl Pilot<M, S>,
) -> Result<(), Error<M::Error>> {
    let (nesting, allowance) = Default::default();
    memory.keep_starts();
    let tracker = &mut Tracker { sink, lost: None, advanced: true, nesting, allowance, has_gone_back: false };
    let mut driver = Driver::new(machine, source, tracker, start, memory);
    // The height of the stack where the last recovery stopped popping.
    let mut landing = usize::MAX;
    let mut outcome = pilot.run(&mut driver, errors);
    while let Err(stop) = outcome {
        let fatal = matches!(stop, Stop::TooDeep);
        let mut intact = matches!(stop, Stop::Unexpected(_));
        let is_at_end = matches!(stop, Stop::Unexpected(Terminal::END));
        if intact {
            driver.sink.nesting.mode = M::TABLE.mode(driver.stack.reader());
        }
        let gone = matches!(&stop, Stop::Fault(fault) if matches!(**fault, Fault::Gone));
        // The last recovery point was of no use if it lacks a value or led nowhere.
        let mut ceiling = if gone || !driver.sink.advanced { landing } else { usize::MAX };
        // A missing value is only a sequel of the error before it.
        if !gone || errors.is_empty() {
            let error = Driver::<M, S, Tracker<'_, K>>::explain(driver.source, driver.stack.copy(), stop);
            // Read in another context, the text before a bad token can turn out to fit `error`.
            let is_repeat =
                errors.last().is_some_and(|last| (last.kind(), last.span()) == (error.kind(), error.span()));
            if !(is_repeat && intact && has_context::<M, S>()) {
                errors.push(error);
            }
        }
        outcome = loop {
            if fatal || !driver.pop_to_recovery_point(ceiling, intact) {
                return Err(errors.pop().expect("an error was just pushed"));
            }
            landing = driver.stack.height;
            match driver.shift_error(is_at_end) {
                Ok(Attempt::Shifted) => break pilot.run(&mut driver, errors),
                Ok(Attempt::Futile) => (ceiling, intact) = (landing, false),
                Ok(Attempt::InputEnded) => return Err(errors.pop().expect("an error was just pushed")),
                Err(stop) => break Err(stop),
            }
        };
    }
    Ok(())
}

impl<M: LrMachine, S: Source<M>, K: Sink<M>> Driver<'_, M, S, Tracker<'_, K>> {
    /// Pops until `error` can come next at a height below `ceiling`. If the symbols on top are
    /// `intact`, a phrase that they complete is kept.
    fn pop_to_recovery_point(&mut self, ceiling: usize, intact: bool) -> bool {
        self.sink.advanced = false;
        if intact && self.stack.height < ceiling && self.stack.viable(M::TABLE, Terminal::ERROR) {
            return true;
        }
        // The parser must not go back into a block that the lexer has closed.
        let (mut popped, mut closed_blocks) = (None, 0);
        while self.stack.height >= ceiling
            || closed_blocks > 0
            || self.would_repeat(popped)
            || !self.stack.viable_in_place(M::TABLE, Terminal::ERROR)
            || !self.sink.can_resume(self.stack.below(K::READS_STATES), self.stack.top)
        {
            if self.stack.height == 0 {
                return false;
            }
            let symbol = M::TABLE.symbol(self.stack.top);
            self.sink.note_loss(self.stack.start());
            self.sink.discard(self.machine, symbol);
            closed_blocks = (closed_blocks + S::blocks_closed_by(symbol)).max(0);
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

    /// Shifts `error` over the tokens that cannot follow it.
    fn shift_error(&mut self, is_at_end: bool) -> Result<Attempt, Stop<M::Error>> {
        let target = loop {
            match M::TABLE.action(self.stack.top, Terminal::ERROR) {
                Action::Reduce(reduction) => self.reduce_by_table(reduction, Terminal::ERROR)?,
                Action::Shift(target) => break target,
                Action::Accept | Action::Reject => return Ok(Attempt::InputEnded),
            }
        };
        self.stack.push(true)?;
        self.stack.top = target;
        self.stack.mark_solid();

        let (lost, tracker) = (self.source.abandon(self.sink.lost), &mut *self.sink);
        let mut skipper = Skipper::new(self.machine, self.stack.copy());
        let (mut from, mut course) = (self.last.end, Course::Plain);
        if const { has_context::<M, S>() } {
            // The last token of a string that is never closed has taken all that followed.
            let is_unclosed = is_at_end && tracker.nesting.mode != skipper.home() && !tracker.has_gone_back;
            if is_unclosed
                && lost.is_some_and(|lost| lost < self.last.start)
                && skipper.is_promising(self.source, self.last.start, &mut tracker.allowance)
            {
                (from, tracker.has_gone_back) = (self.last.start, true);
            } else {
                let nesting = tracker.nesting.since(lost.unwrap_or(from));
                let Some(better) = skipper.choose(self.source, from, nesting, &mut tracker.allowance) else {
                    self.stack.pop(1);
                    return Ok(Attempt::Futile);
                };
                course = better;
            }
            tracker.nesting.abandon(lost.unwrap_or(from));
            tracker.nesting.mode = skipper.home();
        }
        let Skipped { span: skipped, fitting: Some((_, next)), .. } =
            skipper.skip(self.source, from, course, usize::MAX)
        else {
            return Ok(Attempt::InputEnded);
        };
        tracker.lost = None;
        self.last = match (lost, skipped) {
            (Some(start), _) => Span { start, end: skipped.map_or(from, |skipped| skipped.end) },
            (None, _) => skipped.unwrap_or(Span::empty(next.start)),
        };
        self.source.reread(self.last.end);
        self.stack.note_start(Some(self.last.start));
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
        Ok(Attempt::Shifted)
    }
}
