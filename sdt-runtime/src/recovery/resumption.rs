//! Pops the stack until `error` can be shifted, then skips tokens until one fits.
//!
//! Invariant: recovery ends, because each round starts later in the input than the one before, or lower in the stack.
//! The one exception is made once, for a mode that is still open at the end of the input.

use super::skipping::{Course, Skipped, Skipper, Trials};
use super::tracker::Tracker;
use crate::api::error::Error;
use crate::api::span::Span;
use crate::parser::sink::Sink;
use crate::parser::trial::{Outcome, try_token};
use crate::parser::{Driver, LrMachine, Next, Stop};
use crate::source::Rewindable;
use crate::table::Action;
use crate::values::index::{State, Terminal};
use crate::values::machine::Fault;
use alloc::vec::Vec;

/// What has come of a recovery point.
enum Attempt {
    Shifted,
    /// No token fits it, so one further out may do.
    Futile,
    InputEnded,
}

/// Parses to the end if it can. `run` moves the parser from one recovery to the next. The error that it could not get
/// past is returned, and the others are in `errors`.
#[inline(always)]
pub(crate) fn recover<M: LrMachine, S: Rewindable<M>, K: Sink<M>>(
    driver: Driver<'_, M, S, K>,
    errors: &mut Vec<Error<M::Error>>,
    mut run: impl FnMut(&mut Driver<'_, M, S, Tracker<'_, K>>, &mut Vec<Error<M::Error>>) -> Result<(), Stop<M::Error>>,
) -> Result<(), Error<M::Error>> {
    let tracker = &mut Tracker::new(driver.sink);
    let mut driver = Driver::new(driver.machine, driver.source, tracker, driver.stack);
    let mut trials = Trials::new();
    // The height of the stack where the last recovery stopped popping, and how far its error had come.
    let (mut landing, mut reached) = (usize::MAX, 0);
    let mut outcome = run(&mut driver, errors);
    while let Err(stop) = outcome {
        let is_fatal = matches!(stop, Stop::TooDeep) || (stop.unexpected().is_some() && driver.source.is_at_cursor());
        let mut is_intact = stop.unexpected().is_some();
        let is_at_end = stop.unexpected() == Some(Terminal::END);
        if is_intact {
            driver.sink.nesting.mode = M::TABLE.mode(driver.stack.reader());
        }
        let is_gone = matches!(&stop, Stop::Fault(fault) if matches!(**fault, Fault::Gone));
        // The last recovery point was of no use if it lacks a value or led nowhere.
        let mut ceiling = if is_gone || !driver.sink.has_advanced { landing } else { usize::MAX };
        // Skipping asks no condition. If one turns down the token that it has stopped at, it goes on past that.
        let is_refused = ceiling != usize::MAX && stop.unexpected().is_some_and(|found| driver.has_refused(found));
        let mut refused = (is_refused && !is_at_end).then_some(driver.span);
        if refused.is_some() {
            ceiling = landing + 1;
        }
        // A missing value is only a sequel of the error before it.
        if !(is_gone || is_refused) || errors.is_empty() {
            let mut error = driver.explain(stop);
            // The action of an `error` production fails after the error that it was run for.
            reached = error.0.reached.max(reached);
            error.0.reached = reached;
            // Read in another context, the text before a bad token can turn out to fit `error`. The user's lexer may
            // give many tokens one span.
            let is_repeat = driver.source.bytes(Span::default()).is_some()
                && errors.last().is_some_and(|last| (last.kind(), last.span()) == (error.kind(), error.span()));
            errors.extend((!(is_repeat && is_intact)).then_some(error));
        }
        outcome = loop {
            if is_fatal || !driver.pop_to_recovery_point(ceiling, is_intact) {
                return Err(errors.pop().expect("an error was just pushed"));
            }
            debug_assert!(driver.stack.height < ceiling);
            landing = driver.stack.height;
            match driver.shift_error(is_at_end, refused.take(), &mut trials) {
                Ok(Attempt::Shifted) => break run(&mut driver, errors),
                Ok(Attempt::Futile) => (ceiling, is_intact) = (landing, false),
                Ok(Attempt::InputEnded) => return Err(errors.pop().expect("an error was just pushed")),
                Err(stop) => break Err(stop),
            }
        };
    }
    Ok(())
}

impl<M: LrMachine, S: Rewindable<M>, K: Sink<M>> Driver<'_, M, S, Tracker<'_, K>> {
    /// Whether a condition has turned down the token read last.
    fn has_refused(&mut self, found: Terminal) -> bool {
        M::TABLE.has_tests() && self.stack.at_checkpoint(|stack| stack.viable(M::TABLE, found))
    }

    /// Pops until `error` can come next at a height below `ceiling`. If the symbols on top are
    /// intact, a phrase that they complete is kept.
    fn pop_to_recovery_point(&mut self, ceiling: usize, is_intact: bool) -> bool {
        self.sink.has_advanced = false;
        if is_intact && self.stack.height < ceiling && self.stack.viable(M::TABLE, Terminal::ERROR) {
            return true;
        }
        // The parser must not go back into a block that the lexer has closed.
        let (mut popped, mut closed_blocks) = (None, 0);
        while self.stack.height >= ceiling
            || closed_blocks > 0
            || self.would_repeat(popped)
            || !self.is_at_recovery_point()
            || !self.sink.can_resume(self.stack.below(), self.stack.top)
        {
            if self.stack.height == 0 {
                return false;
            }
            let symbol = M::TABLE.symbol(self.stack.top);
            self.sink.lose(self.stack.height);
            self.sink.discard(self.machine, symbol);
            closed_blocks += self.source.lines().map_or(0, |lines| lines.blocks_closed_by(symbol));
            (closed_blocks, popped) = (closed_blocks.max(0), Some(self.stack.top));
            self.stack.pop(1);
        }
        true
    }

    /// Whether `error` would be shifted with the symbols on the stack left as they are.
    fn is_at_recovery_point(&self) -> bool {
        let outcome = try_token(M::TABLE, &mut self.stack.trial(), Terminal::ERROR, |stack, production| {
            production.length() <= stack.own.len() && !stack.is_endless(M::TABLE)
        });
        outcome == Outcome::Shifted
    }

    /// Whether going on from here would first make the marker that was just `popped` again, and so
    /// run its action twice. Nor is a list or one of its elements counted twice.
    fn would_repeat(&self, popped: Option<State>) -> bool {
        M::TABLE.forced_test(self.stack.top).is_some()
            || matches!(M::TABLE.action(self.stack.top, Terminal::ERROR), Action::Reduce(production)
            if production.length() == 0
                && popped == Some(M::TABLE.goto(self.stack.top, M::TABLE.head(production.reduction()))))
    }

    /// Shifts `error` over the tokens that cannot follow it, and in any case over the one at `refused`.
    fn shift_error(
        &mut self,
        is_at_end: bool,
        refused: Option<Span>,
        trials: &mut Trials,
    ) -> Result<Attempt, Stop<M::Error>> {
        self.hold(Terminal::ERROR);
        // A condition may forbid it.
        let Next::Shift(target) = self.reduce_all()? else { return Ok(Attempt::Futile) };
        self.stack.push(true)?;
        self.stack.top = target;
        let found = self.skip_to_fitting_token(is_at_end, refused, trials);
        self.stack.pop(1);
        let span = match found {
            Ok(span) => span,
            Err(attempt) => return Ok(attempt),
        };
        self.sink.lost = None;
        self.source.reread(span.end);
        self.insert(Terminal::ERROR, span, target)?;
        Ok(Attempt::Shifted)
    }

    /// `error` is on top of the stack. Gives its span.
    fn skip_to_fitting_token(
        &mut self,
        is_at_end: bool,
        refused: Option<Span>,
        trials: &mut Trials,
    ) -> Result<Span, Attempt> {
        let tracker = &mut *self.sink;
        let lost = self.source.lines().map_or(tracker.lost, |lines| lines.abandon(tracker.lost));
        let mut skipper = Skipper::new(self.machine, self.stack.copy(), refused);
        let (mut from, mut course) = (self.last.end, Course::Plain);
        // The last token of a string that is never closed has taken all that followed.
        let is_unclosed = is_at_end && tracker.nesting.mode != skipper.home() && !trials.has_gone_back;
        if is_unclosed
            && lost.is_some_and(|lost| lost < self.last.start)
            && skipper.is_promising(self.source, self.last.start, trials)
        {
            from = self.last.start;
            trials.go_back();
        } else {
            let nesting = tracker.nesting.since(lost.unwrap_or(from));
            course = skipper.choose(self.source, from, nesting, trials).ok_or(Attempt::Futile)?;
        }
        tracker.nesting.abandon(lost.unwrap_or(from));
        tracker.nesting.mode = skipper.home();
        let Skipped { span: skipped, fitting, .. } =
            skipper
                .skip(self.source, from, course, usize::MAX, |terminal, span| Sink::<M>::skip(tracker, terminal, span));
        let (_, next) = fitting.ok_or(Attempt::InputEnded)?;
        Ok(match lost {
            Some(start) => Span { start, end: skipped.map_or(from, |skipped| skipped.end) },
            None => skipped.unwrap_or(Span::empty(next.start)),
        })
    }
}
