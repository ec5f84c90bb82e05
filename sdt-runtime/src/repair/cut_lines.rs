//! Fixes that finish a line which was cut short. The error may show some lines later, where a small fix leads to more:
//!
//! ```text
//! def f(self
//!     x = 1         inserting "," here makes a parameter of this line, and an error of the next
//!     y = 2         inserting ")" and ":" after `self` makes none
//! ```

use super::configurations::{Configuration, SearchSpace, Token};
use super::continuation::continuation;
use super::guide::RepairMachine;
use super::parse_ahead::{Ending, Outlook};
use super::penalty::{Penalty, is_misspelt};
use super::ranking::{Candidate, best};
use super::sequence::RepairSequence;
use super::weights::{MAX_ENDLESS_LINES, MAX_FINISHING, MAX_LINES_BACK, MAX_SEQUEL, MIN_GAIN, NEAR, PARSE_CHECK};
use crate::source::Rewindable;
use crate::values::index::Terminal;
use alloc::{vec, vec::Vec};

/// An edit that reaches the end of a line.
#[derive(Clone)]
struct Start {
    edited: Configuration,
    cost: usize,
    sequence: RepairSequence,
}

impl<M: RepairMachine, S: Rewindable<M>> SearchSpace<'_, M, S> {
    /// `smallest`, unless an error follows it which a fix at the end of a line does away with. `trail` has the
    /// configuration before each token up to the error.
    pub fn or_finish_line(&mut self, trail: &[Configuration], smallest: RepairSequence) -> RepairSequence {
        if smallest.clearance > 0 || !self.can_look_far() {
            return smallest;
        }
        self.refuel();
        let Some(Outlook { count, ending, offset, .. }) = self.edited(trail, &smallest).map(|it| self.outlook(it))
        else {
            return smallest;
        };
        // An error there may come of closing too much or too little, anywhere before it.
        let is_at_closer =
            |ending| matches!(ending, Ending::Error(it) if it == Terminal::END || M::GUIDE.token(it).is_closer);
        match ending {
            Ending::Accepted => return RepairSequence { clearance: count + 1, ..smallest },
            Ending::Error(_) if count < MAX_SEQUEL || is_at_closer(ending) => {}
            _ => return smallest,
        }
        let (error, mut candidates) = (self.offset(trail[trail.len() - 1]), Vec::new());
        self.starts(trail).into_iter().for_each(|start| self.add_finished(start, error, &mut candidates));
        let Some(Candidate { edited, sequence, .. }) = best(self, candidates) else { return smallest };
        match self.outlook(edited) {
            Outlook { ending: Ending::Accepted, count, .. } => RepairSequence { clearance: count + 1, ..sequence },
            own if own.offset < offset + MIN_GAIN || (is_at_closer(ending) && is_at_closer(own.ending)) => smallest,
            _ => sequence,
        }
    }

    /// The fix for a comment or a string without an end, at the error or before it. It ends that with the first line after
    /// which the parse goes on, so that the rest of the file is left alone.
    pub fn end_endless(&mut self, trail: &[Configuration]) -> Option<RepairSequence> {
        self.refuel();
        let (kept, span, is_comment) = trail.iter().enumerate().find_map(|(kept, &configuration)| {
            let (span, is_comment) = self.long_text(configuration)?;
            (is_comment || self.peek(configuration)?.terminal == Terminal::INVALID).then_some((kept, span, is_comment))
        })?;
        let Token { terminal, meant, .. } = self.peek(trail[kept])?;
        for end in self.line_ends(span, MAX_ENDLESS_LINES) {
            if !self.budget.reading.has_plenty() {
                break;
            }
            let (start, mut candidates) = (self.cut_at(trail, kept, end, meant), Vec::new());
            self.add_finished(start, end, &mut candidates);
            candidates.retain(|candidate| self.parse_check(candidate.edited, end, NEAR).is_some());
            if let Some(winner) = best(self, candidates) {
                return Some(winner.sequence);
            }
        }
        // An invalid token already has all of it, and the search can delete that.
        (is_comment && terminal != Terminal::INVALID).then_some(())?;
        let (start, mut candidates) = (self.cut_at(trail, kept, span.end, None), Vec::new());
        self.add_finished(start.clone(), span.end, &mut candidates);
        Some(best(self, candidates).map_or(start.sequence, |winner| winner.sequence))
    }

    /// Deletes the text from the token after `kept` others to the offset `end`, and puts in what it was `meant` to be.
    fn cut_at(&mut self, trail: &[Configuration], kept: usize, end: usize, meant: Option<Terminal>) -> Start {
        let sequence = RepairSequence { kept, deleted: 1, cut: Some(end), ..Default::default() };
        let start = Start { edited: self.delete_to(trail[kept], end), cost: 1, sequence };
        meant.and_then(|terminal| self.respelt(&start, terminal)).unwrap_or(start)
    }

    fn edited(&mut self, trail: &[Configuration], sequence: &RepairSequence) -> Option<Configuration> {
        let (mut edited, mut deleted) = (trail[sequence.kept], 0);
        while deleted < sequence.deleted {
            let (after, deletion) = self.delete(edited)?;
            (edited, deleted) = (after, deleted + deletion.count);
        }
        sequence.inserted.iter().try_fold(edited, |edited, &terminal| self.insert(edited, terminal))
    }

    /// The nearest to the error come first, so that they are finished if the fuel runs out.
    fn starts(&mut self, trail: &[Configuration]) -> Vec<Start> {
        let (last, mut starts) = (trail.len() - 1, Vec::new());
        self.add_without_last(trail, last, &mut starts);
        let breaks = (0..=last).rev().filter(|&index| self.is_at_line_break(trail[index]));
        for kept in Vec::from_iter(breaks.take(MAX_LINES_BACK)) {
            starts.push(Start {
                edited: trail[kept],
                cost: 0,
                sequence: RepairSequence { kept, ..Default::default() },
            });
            if kept > 0 {
                self.add_without_last(trail, kept - 1, &mut starts);
            }
        }
        // A string that lacks its closing quote may have run on to the next one.
        starts.extend((0..=last).rev().find_map(|kept| {
            let (token, end) =
                self.peek(trail[kept]).and_then(|it| Some((it, *self.line_ends(it.span, 1).first()?)))?;
            M::GUIDE.token(token.terminal).has_text.then(|| self.cut_at(trail, kept, end, Some(token.terminal)))
        }));
        starts
    }

    /// If the token after `kept` others is the last of its line, puts in each one that it may be the start of. One that fits
    /// nowhere may also just go.
    fn add_without_last(&mut self, trail: &[Configuration], kept: usize, starts: &mut Vec<Start>) {
        let Some((edited, last)) = self.delete(trail[kept]).filter(|&(after, _)| self.is_at_line_break(after)) else {
            return;
        };
        let text = self.text(last.terminal, last.span);
        let is_begun = |it: Terminal| {
            M::GUIDE.token(it).spelling.is_some_and(|own| own.starts_with(text) && own != text && !text.is_empty())
        };
        let meant =
            Vec::from_iter(M::GUIDE.insertable().filter(|&it| is_begun(it) || is_misspelt::<M>(last, text, it)));
        let start =
            Start { edited, cost: 1, sequence: RepairSequence { kept, deleted: last.count, ..Default::default() } };
        starts.extend(meant.into_iter().filter_map(|terminal| self.respelt(&start, terminal)));
        if last.terminal == Terminal::INVALID || self.is_hopeless(trail[kept]) {
            starts.push(Start { cost: 2, ..start });
        }
    }

    fn respelt(&mut self, start: &Start, terminal: Terminal) -> Option<Start> {
        let edited = self.insert(start.edited, terminal).filter(|_| M::GUIDE.token(terminal).can_be_inserted())?;
        Some(Start {
            edited,
            cost: start.cost,
            sequence: RepairSequence { inserted: vec![terminal], ..start.sequence },
        })
    }

    /// Adds each start of the [continuation] that gets past the offset `error`, also with a separator or an opener after
    /// it, which the next lines may need.
    fn add_finished(&mut self, mut start: Start, error: usize, candidates: &mut Vec<Candidate>) {
        let (before, mut rest) =
            (start.edited, continuation(&mut self.cactus, start.edited.branch, MAX_FINISHING).into_iter());
        let leads_on = |&it: &Terminal| M::GUIDE.token(it).is_separator() || M::TABLE.is_opener(it);
        loop {
            for last in [None].into_iter().chain(M::GUIDE.insertable().filter(leads_on).map(Some)) {
                let Some(edited) = last.map_or(Some(start.edited), |it| self.insert(start.edited, it)) else {
                    continue;
                };
                if self.can_read_on(before, edited)
                    && let Some(checked) = self.parse_check(edited, error, PARSE_CHECK)
                {
                    let (mut sequence, cost) = (start.sequence.clone(), start.cost + usize::from(last.is_some()));
                    sequence.inserted.extend(last);
                    let penalty = last.map_or(Penalty::default(), Penalty::of_insertion::<M>);
                    candidates.extend((cost > 0).then_some(Candidate { edited, checked, cost, penalty, sequence }));
                }
            }
            let Some(terminal) = rest.next() else { return };
            let Some(edited) = self.insert_before_others(start.edited, terminal) else { return };
            (start.edited, start.cost) = (edited, start.cost + 1);
            start.sequence.inserted.push(terminal);
        }
    }
}
