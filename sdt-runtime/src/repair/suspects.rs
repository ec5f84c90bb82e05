//! Inserts closers where the indentation asks for them, which can be long before the error.

use super::configurations::SearchSpace;
use super::edit::Edit;
use super::guide::RepairMachine;
use super::parse_ahead::{Course, look};
use super::steering::Repairing;
use super::survey::{Survey, survey};
use super::weights::MIN_AHEAD;
use crate::api::error::{Error, ErrorKind, Opened};
use crate::parser::sink::Sink;
use crate::parser::{Driver, Stop};
use crate::source::{Rewindable, explore};
use alloc::vec::Vec;

impl<E> Repairing<E> {
    /// Surveys the tokens up to an error, once. If closers are missing among them, it goes on to there, and says so.
    #[cold]
    pub fn close_early<M: RepairMachine<Error = E>, S: Rewindable<M>, K: Sink<M>>(
        &mut self,
        driver: &mut Driver<'_, M, S, K>,
        mut distance: usize,
        mut untouched: usize,
        errors: &mut Vec<Error<E>>,
    ) -> Result<bool, Stop<E>> {
        if self.survey.is_some() || !self.budget.reading.has_plenty() {
            return Ok(false);
        }
        let Survey { suspects, closers, missing } = self.survey(driver, distance, untouched);
        self.survey = Some(Survey { closers, ..Survey::default() });
        let (machine, stack) = (&mut *driver.machine, &driver.stack);
        let found = explore(driver.source, |source| {
            let (mut space, start) = SearchSpace::new(machine, source, &mut self.budget, stack.below(), stack.top);
            let found = suspects.iter().find_map(|it| Some((space.close_at(start, it, distance, missing)?, it.opener)));
            space.grant(0);
            found
        });
        let Some((mut sequence, opener)) = found else { return Ok(false) };
        // Invariant: sound input gets no error. So the guards are asked again from there on, once the actions have run.
        if M::GUARDS_VARY {
            (self.survey, self.skipping) = (None, None);
            let kept = core::mem::take(&mut sequence.kept);
            if !driver.keep(kept)? {
                return Ok(true);
            }
            let course = look(
                driver.machine,
                driver.source,
                &driver.stack,
                &mut { MIN_AHEAD },
                &mut self.budget,
                &mut Vec::new(),
            );
            self.survey = Some(Survey::default());
            let Course::Error { distance: rest, untouched: height } = course else { return Ok(true) };
            (distance, untouched) = (rest, height);
            if self.is_doubtful(driver, distance) {
                return Ok(true);
            }
        }
        let mut error = driver.foresee(distance, untouched);
        self.survey = None;
        if error.kind() == ErrorKind::TooDeep || !driver.keep(sequence.kept)? {
            self.survey = Some(Survey::default());
            return Ok(true);
        }
        let closer = sequence.inserted.iter().find(|&&terminal| M::GUIDE.token(terminal).is_closer);
        let position = driver.source.position(opener.start);
        let opened = closer.map(|&closer| Opened { span: opener, position, closer: M::VOCABULARY.expected(closer) });
        error.0.opened = opened.or(error.0.opened);
        errors.push(error);
        self.skipping = None;
        self.apply(driver, &mut Edit::default(), &sequence, distance, errors.last_mut()).map(|()| true)
    }

    pub fn survey<M: RepairMachine<Error = E>, S: Rewindable<M>, K: Sink<M>>(
        &mut self,
        driver: &mut Driver<'_, M, S, K>,
        distance: usize,
        untouched: usize,
    ) -> Survey {
        self.budget
            .reading
            .charge(driver.stack.height - untouched + driver.source.lines().map_or(0, |lines| lines.depth()));
        driver.rehearse(untouched, |rehearsal| {
            let (from, survey) = (rehearsal.source.offset(), survey(rehearsal, distance, &mut self.style));
            self.budget.reading.charge_reading(from, rehearsal.source.reach());
            survey.unwrap_or_default()
        })
    }

    /// Whether other answers of the guards could avoid the error after `distance` tokens.
    fn is_doubtful<M: RepairMachine<Error = E>, S: Rewindable<M>, K: Sink<M>>(
        &mut self,
        driver: &mut Driver<'_, M, S, K>,
        distance: usize,
    ) -> bool {
        let (machine, stack) = (&mut *driver.machine, &driver.stack);
        explore(driver.source, |source| {
            let (mut space, start) = SearchSpace::new(machine, source, &mut self.budget, stack.below(), stack.top);
            let is_doubtful = space.doubtful_token(start, distance).is_some();
            space.grant(0);
            is_doubtful
        })
    }
}
