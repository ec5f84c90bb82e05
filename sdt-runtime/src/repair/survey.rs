//! Finds where the indentation says that a closer is missing. That can be long before the error:
//!
//! ```text
//! fn one() {
//!     if busy {
//!         wait();
//!     go();         no deeper than the `if`, so its block should have ended
//! }                 closes the `if`, but is in line with `fn one`, so that suspect is handed on
//! fn two() { }
//!                   the error: `fn one` is still open
//! ```
//!
//! A pair whose closer is in line with it has no suspect, however its lines lie. So `else` and labels do not count.

use super::cactus::Cactus;
use super::continuation::{continuation, missing};
use super::guide::RepairMachine;
use super::indentation::Indentation;
use super::weights::{MAX_CLOSERS, MAX_STEPS, MAX_SUSPECTS};
use crate::api::span::Span;
use crate::parser::sink::Sink;
use crate::parser::trial::Outcome;
use crate::parser::{Driver, Next, Stack};
use crate::source::Rewindable;
use crate::values::index::Terminal;
use crate::values::machine::shift_code;
use alloc::{collections::BTreeMap, vec::Vec};

/// The start of a line before which closers may be missing.
#[derive(Clone)]
pub(super) struct Suspect {
    /// How many tokens lie before it.
    pub kept: usize,
    pub opener: Span,
    /// The most that can be inserted there, without closing what the line is deep enough to be in.
    pub closers: Vec<Terminal>,
    /// Whether the pair has no line that is deeper than its opener's. Its writer may just not indent.
    is_weak: bool,
}

/// What is known of the tokens up to an error.
#[derive(Default)]
pub(super) struct Survey {
    /// The likeliest first.
    pub suspects: Vec<Suspect>,
    /// As for a suspect, if the error is at the start of a line.
    pub closers: Option<Vec<Terminal>>,
    /// If the error is the end of the input, how many tokens that lacks.
    pub missing: Option<usize>,
}

/// How many pairs have been seen whose lines are indented, and how many whose lines are not.
#[derive(Default)]
pub(super) struct Style {
    nested: usize,
    flat: usize,
}

/// An open pair that has lines of its own.
struct Block {
    opener: Span,
    indentation: Indentation,
    /// Its shallow lines so far less its deep ones. The likeliest end is where this is lowest.
    balance: isize,
    has_deep_line: bool,
    suspect: Option<(isize, Suspect)>,
}

/// The suspect of a pair that has been closed by a closer further left.
struct Orphan {
    /// The height of its opener.
    height: usize,
    closer: Indentation,
    suspect: Suspect,
}

struct Surveyor<'a> {
    style: &'a mut Style,
    /// By the height of the opener.
    blocks: BTreeMap<usize, Block>,
    /// Lowest first.
    orphans: Vec<Orphan>,
    /// By height, each opener that has been shifted, with the indentation of its line.
    openers: BTreeMap<usize, (Span, Indentation)>,
    /// That of the current line, or of the one that it continues.
    line: Indentation,
}

/// Makes `distance` moves with `driver`, which must be a rehearsal.
pub(super) fn survey<M: RepairMachine, S: Rewindable<M>, K: Sink<M>>(
    driver: &mut Driver<'_, M, S, K>,
    distance: usize,
    style: &mut Style,
) -> Option<Survey> {
    let (blocks, orphans, openers) = Default::default();
    let line = Indentation::around(driver.source, driver.last.start)?;
    let mut surveyor = Surveyor { style, blocks, orphans, openers, line };
    let closers = Vec::from_iter(M::GUIDE.insertable().filter(|&terminal| M::GUIDE.token(terminal).is_closer));
    for kept in 0..distance {
        let terminal = driver.read_next();
        let indentation = Indentation::before(driver.source, driver.span);
        let suspect = indentation.and_then(|indentation| surveyor.start_line(driver, &closers, kept, indentation));
        let Next::Shift(target) = driver.reduce_all().ok()? else { return None };
        driver.shift(terminal, target, shift_code(terminal)).ok()?;
        if let Some(distance) = M::TABLE.distance_to_opener(target) {
            surveyor.close(driver, driver.stack.height - distance, indentation.is_some(), suspect);
        }
        if M::TABLE.is_opener(terminal) {
            surveyor.openers.insert(driver.stack.height, (driver.last, surveyor.line));
        }
        driver.reduce_all().ok()?;
    }
    let found = driver.read_next();
    let indentation = Indentation::before(driver.source, driver.span);
    let cactus = &mut Cactus::<M>::new(driver.stack.below(), MAX_STEPS);
    Some(Survey {
        missing: (found == Terminal::END).then(|| missing(cactus, cactus.trunk(driver.stack.top))),
        closers: indentation.map(|indentation| surveyor.closers(driver, indentation)),
        suspects: surveyor.suspects(),
    })
}

/// The height of the innermost opener that one of `closers` could close now.
fn innermost<M: RepairMachine>(stack: &mut Stack<'_>, closers: &[Terminal]) -> Option<usize> {
    let opener = |&closer: &Terminal| {
        let landing = stack.viable(M::TABLE, closer).then(|| stack.landing(M::TABLE, closer))??;
        Some(landing.height - M::TABLE.distance_to_opener(landing.state)?)
    };
    closers.iter().filter_map(opener).max()
}

impl Surveyor<'_> {
    /// The opener at `height`, unless `repair` has inserted it.
    fn opener<M: RepairMachine, S: Rewindable<M>, K>(
        &self,
        driver: &Driver<'_, M, S, K>,
        height: usize,
    ) -> Option<(Span, Indentation)> {
        let span = driver.stack.opener(height).filter(|span| span.start < span.end)?;
        let known = self.openers.get(&height).copied().filter(|&(own, _)| own == span);
        known.or_else(|| Some((span, Indentation::around(driver.source, span.start)?)))
    }

    /// The token in hand starts a line. If it is a closer further left than its opener, this gives the suspect before it.
    fn start_line<M: RepairMachine, S: Rewindable<M>, K>(
        &mut self,
        driver: &mut Driver<'_, M, S, K>,
        closers: &[Terminal],
        kept: usize,
        line: Indentation,
    ) -> Option<Suspect> {
        self.line = line;
        let height = innermost::<M>(&mut driver.stack, closers)?;
        let (opener, indentation) = self.opener(driver, height)?;
        let suspect = |it: &Self, is_weak| Suspect { kept, opener, closers: it.closers(driver, line), is_weak };
        if M::GUIDE.token(driver.lookahead).is_closer {
            return (line < indentation).then(|| suspect(self, false));
        }
        let known = self.blocks.remove(&height).filter(|block| block.opener == opener);
        let mut block = known.unwrap_or(Block { opener, indentation, balance: 0, has_deep_line: false, suspect: None });
        if line <= indentation && block.suspect.as_ref().is_none_or(|&(lowest, _)| block.balance <= lowest) {
            block.suspect = Some((block.balance, suspect(self, !block.has_deep_line && line == indentation)));
        }
        block.balance += if line <= indentation { 1 } else { -1 };
        block.has_deep_line |= line > indentation;
        self.blocks.insert(height, block);
        None
    }

    /// The opener at `height` has been closed. `before` is the suspect before its closer.
    fn close<M: RepairMachine, S: Rewindable<M>, K>(
        &mut self,
        driver: &Driver<'_, M, S, K>,
        height: usize,
        starts_line: bool,
        before: Option<Suspect>,
    ) {
        let (block, closer) = (self.blocks.remove(&height), self.line);
        let Some((_, indentation)) = self.opener(driver, height) else { return };
        let inner = self.orphans.split_off(self.orphans.partition_point(|orphan| orphan.height <= height));
        self.line = closer.min(indentation);
        if closer < indentation || (closer == indentation && !starts_line) {
            let inherited = inner.into_iter().find(|orphan| orphan.closer <= indentation).map(|orphan| orphan.suspect);
            let suspect = inherited.or(block.and_then(|block| block.suspect).map(|(_, it)| it)).or(before);
            self.orphans.extend(suspect.map(|suspect| Orphan { height, closer, suspect }));
        } else if let Some(block) = block {
            *if block.has_deep_line { &mut self.style.nested } else { &mut self.style.flat } += 1;
        }
    }

    /// The start of the [continuation], up to a closer whose pair a `line` of this depth belongs to.
    fn closers<M: RepairMachine, S: Rewindable<M>, K>(
        &self,
        driver: &Driver<'_, M, S, K>,
        line: Indentation,
    ) -> Vec<Terminal> {
        let cactus = &mut Cactus::<M>::new(driver.stack.below(), MAX_STEPS);
        let mut tokens = continuation(cactus, cactus.trunk(driver.stack.top), MAX_CLOSERS);
        let (mut trial, mut own_openers) = (driver.stack.trial(), Vec::new());
        let count = tokens.iter().take_while(|&&terminal| {
            if trial.feed(M::TABLE, terminal) != Outcome::Shifted {
                return false;
            }
            let height = trial.real.len() + trial.own.len();
            let opener = M::TABLE.distance_to_opener(trial.top).map(|distance| height - distance);
            let opener = opener.filter(|opener| own_openers.pop_if(|own| own == opener).is_none());
            own_openers.extend(M::TABLE.is_opener(terminal).then_some(height));
            opener.and_then(|opener| self.opener(driver, opener)).is_none_or(|(_, indentation)| {
                line < indentation || (line == indentation && terminal != driver.lookahead)
            })
        });
        let count = count.count();
        tokens.truncate(count);
        tokens
    }

    fn suspects(self) -> Vec<Suspect> {
        // A closer further left should be in line with a pair around.
        let is_in_line = |orphan: &Orphan| {
            self.blocks.range(..orphan.height).next_back().is_none_or(|(_, it)| orphan.closer <= it.indentation)
        };
        let handed_on = self.orphans.iter().filter(|orphan| is_in_line(orphan)).map(|orphan| &orphan.suspect);
        let own = self.blocks.values().filter_map(|block| Some(&block.suspect.as_ref()?.1));
        let is_indented =
            self.style.nested + self.blocks.values().filter(|it| it.has_deep_line).count() > self.style.flat;
        let mut suspects =
            Vec::from_iter(handed_on.chain(own).filter(|suspect| is_indented || !suspect.is_weak).cloned());
        suspects.sort_by_key(|suspect| (suspect.is_weak, suspect.kept));
        suspects.truncate(MAX_SUSPECTS);
        suspects
    }
}
