//! Steers the parser through the input, and makes an edit wherever a token would not fit.
//!
//! A table with merged states may reduce on a token that then turns out wrong, and an action cannot be undone. So the
//! parser gets no token before it is known to fit: from the scout, or else by a trial on the stack.

use super::budget::Budget;
use super::edit::Edit;
use super::muting::Muting;
use super::sandbox::Sandbox;
use super::scout::{Outlook, STEPS_PER_TOKEN, Scout};
use super::wording::{Deleted, describe};
use crate::api::error::Error;
use crate::evaluators::lr::driver::{Driver, LrMachine, Stop};
use crate::evaluators::lr::recovery::{Pilot, recover};
use crate::evaluators::lr::stack::Memory;
use crate::evaluators::lr::table::Action;
use crate::evaluators::report;
use crate::evaluators::sink::Sink;
use crate::source::Editable;
use crate::values::index::{State, Terminal};
use alloc::{vec, vec::Vec};

/// After so many errors at one place, only deleting is tried. A guard may undo what the search has counted on.
const MAX_STALLS: usize = 3;
/// Inside more `brackets` and blocks than this, each try costs too much to go on once the budget is spent.
const MAX_NESTING: usize = 256;
/// How far down the stack is searched for an `error` production.
const RECOVERY_DEPTH: usize = 256;

#[derive(Default)]
struct Repairing {
    budget: Budget,
    /// The offset of the furthest error so far, and how many more have got no further.
    furthest_error: Option<usize>,
    stalls: usize,
    /// Where the last deleted token ends.
    deleted_to: usize,
    /// What the last fix has deleted, while nothing has been shifted since. More may have to follow it.
    skipping: Option<Deleted>,
    /// How many tokens after the last edit are known to fit.
    clearance: usize,
}

/// What is known about an error before the parser comes to it.
struct Forecast {
    edit: Option<Edit>,
    /// The height of the stack below which nothing changes on the way there.
    untouched: usize,
}

/// Parses to the end if it can. The error that leaves it without a value is returned, and the others are in `errors`.
pub(crate) fn repair<M: LrMachine, S: Editable<M>, K: Sink<M>>(
    machine: &mut M,
    source: &mut S,
    sink: &mut K,
    start: State,
    memory: &mut Memory,
    errors: &mut Vec<Error<M::Error>>,
) -> Result<(), Error<M::Error>> {
    if const { M::TABLE.recovers } {
        return recover(machine, source, sink, start, memory, errors, Repairing::default());
    }
    // Without the actions, a guard that depends on them would make errors of sound input.
    let muting = &mut Muting { sink: Some(sink), failure: None, is_strict: M::GUIDE.lexing_varies };
    let mut driver = Driver::new(machine, source, muting, start, memory);
    let outcome = Repairing::default().run(&mut driver, errors);
    let outcome = outcome.map_err(|stop| Driver::<M, S, K>::explain(driver.source, driver.stack.copy(), stop));
    let Some(fault) = muting.failure.take() else { return outcome };
    errors.extend(outcome.err());
    Err(report::fault(source, *fault))
}

impl<M: LrMachine, S: Editable<M>> Pilot<M, S> for Repairing {
    #[inline(never)]
    fn run<K: Sink<M>>(
        &mut self,
        driver: &mut Driver<'_, M, S, K>,
        errors: &mut Vec<Error<M::Error>>,
    ) -> Result<(), Stop<M::Error>> {
        self.steer(driver, errors).inspect_err(|_| {
            // Recovery reads on from the last token, and should not meet the deleted ones again.
            driver.last.end = driver.last.end.max(self.deleted_to);
            self.skipping = None;
        })
    }
}

impl Repairing {
    fn steer<M: LrMachine, S: Editable<M>, K: Sink<M>>(
        &mut self,
        driver: &mut Driver<'_, M, S, K>,
        errors: &mut Vec<Error<M::Error>>,
    ) -> Result<(), Stop<M::Error>> {
        let mut scout = Scout::new();
        driver.settle()?;
        loop {
            let outlook = match core::mem::take(&mut self.clearance) {
                0 => scout.look(driver.machine, driver.source, &driver.stack, &mut self.budget),
                count => Outlook::Clear(count),
            };
            let (count, is_known) = match outlook {
                Outlook::Clear(count) | Outlook::Approach(count) => (count, true),
                Outlook::Unknown(count) => (count, false),
                Outlook::Error(count) => {
                    self.mend(driver, count, errors)?;
                    continue;
                }
            };
            for _ in 0..count {
                let (offset, terminal) = (driver.source.offset(), driver.read_edited());
                let fits = is_known || driver.stack.viable(M::TABLE, terminal);
                match if fits { driver.consume()? } else { Action::Reject } {
                    Action::Accept => return Ok(()),
                    Action::Shift(_) | Action::Reduce(_) => self.skipping = None,
                    Action::Reject => {
                        driver.source.unread(offset);
                        self.mend(driver, 0, errors)?;
                        break;
                    }
                }
            }
        }
    }

    /// Gets past the error that comes after `distance` more tokens, or else stops at it.
    #[cold]
    fn mend<M: LrMachine, S: Editable<M>, K: Sink<M>>(
        &mut self,
        driver: &mut Driver<'_, M, S, K>,
        distance: usize,
        errors: &mut Vec<Error<M::Error>>,
    ) -> Result<(), Stop<M::Error>> {
        let Some(Forecast { edit, untouched }) = self.forecast(driver, distance) else {
            self.skipping = None;
            return driver.keep(1);
        };
        let Some(edit) = edit else {
            driver.keep(distance)?;
            return Err(Stop::Unexpected(driver.read_edited()));
        };
        let deletes_the_error = edit.kept + edit.deleted > distance;
        let continues_last_fix = distance == 0 || (edit.kept == 0 && deletes_the_error);
        let skipped = self.skipping.take().filter(|_| continues_last_fix);
        let error = skipped.is_none().then(|| driver.foresee(distance, untouched));
        driver.keep(edit.kept)?;
        let distance_to_own_error = if skipped.is_some() { 0 } else { distance };
        let mut deleted = skipped.unwrap_or_default();
        for _ in 0..edit.deleted {
            let terminal = driver.read_edited();
            deleted.add::<M>(terminal, driver.span, driver.source.is_misaligned());
            driver.source.delete(terminal);
            self.deleted_to = driver.span.end;
        }
        let fix = describe(driver, &edit, &deleted, distance_to_own_error);
        let at = fix.span.start;
        errors.extend(error);
        if let Some(error) = errors.last_mut() {
            error.0.fix = Some(fix);
        }
        self.skipping = (edit.inserted.is_empty() && deletes_the_error).then_some(deleted);
        edit.inserted.iter().try_for_each(|&terminal| driver.insert(terminal, at))?;
        self.clearance = edit.clearance;
        Ok(())
    }

    /// `None` if the budget does not reach to the error.
    fn forecast<M: LrMachine, S: Editable<M>, K: Sink<M>>(
        &mut self,
        driver: &mut Driver<'_, M, S, K>,
        distance: usize,
    ) -> Option<Forecast> {
        if driver.source.cursor_cost() > MAX_NESTING && !self.budget.may_read() {
            return Some(Forecast { edit: None, untouched: 0 });
        }
        let (machine, below, top) = (&mut *driver.machine, driver.stack.below(true), driver.stack.top);
        driver.source.explore(&mut 0, |source| {
            let (mut sandbox, start) = Sandbox::new(machine, source, &mut self.budget, below, top);
            sandbox.grant(distance * STEPS_PER_TOKEN);
            let mut trail = vec![start];
            for index in 0..distance {
                trail.push(sandbox.shift(trail[index]).shifted()?);
            }
            sandbox.peek(trail[distance])?;
            let (untouched, offset) = (sandbox.branches.untouched, Some(sandbox.offset(trail[distance])));
            self.stalls = if offset > self.furthest_error { 0 } else { self.stalls + 1 };
            self.furthest_error = self.furthest_error.max(offset);
            let edit = (self.stalls < MAX_STALLS).then(|| sandbox.search(&trail).or_else(|| sandbox.fall_back(&trail)));
            let edit = edit.flatten().or_else(|| (!can_recover::<M>(below, top)).then(|| sandbox.skip(&trail))?);
            sandbox.grant(0);
            Some(Forecast { edit, untouched })
        })
    }
}

/// Whether an `error` production is open, which knows better than we do how far to skip.
fn can_recover<M: LrMachine>(below: &[State], top: State) -> bool {
    let has_move = |state: State| {
        !M::TABLE.ignores_lookahead(state) && !matches!(M::TABLE.action(state, Terminal::ERROR), Action::Reject)
    };
    M::TABLE.recovers && below.iter().copied().chain([top]).rev().take(RECOVERY_DEPTH).any(has_move)
}
