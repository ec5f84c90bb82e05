//! What the search moves: configurations, each a branch of the stack at its own place in the input.
//!
//! Which token comes next can depend on the branch, through modes, `contextual` and `brackets`. So a place keeps each
//! reading of it, with the answers that it rested on. Mostly there is one, and all branches share it.

use super::budget::Budget;
use super::cactus::{Branch, Cactus, Fed};
use super::guide::Insertion;
use super::guide::RepairMachine;
use super::parse_ahead::{Outlook, parse_ahead};
use super::weights::{BACK_UP, MAX_AHEAD, STEPS_PER_TOKEN};
use crate::api::span::Span;
use crate::source::Rewindable;
use crate::values::index::{Mode, State, Terminal};
use alloc::{vec, vec::Vec};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PlaceIndex(usize);

#[derive(Clone, Copy)]
struct ReadingIndex(usize);

/// A place in the input, between two tokens.
struct Place<C> {
    checkpoint: C,
    offset: usize,
    latest_reading: Option<ReadingIndex>,
}

struct Reading {
    mode: Mode,
    answers: Vec<(Terminal, bool)>,
    token: Token,
    earlier: Option<ReadingIndex>,
}

#[derive(Clone, Copy)]
pub(super) struct Token {
    pub terminal: Terminal,
    pub span: Span,
    /// Whether it could fit nowhere. It is then a mistake of its own, and says nothing of an earlier edit.
    is_hopeless: bool,
    is_cursor: bool,
    pub meant: Option<Terminal>,
    once_shifted: PlaceIndex,
    once_deleted: PlaceIndex,
}

/// A parser that is being tried: its stack, and its place in the input.
#[derive(Clone, Copy)]
pub(super) struct Configuration {
    pub branch: Branch,
    pub place: PlaceIndex,
    /// Whether a token that has been inserted on the way may make code fail.
    pub may_fail: bool,
}

/// A token that has been deleted, or several side by side that are none.
#[derive(Clone, Copy)]
pub(super) struct Deletion {
    pub terminal: Terminal,
    pub span: Span,
    pub count: usize,
    /// What an invalid token was meant to be, if that shows.
    pub meant: Option<Terminal>,
}

pub(super) struct SearchSpace<'a, M: RepairMachine, S: Rewindable<M>> {
    machine: &'a mut M,
    pub source: &'a mut S,
    pub budget: &'a mut Budget,
    pub cactus: Cactus<'a, M>,
    /// The fuel that the current stage was given.
    granted: usize,
    /// Whether a token up to the error is read in another mode than the main one.
    has_left_main_mode: bool,
    /// The one that the error is read in.
    pub home: Mode,
    /// The tokens that conditions have not let the parser insert here.
    pub refused: &'a [Terminal],
    places: Vec<Place<S::Checkpoint>>,
    readings: Vec<Reading>,
}

impl<'a, M: RepairMachine, S: Rewindable<M>> SearchSpace<'a, M, S> {
    /// `below` and `top` are the real stack, and `source` is being explored. Also gives the real parser's
    /// configuration.
    pub fn new(
        machine: &'a mut M,
        source: &'a mut S,
        budget: &'a mut Budget,
        below: &'a [State],
        top: State,
    ) -> (Self, Configuration) {
        let places = vec![Place { checkpoint: source.checkpoint(), offset: source.offset(), latest_reading: None }];
        let cactus = Cactus::new(below, 0);
        let start = Configuration { branch: cactus.trunk(top), place: PlaceIndex(0), may_fail: false };
        (
            Self {
                machine,
                source,
                budget,
                cactus,
                granted: 0,
                has_left_main_mode: false,
                home: Mode::MAIN,
                refused: &[],
                places,
                readings: Vec::new(),
            },
            start,
        )
    }

    /// The configuration before each token up to the error, which comes after `distance` of them. `None` if the budget
    /// does not reach that far.
    pub fn trail(&mut self, start: Configuration, distance: usize) -> Option<Vec<Configuration>> {
        self.grant(distance * STEPS_PER_TOKEN);
        let mut trail = vec![start];
        for index in 0..=distance {
            self.home = Cactus::<M>::mode(trail[index].branch);
            self.has_left_main_mode |= self.home != Mode::MAIN && index + BACK_UP >= distance;
            self.peek(trail[index])?;
            if index < distance {
                trail.push(self.shift(trail[index]).shifted()?);
            }
        }
        Some(trail)
    }

    /// Starts a stage with this much fuel.
    pub fn grant(&mut self, fuel: usize) {
        self.budget.steps_taken += self.granted - self.cactus.fuel;
        (self.granted, self.cactus.fuel) = (fuel, fuel);
    }

    /// Starts a stage with what the budget allows.
    pub fn refuel(&mut self) {
        self.grant(0);
        self.grant(self.budget.steps(self.places[0].offset, self.cactus.real_height(), M::NAMES.len()));
    }

    pub fn is_exhausted(&self) -> bool {
        self.cactus.fuel == 0
    }

    pub fn offset(&self, configuration: Configuration) -> usize {
        self.places[configuration.place.0].offset
    }

    pub fn are_at_one_place(&self, one: Configuration, other: Configuration) -> bool {
        one.place == other.place || self.places[one.place.0].checkpoint == self.places[other.place.0].checkpoint
    }

    /// The text of a token, as far as it is known.
    pub fn text(&self, terminal: Terminal, span: Span) -> &[u8] {
        M::GUIDE.token(terminal).spelling.or(self.source.bytes(span)).unwrap_or_default()
    }

    /// The place where the source now is.
    fn add_place(&mut self) -> PlaceIndex {
        self.budget.reading.charge(self.source.lines().map_or(0, |lines| lines.depth()));
        self.places.push(Place {
            checkpoint: self.source.checkpoint(),
            offset: self.source.offset(),
            latest_reading: None,
        });
        PlaceIndex(self.places.len() - 1)
    }

    /// The next token, unless the budget is spent.
    pub fn peek(&mut self, Configuration { branch, place, .. }: Configuration) -> Option<Token> {
        let (mode, cactus) = (Cactus::<M>::mode(branch), &mut self.cactus);
        let Place { checkpoint, offset, latest_reading } = &self.places[place.0];
        let (offset, earlier) = (*offset, *latest_reading);
        let mut next = earlier;
        while let Some(reading) = next.map(|index| &self.readings[index.0]) {
            if reading.mode == mode
                && reading.answers.iter().all(|&(it, answer)| cactus.is_viable(branch, it) == answer)
            {
                return Some(reading.token);
            }
            next = reading.earlier;
        }
        if !self.readings.is_empty() && self.budget.reading.is_spent() {
            return None;
        }
        self.source.restore(checkpoint);
        let mut answers = Vec::new();
        let terminal = self.source.next(self.machine, mode, |asked| {
            let answer = (asked, cactus.is_viable(branch, asked));
            answers.extend((!answers.contains(&answer)).then_some(answer));
            answer.1
        });
        self.budget.reading.charge_reading(offset, self.source.reach());
        self.budget.reading.charge(1);
        let (span, before) = (self.source.span(), self.source.lines().is_some().then(|| self.source.checkpoint()));
        let is_hopeless = match terminal {
            Terminal::END => false,
            // It may be no token only because of the edit: in another mode, for another block, or as a soft keyword.
            Terminal::INVALID => {
                mode == Mode::MAIN
                    && !self.has_left_main_mode
                    && !self.source.lines().is_some_and(|lines| lines.is_misaligned())
                    && answers.iter().all(|&(asked, is_viable)| is_viable || !M::GUIDE.token(asked).has_text)
            }
            _ => M::GUIDE.token(terminal).insertion == Insertion::Unused,
        };
        let (is_cursor, meant) =
            (self.source.is_at_cursor(), (terminal == Terminal::INVALID).then(|| self.source.meant()).flatten());
        delete(self.source, terminal);
        let once_deleted = self.add_place();
        let once_shifted = before.map_or(once_deleted, |before| {
            self.source.restore(&before);
            self.source.take(terminal, span);
            self.add_place()
        });
        let token = Token { terminal, span, is_hopeless, is_cursor, meant, once_shifted, once_deleted };
        self.places[place.0].latest_reading = Some(ReadingIndex(self.readings.len()));
        self.readings.push(Reading { mode, answers, token, earlier });
        Some(token)
    }

    /// What the next token could be in place of what its guards now say. `None` if a guard has had a say in a skip
    /// before it, so that there may be other tokens altogether.
    pub fn rivals(&mut self, Configuration { branch, place, .. }: Configuration) -> Option<Vec<Terminal>> {
        self.source.restore(&self.places[place.0].checkpoint);
        let (mode, mut rivals) = (Cactus::<M>::mode(branch), Vec::new());
        let found = self.source.next(self.machine, mode, |asked| self.cactus.is_viable(branch, asked));
        self.budget.reading.charge_reading(self.places[place.0].offset, self.source.reach());
        if let Some(from) = self.source.guarded_from() {
            (from >= self.source.span().start).then_some(())?;
            self.source.rival(|rival| {
                rivals.extend((rival != found).then_some(rival));
                false
            });
        }
        Some(rivals)
    }

    pub fn shift(&mut self, configuration: Configuration) -> Fed<Configuration> {
        let Some(token) = self.peek(configuration) else { return Fed::Rejected };
        if S::ENDS_AT_CURSOR && token.is_cursor {
            return Fed::Accepted;
        }
        match self.cactus.feed(configuration.branch, token.terminal) {
            // No error can be seen beyond this.
            Fed::Shifted(branch) if Self::enters_varying_mode(configuration.branch, branch) => Fed::Accepted,
            Fed::Shifted(branch) => Fed::Shifted(Configuration { branch, place: token.once_shifted, ..configuration }),
            Fed::Accepted => Fed::Accepted,
            Fed::Rejected => Fed::Rejected,
        }
    }

    pub fn insert(&mut self, configuration: Configuration, terminal: Terminal) -> Option<Configuration> {
        self.insert_before_others(configuration, terminal).filter(|&edited| self.can_read_on(configuration, edited))
    }

    /// False in a mode whose guards would have to see what the code of the tokens inserted since `before` does.
    pub fn can_read_on(&self, before: Configuration, edited: Configuration) -> bool {
        self.home != Mode::MAIN || !Self::enters_varying_mode(before.branch, edited.branch)
    }

    /// The caller asks [`Self::can_read_on`] after the last of them.
    pub fn insert_before_others(&mut self, configuration: Configuration, terminal: Terminal) -> Option<Configuration> {
        if M::TABLE.has_tests() && self.refused.contains(&terminal) {
            return None;
        }
        let branch = self.cactus.feed(configuration.branch, terminal).shifted()?;
        let may_fail = configuration.may_fail || M::GUIDE.may_fail_in(self.cactus.shifted);
        let configuration = Configuration { branch, may_fail, ..configuration };
        if !self
            .source
            .lines()
            .is_some_and(|lines| lines.heeds(&self.places[configuration.place.0].checkpoint, terminal))
        {
            return Some(configuration);
        } else if self.budget.reading.is_spent() {
            return None;
        }
        self.source.restore(&self.places[configuration.place.0].checkpoint);
        self.source.lines()?.insert(terminal);
        Some(Configuration { place: self.add_place(), ..configuration })
    }

    pub fn delete(&mut self, mut configuration: Configuration) -> Option<(Configuration, Deletion)> {
        let Token { terminal, span, once_deleted, meant, .. } =
            self.peek(configuration).filter(|it| it.terminal != Terminal::END)?;
        let mut deletion = Deletion { terminal, span, count: 1, meant };
        configuration.place = once_deleted;
        while terminal == Terminal::INVALID
            && self.cactus.fuel > 0
            && let Some(next) =
                self.peek(configuration).filter(|it| it.terminal == terminal && it.span.start == deletion.span.end)
        {
            (deletion.span.end, configuration.place) = (next.span.end, next.once_deleted);
            deletion.count += 1;
            self.cactus.burn();
        }
        Some((configuration, deletion))
    }

    /// Deletes the text from the next token up to the offset `end`.
    pub fn delete_to(&mut self, configuration: Configuration, end: usize) -> Configuration {
        self.source.restore(&self.places[configuration.place.0].checkpoint);
        let mode = Cactus::<M>::mode(configuration.branch);
        let terminal = self.source.next(self.machine, mode, |asked| self.cactus.is_viable(configuration.branch, asked));
        self.budget.reading.charge_reading(self.offset(configuration), self.source.reach());
        self.source.cut(end);
        delete(self.source, terminal);
        Configuration { place: self.add_place(), ..configuration }
    }

    fn enters_varying_mode(before: Branch, after: Branch) -> bool {
        M::GUIDE.varies_in(Cactus::<M>::mode(after)) && !M::GUIDE.varies_in(Cactus::<M>::mode(before))
    }

    /// Whether the input may be parsed to its end for each of a few fixes.
    pub fn can_look_far(&self) -> bool {
        S::CAN_READ_EARLY && !M::GUIDE.varies_in(Mode::MAIN) && self.budget.reading.has_plenty()
    }

    /// Parses on from `configuration`, and keeps none of the tokens.
    pub fn outlook(&mut self, configuration: Configuration) -> Outlook {
        self.parse_on(configuration, if self.can_look_far() { usize::MAX } else { MAX_AHEAD })
    }

    fn parse_on(&mut self, configuration: Configuration, limit: usize) -> Outlook {
        self.source.restore(&self.places[configuration.place.0].checkpoint);
        let outlook =
            parse_ahead(self.machine, self.source, &mut self.cactus, configuration.branch, limit, &mut Vec::new());
        self.budget.reading.charge(outlook.work);
        self.budget.reading.charge_reading(self.offset(configuration), self.source.reach());
        outlook
    }

    /// The configuration after `count` tokens that fit, none of which is kept.
    pub fn advance(&mut self, configuration: Configuration, count: usize) -> Option<Configuration> {
        let Outlook { branch, count: fitted, .. } = self.parse_on(configuration, count);
        (fitted == count).then(|| Configuration { branch, place: self.add_place(), ..configuration })
    }

    pub fn is_hopeless(&mut self, configuration: Configuration) -> bool {
        self.peek(configuration).is_some_and(|token| token.is_hopeless)
    }
}

/// Drops `terminal`, the token read last, as if the input did not have it.
pub(super) fn delete<M: RepairMachine>(source: &mut impl Rewindable<M>, terminal: Terminal) {
    match source.lines() {
        Some(lines) => lines.delete(),
        None => _ = source.take(terminal, source.span()),
    }
}
