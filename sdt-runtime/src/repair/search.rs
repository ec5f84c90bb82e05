//! Finds the edits of the fewest tokens after which the parse goes on.
//!
//! Edits of [one token](super::singles) may lie before the error. Longer repairs start at the
//! error, and are found by their cost, one more token at a time.

use super::cactus::{Cactus, Fed};
use super::configurations::{Configuration, Deletion, SearchSpace};
use super::guide::RepairMachine;
use super::parse_ahead::{Ending, Outlook};
use super::penalty::{Penalty, is_misspelt};
use super::ranking::{Candidate, best};
use super::sequence::RepairSequence;
use super::singles::Breadth;
use super::weights::{DELETE_LINE, MAX_AHEAD, MAX_COST, MAX_SKIPPED, PARSE_CHECK, REPLACE_WORD};
use crate::api::span::Span;
use crate::source::Rewindable;
use crate::values::index::{Mode, Terminal};
use alloc::{collections::BTreeSet, vec, vec::Vec};

/// A longer repair in the making. Only its first run of changes becomes the edit. The parser then stops where the
/// next run is, which so gets an error of its own.
#[derive(Clone, Copy)]
struct PartialRepair {
    configuration: Configuration,
    penalty: Penalty,
    deleted: Option<Deletion>,
    inserted: [Option<Terminal>; MAX_COST],
    is_in_first_run: bool,
    /// A run has its deletions first, so that it is found only once.
    may_delete: bool,
}

impl<M: RepairMachine, S: Rewindable<M>> SearchSpace<'_, M, S> {
    /// `trail` has the configuration before each token that can be edited. The last of those is the error, before which
    /// the indentation would have `closers`.
    pub fn search(&mut self, trail: &[Configuration], closers: Option<&[Terminal]>) -> Option<RepairSequence> {
        // Mostly one of a few edits is right, and then nothing can get further than it does.
        let likely = self.single_edits(trail, Breadth::Likely);
        let mut single = best(self, likely);
        if trail.len() > 1 {
            if let Some(winner) = single.take_if(|winner| winner.cost == 1) {
                match self.outlook(winner.edited) {
                    Outlook { ending: Ending::Accepted, .. }
                        if self.harm(trail, &winner.sequence, closers).is_some() =>
                    {
                        return self.challenge(trail, winner, closers);
                    }
                    Outlook { count, ending: Ending::Accepted, .. } => {
                        return Some(RepairSequence { clearance: count + 1, ..winner.sequence });
                    }
                    Outlook { count, .. } if count >= MAX_AHEAD => return self.challenge(trail, winner, closers),
                    _ => {}
                }
            }
            let all = self.single_edits(trail, Breadth::All);
            single = best(self, all);
        }
        let max_cost = match single.take_if(|winner| winner.cost == 1) {
            Some(winner) => return self.challenge(trail, winner, closers),
            None => single.as_ref().map_or(MAX_COST, |winner| winner.cost.min(MAX_COST)),
        };
        self.refuel();
        let mut candidates = self.longer_edits(trail, max_cost);
        let max_cost = candidates.first().map_or(max_cost, |candidate| candidate.cost);
        candidates.extend(self.without_statement(trail, max_cost));
        if single.as_ref().is_some_and(|winner| winner.cost == REPLACE_WORD) {
            candidates.extend(self.without_line(trail));
        }
        candidates.extend(single);
        let winner = best(self, candidates)?;
        self.challenge(trail, winner, closers)
    }

    /// Shifts until `count` tokens from the offset `error` on have fitted, or the input is accepted.
    pub fn parse_check(&mut self, configuration: Configuration, error: usize, count: usize) -> Option<Configuration> {
        self.parse_check_visiting(configuration, error, count, |_| {})
    }

    /// `visit` sees the configuration before each token that is tried.
    fn parse_check_visiting(
        &mut self,
        mut configuration: Configuration,
        error: usize,
        count: usize,
        mut visit: impl FnMut(Configuration),
    ) -> Option<Configuration> {
        let mut fitted = 0;
        // Several tokens of `lines` may stand at the offset of the error, and before it.
        while fitted < count || (error > 0 && self.offset(configuration) <= error) {
            visit(configuration);
            let counts = self.offset(configuration) >= error;
            match self.shift(configuration) {
                Fed::Shifted(next) => configuration = next,
                Fed::Accepted => break,
                Fed::Rejected => return (fitted > 0 && self.is_hopeless(configuration)).then_some(configuration),
            }
            fitted += usize::from(counts);
        }
        Some(configuration)
    }

    /// If the error is a separator: the shortest deletion that ends with it, where a statement lacks what cannot be
    /// inserted.
    fn without_statement(&mut self, trail: &[Configuration], max_cost: usize) -> Option<Candidate> {
        self.refuel();
        let at_error = trail[trail.len() - 1];
        let (after, separator) = self.delete(at_error).filter(|it| M::GUIDE.token(it.1.terminal).is_separator())?;
        (2..=max_cost.min(trail.len())).find_map(|cost| {
            let kept = trail.len() - cost;
            let edited = (0..cost).try_fold(trail[kept], |configuration, _| Some(self.delete(configuration)?.0))?;
            let checked = self
                .are_at_one_place(edited, after)
                .then(|| self.parse_check(edited, separator.span.end, PARSE_CHECK))??;
            let sequence = RepairSequence { kept, deleted: cost, ..RepairSequence::default() };
            Some(Candidate { edited, checked, cost, penalty: Penalty::DANGLING, sequence })
        })
    }

    /// The deletion of the line that the error is on.
    fn without_line(&mut self, trail: &[Configuration]) -> Option<Candidate> {
        self.refuel();
        let kept = (0..trail.len()).rfind(|&index| self.is_at_line_start(trail[index]))?;
        let (mut edited, mut deleted) = (trail[kept], 0);
        while deleted < MAX_SKIPPED {
            let (after, deletion) = self.delete(edited)?;
            (edited, deleted) = (after, deleted + deletion.count);
            if kept + deleted >= trail.len()
                && self.is_at_line_break(edited)
                && let Some(checked) = self.parse_check(edited, 0, PARSE_CHECK)
            {
                let sequence = RepairSequence { kept, deleted, ..RepairSequence::default() };
                return Some(Candidate { edited, checked, cost: DELETE_LINE, penalty: Penalty::default(), sequence });
            }
        }
        None
    }

    /// The cheapest that start at the error.
    fn longer_edits(&mut self, trail: &[Configuration], max_cost: usize) -> Vec<Candidate> {
        let (kept, mut seen, mut candidates) = (trail.len() - 1, BTreeSet::new(), Vec::new());
        let (penalty, deleted, inserted) = Default::default();
        let mut partials = vec![PartialRepair {
            configuration: trail[kept],
            penalty,
            deleted,
            inserted,
            is_in_first_run: true,
            may_delete: true,
        }];
        for cost in 1..=max_cost {
            partials.sort_by_key(|partial| partial.penalty.with_risk(partial.configuration));
            for partial in core::mem::take(&mut partials) {
                let key = (
                    partial.configuration.place,
                    self.cactus.fingerprint(partial.configuration.branch),
                    partial.may_delete,
                );
                if self.is_exhausted() || !seen.insert(key) {
                    continue;
                }
                let mut changed = self.with_deletion(partial);
                changed.extend(M::GUIDE.insertable().filter_map(|terminal| self.with_insertion(partial, terminal)));
                for partial in changed {
                    if let Some(checked) = self.go_on(partial, &mut partials) {
                        let (deleted, inserted) =
                            (partial.deleted.map_or(0, |it| it.count), partial.inserted.iter().flatten());
                        let sequence = RepairSequence {
                            kept,
                            deleted,
                            inserted: inserted.copied().collect(),
                            ..RepairSequence::default()
                        };
                        candidates.push(Candidate {
                            edited: partial.configuration,
                            checked,
                            cost,
                            penalty: partial.penalty,
                            sequence,
                        });
                    }
                }
            }
            // Those of one token have been ranked already.
            candidates.retain(|candidate| candidate.cost > 1);
            if !candidates.is_empty() {
                break;
            }
        }
        candidates
    }

    /// The next token deleted, and also respelt as each token that it may be a slip for.
    fn with_deletion(&mut self, mut partial: PartialRepair) -> Vec<PartialRepair> {
        let Some((configuration, deletion)) = partial.may_delete.then(|| self.delete(partial.configuration)).flatten()
        else {
            return Vec::new();
        };
        if partial.is_in_first_run {
            let (start, count) = partial.deleted.map_or((deletion.span.start, 0), |it| (it.span.start, it.count));
            let span = Span { start, end: deletion.span.end };
            partial.deleted =
                Some(Deletion { span, count: count + deletion.count, ..partial.deleted.unwrap_or(deletion) });
        }
        partial.configuration = configuration;
        let text = self.text(deletion.terminal, deletion.span);
        let meant = Vec::from_iter(M::GUIDE.insertable().filter(|&it| is_misspelt::<M>(deletion, text, it)));
        let respelt = meant.into_iter().filter_map(|terminal| self.with_insertion(partial, terminal));
        let penalty = partial.penalty + Penalty::of_deletion::<M>(deletion.terminal, 0);
        respelt.chain([PartialRepair { penalty, ..partial }]).collect()
    }

    fn with_insertion(&mut self, mut partial: PartialRepair, terminal: Terminal) -> Option<PartialRepair> {
        let configuration = self.insert(partial.configuration, terminal)?;
        let penalty = match partial.deleted.filter(|_| partial.is_in_first_run && partial.may_delete) {
            Some(deleted) => Penalty::of_replacement::<M>(deleted, self.text(deleted.terminal, deleted.span), terminal),
            None => Penalty::of_insertion::<M>(terminal),
        };
        if partial.is_in_first_run {
            *partial.inserted.iter_mut().find(|it| it.is_none())? = Some(terminal);
        }
        Some(PartialRepair { configuration, penalty: partial.penalty + penalty, may_delete: false, ..partial })
    }

    /// Gives the configuration after the parse check. Each configuration on the way there is added to `partials`, for a
    /// further change.
    fn go_on(&mut self, mut partial: PartialRepair, partials: &mut Vec<PartialRepair>) -> Option<Configuration> {
        let (home, place) = (self.home, partial.configuration.place);
        self.parse_check_visiting(partial.configuration, 0, PARSE_CHECK, |configuration| {
            partial.configuration = configuration;
            // A string that a fix has opened must end by itself. Else any text could be mended by quoting it.
            let is_at_home = [Mode::MAIN, home].contains(&Cactus::<M>::mode(configuration.branch));
            partials.extend((is_at_home || configuration.place == place).then_some(partial));
            (partial.is_in_first_run, partial.may_delete) = (false, true);
        })
    }
}
