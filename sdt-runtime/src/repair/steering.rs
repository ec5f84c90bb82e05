//! Steers the parser through the input, and makes an edit wherever a token would not fit.
//!
//! A table with merged states may reduce on a token that then turns out wrong, and an action cannot be undone. So the
//! parser gets no token before it is known to fit: from parsing ahead, or else by a trial on the stack. The one
//! exception is a token that may fit once its guard is asked again.

use super::budget::Budget;
use super::configurations::{SearchSpace, delete};
use super::edit::Edit;
use super::furthest_error::FurthestError;
use super::guide::RepairMachine;
use super::listener::{Listener, Overheard};
use super::moves::Inserted;
use super::parse_ahead::{Course, GuardedToken, look};
use super::sequence::RepairSequence;
use super::spelling::Speller;
use super::survey::{Style, Survey};
use super::until_failure::UntilFailure;
use super::weights::{BACK_UP, LOOK_BACK, MAX_NESTING, MIN_AHEAD, RECOVERY_DEPTH};
use super::wording::{Deleted, Insertions};
use crate::api::error::{Error, ErrorKind};
use crate::parser::sink::Sink;
use crate::parser::{Driver, Next, Stop, report};
use crate::recovery::recover;
use crate::source::{Rewindable, explore};
use crate::table::Action;
use crate::values::index::{State, Terminal};
use alloc::vec::Vec;

pub(super) struct Repairing<E> {
    pub budget: Budget,
    furthest: FurthestError,
    /// Where the last deleted token ends.
    deleted_to: usize,
    /// Where the last fix ends, and where the one before it does.
    fixed_to: usize,
    floor: usize,
    /// What the last fix has deleted, while nothing has been shifted since. More may have to follow it.
    pub skipping: Option<Deleted>,
    /// How many tokens after the last edit are known to fit.
    clearance: usize,
    /// The error that the parser stands at, if it has been worded already.
    refusal: Option<Error<E>>,
    /// Whether conditions have turned down all of the last fix, so that its error may get another.
    lacks_fix: bool,
    speller: Speller,
    pub style: Style,
    /// That of the error which the parser is coming to.
    pub survey: Option<Survey>,
}

/// What is known about an error before the parser comes to it.
enum Forecast {
    Error {
        sequence: Option<RepairSequence>,
        /// The height of the stack below which nothing changes on the way there.
        untouched: usize,
    },
    /// There may be none, so this many tokens are taken as they come.
    Unsure(usize),
}

/// Parses to the end if it can. The error that leaves it without a value is returned, and the others are in `errors`.
pub(crate) fn repair<M: RepairMachine, S: Rewindable<M>, K: Sink<M>>(
    driver: Driver<'_, M, S, K>,
    listener: &mut impl Listener,
    errors: &mut Vec<Error<M::Error>>,
) -> Result<(), Error<M::Error>> {
    let mut repairing = Repairing::new();
    driver.source.keep_broken_tokens_whole();
    if const { M::TABLE.recovers } {
        let sink = &mut Overheard { sink: driver.sink, listener };
        let outcome =
            recover(Driver::new(driver.machine, driver.source, sink, driver.stack), errors, |driver, errors| {
                repairing.steer(driver, errors).inspect_err(|_| {
                    // Recovery reads on from the last token, and should not meet the deleted ones again.
                    driver.last.end = driver.last.end.max(repairing.deleted_to);
                    (repairing.skipping, repairing.lacks_fix) = (None, false);
                })
            });
        return outcome.map(|()| listener.accept());
    }
    // Without the actions, a guard that depends on them would make errors of sound input.
    let is_strict = M::GUIDE.varying_modes.contains(&true) && !S::ENDS_AT_CURSOR;
    let sink =
        &mut Overheard { sink: &mut UntilFailure { sink: Some(driver.sink), failure: None, is_strict }, listener };
    let mut driver = Driver::new(driver.machine, driver.source, sink, driver.stack);
    let outcome = repairing.steer(&mut driver, errors).map_err(|stop| driver.explain(stop));
    let outcome = outcome.map(|()| driver.sink.listener.accept());
    let Some(fault) = driver.sink.sink.failure.take() else { return outcome };
    errors.extend(outcome.err());
    Err(report::fault(driver.source, *fault))
}

impl<E> Repairing<E> {
    fn new() -> Self {
        Self {
            budget: Budget::default(),
            furthest: FurthestError::default(),
            deleted_to: 0,
            fixed_to: 0,
            floor: 0,
            skipping: None,
            clearance: 0,
            refusal: None,
            lacks_fix: false,
            speller: Speller::default(),
            style: Style::default(),
            survey: None,
        }
    }

    #[inline(never)]
    fn steer<M: RepairMachine<Error = E>, S: Rewindable<M>, K: Sink<M>>(
        &mut self,
        driver: &mut Driver<'_, M, S, K>,
        errors: &mut Vec<Error<M::Error>>,
    ) -> Result<(), Stop<M::Error>> {
        let mut ahead = MIN_AHEAD;
        self.survey = None;
        driver.hold(Terminal::UNDECIDED);
        driver.reduce_all()?;
        loop {
            let mut guarded = Vec::new();
            let course = match core::mem::take(&mut self.clearance) {
                0 => look(driver.machine, driver.source, &driver.stack, &mut ahead, &mut self.budget, &mut guarded),
                count if M::GUARDS_VARY => Course::Unknown(count),
                count => Course::Clear(count),
            };
            let (count, mut is_known) = match course {
                Course::Clear(count) => (count, true),
                Course::Unknown(count) => (count, false),
                Course::Error { distance, untouched } if self.close_early(driver, distance, untouched, errors)? => {
                    continue;
                }
                // These are too far before the error to be edited.
                Course::Error { distance, .. } if distance > LOOK_BACK => (distance - LOOK_BACK, true),
                Course::Error { distance, .. } => (self.mend(driver, distance, M::GUARDS_VARY, errors)?, false),
            };
            let mut guarded = guarded.into_iter().peekable();
            for index in 0..count {
                let next = driver.take_next(is_known, &mut self.refusal)?;
                if M::GUARDS_VARY
                    && let Some(foreseen) = guarded.next_if(|token| token.index == index)
                {
                    is_known &= matches!(next, Next::Shift(target) if foreseen == GuardedToken { index, span: driver.last, target });
                }
                match next {
                    Next::Accept => return Ok(()),
                    Next::Shift(_) | Next::Step | Next::Read => self.skipping = None,
                    Next::Reject => {
                        self.mend(driver, 0, false, errors)?;
                        break;
                    }
                }
            }
        }
    }

    /// Gets past the error that comes after `distance` more tokens, or else stops at it. If the error turns out
    /// unsure, this gives how many tokens to take first. That can be if a guard `was_asked_early`.
    #[cold]
    fn mend<M: RepairMachine<Error = E>, S: Rewindable<M>, K: Sink<M>>(
        &mut self,
        driver: &mut Driver<'_, M, S, K>,
        distance: usize,
        was_asked_early: bool,
        errors: &mut Vec<Error<M::Error>>,
    ) -> Result<usize, Stop<M::Error>> {
        let forecast = self.forecast(driver, distance, was_asked_early);
        let (refusal, is_retry) = (self.refusal.take(), self.lacks_fix && self.furthest.is_stalled());
        // If the conditions let no token in, no edit of what follows can help.
        let forecast = match &refusal {
            Some(error) if error.expected().is_empty() => Forecast::Error { sequence: None, untouched: 0 },
            _ => forecast,
        };
        let (sequence, untouched) = match forecast {
            Forecast::Error { sequence: Some(sequence), untouched } => (sequence, untouched),
            Forecast::Error { sequence: None, .. } => {
                driver.keep(distance)?;
                let (start, found) = (driver.source.offset(), driver.read_next());
                if !(was_asked_early && driver.fits()) {
                    let error = errors.pop_if(|_| is_retry).or(refusal);
                    return Err(error.map_or(Stop::Unexpected(found), |error| Stop::Refused(found, error)));
                }
                driver.source.reread(start);
                return Ok(1);
            }
            Forecast::Unsure(count) => return Ok(count),
        };
        let deletes_the_error = sequence.kept + sequence.deleted > distance;
        let continues_last_fix = distance == 0 || (sequence.kept == 0 && deletes_the_error);
        let skipped = self.skipping.take().filter(|_| continues_last_fix);

        // The elements that are missing at one place make one error.
        let earlier = core::mem::take(&mut self.furthest.inserted);
        let earlier = if sequence.kept == 0 && !sequence.inserted.is_empty() { earlier } else { Insertions::default() };
        let is_new = skipped.is_none() && !is_retry && earlier.terminals.is_empty();
        let error = is_new.then(|| refusal.unwrap_or_else(|| driver.foresee(distance, untouched)));
        // A parse that is too deep before the error ends there, though a fix might make it shallower.
        if error.as_ref().is_some_and(|error| error.kind() == ErrorKind::TooDeep) {
            return Ok(distance);
        } else if !driver.keep(sequence.kept)? {
            return Ok(1);
        }
        errors.extend(error);
        let distance_to_own_error = if skipped.is_some() { 0 } else { distance };
        let mut edit = Edit::new(skipped.unwrap_or_default(), earlier);
        self.apply(driver, &mut edit, &sequence, distance_to_own_error, errors.last_mut())?;
        let Edit { deleted, inserted, .. } = edit;
        let (is_in_list, only_deletes) =
            (self.furthest.elements > 0 && deleted.is_empty(), inserted.terminals.is_empty());
        self.skipping = (only_deletes && deletes_the_error).then_some(deleted);
        if is_in_list {
            self.furthest.inserted = inserted;
        }
        Ok(0)
    }

    /// Deletes and inserts what `sequence` says, adds that to `edit`, and gives `error` the fix.
    pub fn apply<M: RepairMachine<Error = E>, S: Rewindable<M>, K: Sink<M>>(
        &mut self,
        driver: &mut Driver<'_, M, S, K>,
        edit: &mut Edit,
        sequence: &RepairSequence,
        distance: usize,
        error: Option<&mut Error<E>>,
    ) -> Result<(), Stop<E>> {
        let earlier = edit.inserted.terminals.len();
        let is_new = earlier == 0 && edit.deleted.is_empty();
        for _ in 0..sequence.deleted {
            let terminal = driver.read_next();
            if let Some(end) = sequence.cut.filter(|&end| end > driver.span.start) {
                driver.source.cut(end);
                driver.span.end = end;
            }
            edit.deleted.add(terminal, driver.source);
            driver.sink.skip(sequence.cut.map_or(terminal, |_| Terminal::INVALID), driver.span);
            delete(driver.source, terminal);
            self.deleted_to = driver.span.end.max(self.deleted_to);
        }
        if is_new {
            self.floor = self.fixed_to;
        }
        edit.place(driver, sequence, distance, self.deleted_to, self.floor);
        self.fixed_to = edit.span.end;
        if is_new {
            self.speller.mode = M::TABLE.mode(driver.stack.top);
            self.speller.begin(driver.source, edit.span.start, driver.last, driver.last_mode);
        }
        let outcome = self.insert(driver, &sequence.inserted, edit.span.start);
        // A fix says what has been done. If code has failed on it, that is all of it.
        let count = *outcome.as_ref().unwrap_or(&sequence.inserted.len());
        edit.inserted.truncate(earlier + count);
        self.clearance = if outcome.is_ok() && count == sequence.inserted.len() { sequence.clearance } else { 0 };
        self.lacks_fix = earlier + count == 0 && edit.deleted.is_empty();
        if let Some(error) = error {
            error.0.fix = (!self.lacks_fix).then(|| edit.fix(driver.source, &mut self.speller));
        }
        outcome.map(drop)
    }

    /// Gives how many of `terminals` the parser has taken.
    fn insert<M: RepairMachine<Error = E>, S: Rewindable<M>, K: Sink<M>>(
        &mut self,
        driver: &mut Driver<'_, M, S, K>,
        terminals: &[Terminal],
        at: usize,
    ) -> Result<usize, Stop<E>> {
        for (count, &terminal) in terminals.iter().enumerate() {
            match driver.insert_at(terminal, at)? {
                Inserted::Token => {}
                Inserted::StartOfElement => self.furthest.elements += 1,
                Inserted::Refused => {
                    self.furthest.refused.push(terminal);
                    return Ok(count);
                }
            }
        }
        Ok(terminals.len())
    }

    fn forecast<M: RepairMachine<Error = E>, S: Rewindable<M>, K: Sink<M>>(
        &mut self,
        driver: &mut Driver<'_, M, S, K>,
        distance: usize,
        was_asked_early: bool,
    ) -> Forecast {
        if driver.source.lines().is_some_and(|lines| lines.depth() > MAX_NESTING) && self.budget.reading.is_spent() {
            return Forecast::Error { sequence: None, untouched: 0 };
        }
        let survey = match self.survey.take() {
            None if distance == 0 && self.budget.reading.has_plenty() => self.survey(driver, 0, driver.stack.height),
            survey => survey.unwrap_or_default(),
        };
        let (machine, stack) = (&mut *driver.machine, &driver.stack);
        let (below, top) = (stack.below(), stack.top);
        let forecast = explore(driver.source, |source| {
            let (mut space, start) = SearchSpace::new(machine, source, &mut self.budget, below, top);
            let trail = space.trail(start, distance)?;
            let (untouched, offset) = (space.cactus.untouched, space.offset(trail[distance]));
            if was_asked_early && let Some(index) = space.doubtful_token(start, distance) {
                space.grant(0);
                return Some(Forecast::Unsure(index + 1));
            }
            self.furthest.meet(offset, distance == 0 && self.skipping.is_some());
            let is_at_end = M::TABLE.has_tests() && space.peek(trail[distance])?.terminal == Terminal::END;
            let may_insert = self.furthest.may_insert(M::TABLE, stack, is_at_end);
            space.refused = &self.furthest.refused;
            if let Some(sequence) = may_insert.then(|| space.end_endless(&trail)).flatten() {
                space.grant(0);
                return Some(Forecast::Error { sequence: Some(sequence), untouched });
            }
            let far = distance.saturating_sub(BACK_UP);
            let (near, closers) = (&trail[far..], survey.closers.as_deref());
            let sequence = may_insert.then(|| space.search(near, closers).or_else(|| space.fall_back(near)));
            let sequence = sequence.flatten().or_else(|| (!can_recover::<M>(below, top)).then(|| space.skip(near))?);
            let sequence = sequence
                .map(|sequence| RepairSequence { kept: far + sequence.kept, ..sequence })
                .map(|sequence| if may_insert { space.or_finish_line(&trail, sequence) } else { sequence });
            space.grant(0);
            Some(Forecast::Error { sequence, untouched })
        });
        // The budget does not reach to the error.
        forecast.unwrap_or(Forecast::Unsure(1))
    }
}

/// Whether an `error` production is open, which knows better than we do how far to skip.
fn can_recover<M: RepairMachine>(below: &[State], top: State) -> bool {
    let has_move = |state: State| {
        !M::TABLE.needs_no_token(state) && !matches!(M::TABLE.action(state, Terminal::ERROR), Action::Reject)
    };
    M::TABLE.recovers && below.iter().copied().chain([top]).rev().take(RECOVERY_DEPTH).any(has_move)
}
