//! Where edits are tried: branches of the stack, each at its own place in the input.
//!
//! Which token comes next can depend on the branch, through modes, `contextual` and `brackets`. So a place keeps each
//! reading of it, with the answers that it rested on. Mostly there is one, and all branches share it.

use super::branches::{Branch, Branches, Outcome};
use super::budget::Budget;
use super::guide::Insertion;
use super::scout::{LONGEST_WAY, Outlook, walk};
use crate::evaluators::lr::driver::LrMachine;
use crate::source::Editable;
use crate::values::index::{Mode, State, Terminal};
use crate::values::span::Span;
use alloc::{vec, vec::Vec};

/// How many tokens must fit, from the error on, for an edit to count as a repair.
pub(super) const PROOF: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct SpotIndex(usize);

#[derive(Clone, Copy)]
struct ReadingIndex(usize);

/// A place between two tokens.
struct Spot<C> {
    cursor: C,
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
    once_shifted: SpotIndex,
    once_deleted: SpotIndex,
}

/// A parser that is being tried.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub branch: Branch,
    pub spot: SpotIndex,
}

/// A token that has been deleted, or several side by side that are none.
#[derive(Clone, Copy)]
pub(super) struct Deletion {
    pub terminal: Terminal,
    pub span: Span,
    pub count: usize,
}

pub(super) struct Sandbox<'a, M: LrMachine, S: Editable<M>> {
    machine: &'a mut M,
    source: &'a mut S,
    budget: &'a mut Budget,
    pub branches: Branches<'a, M>,
    /// The fuel that the current stage was given.
    granted: usize,
    spots: Vec<Spot<S::Cursor>>,
    readings: Vec<Reading>,
}

impl<'a, M: LrMachine, S: Editable<M>> Sandbox<'a, M, S> {
    /// `below` and `top` are the real stack, and `source` is being explored. Also gives the real parser's point.
    pub fn new(
        machine: &'a mut M,
        source: &'a mut S,
        budget: &'a mut Budget,
        below: &'a [State],
        top: State,
    ) -> (Self, Point) {
        let spots = vec![Spot { cursor: source.cursor(), offset: source.offset(), latest_reading: None }];
        let branches = Branches::new(below, 0);
        let start = Point { branch: branches.trunk(top), spot: SpotIndex(0) };
        (Self { machine, source, budget, branches, granted: 0, spots, readings: Vec::new() }, start)
    }

    /// Starts a stage with this much fuel.
    pub fn grant(&mut self, fuel: usize) {
        self.budget.steps_taken += self.granted - self.branches.fuel;
        (self.granted, self.branches.fuel) = (fuel, fuel);
    }

    /// Starts a stage with what the budget allows.
    pub fn refuel(&mut self) {
        self.grant(0);
        self.grant(self.budget.steps(self.spots[0].offset, self.branches.real_height(), M::NAMES.len()));
    }

    pub fn is_exhausted(&self) -> bool {
        self.branches.fuel == 0
    }

    pub fn offset(&self, point: Point) -> usize {
        self.spots[point.spot.0].offset
    }

    pub fn are_at_one_place(&self, one: Point, other: Point) -> bool {
        one.spot == other.spot || self.spots[one.spot.0].cursor == self.spots[other.spot.0].cursor
    }

    /// The text of a token, as far as it is known.
    pub fn text(&self, terminal: Terminal, span: Span) -> &[u8] {
        M::GUIDE.token(terminal).spelling.or(self.source.bytes(span)).unwrap_or_default()
    }

    /// The place where the source now is.
    fn add_spot(&mut self) -> SpotIndex {
        self.budget.note_reading(0, 0, self.source.cursor_cost());
        self.spots.push(Spot { cursor: self.source.cursor(), offset: self.source.offset(), latest_reading: None });
        SpotIndex(self.spots.len() - 1)
    }

    /// The next token, unless the budget is spent.
    pub fn peek(&mut self, Point { branch, spot }: Point) -> Option<Token> {
        let (mode, branches) = (Branches::<M>::mode(branch), &mut self.branches);
        let Spot { cursor, offset, latest_reading } = &self.spots[spot.0];
        let (offset, earlier) = (*offset, *latest_reading);
        let mut next = earlier;
        while let Some(reading) = next.map(|index| &self.readings[index.0]) {
            if reading.mode == mode
                && reading.answers.iter().all(|&(it, answer)| branches.is_viable(branch, it) == answer)
            {
                return Some(reading.token);
            }
            next = reading.earlier;
        }
        if !self.readings.is_empty() && !self.budget.may_read() {
            return None;
        }
        self.source.go_to(cursor);
        let mut answers = Vec::new();
        let terminal = self.source.read(self.machine, mode, |asked| {
            let answer = (asked, branches.is_viable(branch, asked));
            answers.extend((!answers.contains(&answer)).then_some(answer));
            answer.1
        });
        self.budget.note_reading(offset, self.source.reach(), 1);
        let (span, before) = (self.source.span(), S::HAS_LINES.then(|| self.source.cursor()));
        self.source.delete(terminal);
        let once_deleted = self.add_spot();
        let once_shifted = before.map_or(once_deleted, |before| {
            self.source.go_to(&before);
            self.source.take(terminal, span);
            self.add_spot()
        });
        let token = Token { terminal, span, once_shifted, once_deleted };
        self.spots[spot.0].latest_reading = Some(ReadingIndex(self.readings.len()));
        self.readings.push(Reading { mode, answers, token, earlier });
        Some(token)
    }

    pub fn shift(&mut self, point: Point) -> Outcome<Point> {
        let Some(token) = self.peek(point) else { return Outcome::Rejected };
        match self.branches.feed(point.branch, token.terminal) {
            Outcome::Shifted(branch) => Outcome::Shifted(Point { branch, spot: token.once_shifted }),
            Outcome::Accepted => Outcome::Accepted,
            Outcome::Rejected => Outcome::Rejected,
        }
    }

    pub fn insert(&mut self, point: Point, terminal: Terminal) -> Option<Point> {
        let point = Point { branch: self.branches.feed(point.branch, terminal).shifted()?, ..point };
        if !S::heeds(&self.spots[point.spot.0].cursor, terminal) {
            return Some(point);
        } else if !self.budget.may_read() {
            return None;
        }
        self.source.go_to(&self.spots[point.spot.0].cursor);
        self.source.insert(terminal);
        Some(Point { spot: self.add_spot(), ..point })
    }

    pub fn delete(&mut self, mut point: Point) -> Option<(Point, Deletion)> {
        let Token { terminal, span, once_deleted, .. } = self.peek(point).filter(|it| it.terminal != Terminal::END)?;
        let mut deletion = Deletion { terminal, span, count: 1 };
        point.spot = once_deleted;
        while terminal == Terminal::INVALID
            && self.branches.fuel > 0
            && let Some(next) =
                self.peek(point).filter(|it| it.terminal == terminal && it.span.start == deletion.span.end)
        {
            (deletion.span.end, point.spot) = (next.span.end, next.once_deleted);
            deletion.count += 1;
            self.branches.fuel = self.branches.fuel.saturating_sub(1);
        }
        Some((point, deletion))
    }

    /// How many tokens fit from `point` on, unless an error is in sight.
    pub fn clearance(&mut self, point: Point) -> Option<usize> {
        self.refuel();
        self.source.go_to(&self.spots[point.spot.0].cursor);
        let outlook = walk(self.machine, self.source, &mut self.branches, point.branch, LONGEST_WAY);
        self.budget.note_reading(self.offset(point), self.source.reach(), 0);
        if let Outlook::Clear(count) = outlook { Some(count) } else { None }
    }

    /// Shifts until `count` tokens from the offset `error` on have fitted, or the input is accepted.
    pub fn prove(&mut self, mut point: Point, error: usize, count: usize) -> Option<Point> {
        let mut fitted = 0;
        while fitted < count {
            let counts = self.offset(point) >= error;
            match self.shift(point) {
                Outcome::Shifted(next) => point = next,
                Outcome::Accepted => break,
                Outcome::Rejected => return (fitted > 0 && self.is_hopeless(point)).then_some(point),
            }
            fitted += usize::from(counts);
        }
        Some(point)
    }

    /// Whether the next token could fit nowhere. It is then a mistake of its own, and says nothing of an earlier edit.
    pub fn is_hopeless(&mut self, point: Point) -> bool {
        self.peek(point).is_some_and(|token| match token.terminal {
            Terminal::END => false,
            Terminal::INVALID => M::TABLE.modes.is_empty() && !S::CONTEXTUAL,
            terminal => M::GUIDE.token(terminal).insertion == Insertion::Unused,
        })
    }
}
