//! Turns an edit into the fix that the user sees.

use super::cactus::Cactus;
use super::guide::{Insertion, RepairMachine};
use super::indentation::Indentation;
use super::penalty::is_misspelt;
use super::sequence::RepairSequence;
use super::spelling::Speller;
use super::weights::MAX_STEPS;
use super::wording::{Deleted, Insertions, advice};
use crate::api::fix::{Earlier, Fix};
use crate::api::span::Span;
use crate::parser::Driver;
use crate::parser::sink::Sink;
use crate::source::{Rewindable, explore};
use crate::values::index::Terminal;

/// What one fix does. Several repair sequences in a row may add to it.
#[derive(Default)]
pub(super) struct Edit {
    pub deleted: Deleted,
    pub inserted: Insertions,
    pub span: Span,
    /// From the token before it to the token after it.
    gap: Span,
    is_forced: bool,
    /// Whether it follows the last `Newline`, for which the text has no line break.
    lacks_line_break: bool,
    /// Whether it lies more than one token before its error, or on an earlier line of the token before.
    is_early: bool,
}

impl Edit {
    pub fn new(deleted: Deleted, inserted: Insertions) -> Self {
        Self { deleted, inserted, ..Self::default() }
    }

    /// The parser has deleted what `sequence` says, and inserted nothing yet. The error lay `distance` tokens after its
    /// start. Text has been deleted up to the offset `deleted_to`, and the fix before this one ends at `floor`.
    pub fn place<M: RepairMachine, S: Rewindable<M>, K: Sink<M>>(
        &mut self,
        driver: &mut Driver<'_, M, S, K>,
        sequence: &RepairSequence,
        distance: usize,
        deleted_to: usize,
        floor: usize,
    ) {
        let (machine, mode, stack) = (&mut *driver.machine, M::TABLE.mode(driver.stack.top), &mut driver.stack);
        let (found, next) = explore(driver.source, |source| {
            (source.next(machine, mode, |asked| stack.viable(M::TABLE, asked)), source.span())
        });
        // A `Newline` stands at the end of the line before, and what comes after it has nothing to do with that line.
        let starts_line = driver.source.lines().is_some_and(|lines| lines.is_at_line_start());
        let start = match self.deleted.span {
            _ if !starts_line => driver.last.end,
            // It takes the place of the token that the last fix has deleted.
            None if deleted_to > 0 && deleted_to == driver.source.offset() => deleted_to,
            deleted => deleted.unwrap_or(next).start,
        };
        let gap = Span { start: start.min(next.start), end: next.start };
        let between = |from| driver.source.bytes(Span { start: from, end: gap.end }).unwrap_or_default();
        let has_line_break = between(gap.start).contains(&b'\n');
        let is_blank_after =
            self.deleted.span.is_some_and(|it| between(it.end).iter().all(|byte| b" \t".contains(byte)));
        let (depends_on_neighbours, has_blocks) =
            driver.source.lines().map_or((false, false), |lines| (lines.depends_on_neighbours(), lines.has_blocks()));
        // What starts a phrase goes with the token after it, which may be on the next line.
        let starts_phrase = !(depends_on_neighbours && has_line_break)
            && sequence.inserted.first().is_some_and(|&terminal| {
                let is_first = |state| M::GUIDE.kernel(state).all(|item| M::GUIDE.is_after_first(item));
                !M::GUIDE.token(terminal).is_punctuation()
                    && (sequence.kept < distance || M::TABLE.is_opener(terminal))
                    && driver.stack.landing(M::TABLE, terminal).is_some_and(|landing| is_first(landing.state))
            });
        let new_mode = self.deleted.is_empty().then(|| start_of_new_mode(driver, &sequence.inserted)).flatten();
        self.span = match self.deleted.span {
            Some(_) if self.deleted.is_only_indentation && sequence.inserted.is_empty() => Span::empty(gap.end),
            // The blanks after it would become indentation.
            Some(span) if has_blocks && self.deleted.starts_line && sequence.inserted.is_empty() && is_blank_after => {
                Span { end: gap.end.max(span.end), ..span }
            }
            Some(span) => span,
            None => {
                // At the end of the input, it could become part of a comment.
                let is_after_comment =
                    found == Terminal::END && !driver.source.bytes(gap).unwrap_or_default().trim_ascii().is_empty();
                let origin = if is_after_comment && gap.start == 0 { driver.source.offset() } else { 0 };
                let is_late = (starts_phrase || gap.start == 0) && !is_after_comment;
                // What the last fix has inserted stands at the start of the text that it has replaced.
                Span::empty(new_mode.unwrap_or(if is_late { gap.end } else { gap.start.max(origin) }).max(deleted_to))
            }
        };
        // The tokens of `lines` stand at the end of an earlier token, which a fix may have passed.
        self.span = Span { start: self.span.start.max(floor), end: self.span.end.max(floor) };
        let before = driver.source.bytes(Span { start: driver.last.end.min(self.span.start), end: self.span.start });
        let breaks_line = before.is_some_and(|text| text.contains(&b'\n'));
        self.deleted.changes_layout |=
            depends_on_neighbours && breaks_line && !self.deleted.is_empty() && !self.deleted.starts_line;
        // The end of the input has stood for a line break.
        let is_in_line =
            || Indentation::before(driver.source, Span { start: self.span.start, end: usize::MAX }).is_none();
        self.lacks_line_break = starts_line && found == Terminal::END && self.deleted.is_empty() && is_in_line();
        (self.gap, self.is_forced, self.is_early) = (
            gap,
            sequence.is_forced,
            sequence.kept + 1 < distance || (sequence.cut.is_some() && sequence.kept < distance),
        );
        driver.checkpoint();
        let is_replacement = !self.deleted.is_empty();
        let is_chosen = |terminal| {
            let is_meant = self.deleted.first.is_some_and(|first| is_misspelt::<M>(first, b"", terminal));
            is_replacement && (is_meant || M::GUIDE.token(terminal).spelling.is_some())
        };
        self.inserted.extend::<M>(&driver.stack, &sequence.inserted, is_chosen);
    }

    pub fn fix<M: RepairMachine, S: Rewindable<M>>(&self, source: &mut S, speller: &mut Speller) -> Fix {
        let Self { ref deleted, ref inserted, span, gap, is_forced, lacks_line_break, is_early } = *self;
        let is_guess = |&terminal: &Terminal| {
            let token = M::GUIDE.token(terminal);
            token.insertion == Insertion::Observed
                || !(token.is_punctuation() || (is_forced && token.spelling.is_some()))
        };
        let text = speller.spell(source, span, gap, &inserted.terminals).filter(|_| !deleted.changes_layout);
        Fix {
            span,
            advice: advice(source, deleted, inserted),
            text: text.map(|text| if lacks_line_break { ["\n", text.trim_start_matches(' ')].concat() } else { text }),
            first_inserted: inserted.names.first().copied(),
            earlier: is_early.then(|| Earlier(source.position(span.start))),
            guessed: inserted.terminals.iter().any(is_guess).then_some(gap),
        }
    }
}

/// If the `inserted` tokens change the mode, the offset from which the input is then read in the new one.
fn start_of_new_mode<M: RepairMachine, S: Rewindable<M>, K>(
    driver: &mut Driver<'_, M, S, K>,
    inserted: &[Terminal],
) -> Option<usize> {
    let (machine, stack) = (&mut *driver.machine, &driver.stack);
    let cactus = &mut (M::GUIDE.varying_modes.len() > 1).then(|| Cactus::<M>::new(stack.below(), MAX_STEPS))?;
    let after = inserted.iter().try_fold(cactus.trunk(stack.top), |branch, &it| cactus.feed(branch, it).shifted())?;
    let mode = Some(Cactus::<M>::mode(after)).filter(|&mode| mode != M::TABLE.mode(stack.top))?;
    explore(driver.source, |source| {
        let offset = source.offset();
        // `lines` may go back before a line break.
        source.lines().into_iter().for_each(|lines| inserted.iter().for_each(|&terminal| lines.insert(terminal)));
        source.next(machine, mode, |asked| cactus.is_viable(after, asked));
        Some(source.span().start.min(offset))
    })
}
