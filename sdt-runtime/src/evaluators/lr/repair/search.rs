//! Finds the edits of the fewest tokens after which the parse goes on.
//!
//! Edits of [one token](super::singles) may lie before the error. Longer repairs start at the
//! error, and are found by their cost, one more token at a time.

use super::branches::Outcome;
use super::doubt::{Doubt, is_slip};
use super::edit::Edit;
use super::race::{Candidate, race};
use super::sandbox::{Deletion, PROOF, Point, Sandbox};
use super::singles::Breadth;
use crate::evaluators::lr::driver::LrMachine;
use crate::source::Editable;
use crate::values::index::Terminal;
use crate::values::span::Span;
use alloc::{collections::BTreeSet, vec, vec::Vec};

/// The most tokens that a searched repair changes.
const MAX_COST: usize = 5;

/// A longer repair in the making. Only its first run of changes becomes the edit. The parser then stops where the
/// next run is, which so gets an error of its own.
#[derive(Clone, Copy)]
struct Draft {
    point: Point,
    doubt: Doubt,
    deleted: Option<Deletion>,
    inserted: [Option<Terminal>; MAX_COST],
    is_in_first_run: bool,
    /// A run has its deletions first, so that it is found only once.
    may_delete: bool,
}

impl<M: LrMachine, S: Editable<M>> Sandbox<'_, M, S> {
    /// `trail` has the point before each token that can be edited. The last of those is the error.
    pub fn search(&mut self, trail: &[Point]) -> Option<Edit> {
        // Mostly one of a few edits is right, and then nothing can get further than it does.
        let likely = self.single_edits(trail, Breadth::Likely);
        let mut single = race(self, likely);
        if trail.len() > 1 {
            if let Some(winner) = single.take_if(|winner| winner.cost == 1)
                && let Some(clearance) = self.clearance(winner.edited)
            {
                return Some(Edit { clearance, ..winner.edit });
            }
            let all = self.single_edits(trail, Breadth::All);
            single = race(self, all);
        }
        let max_cost = match &single {
            Some(Candidate { cost: 1, .. }) => return single.map(|winner| winner.edit),
            Some(winner) => winner.cost,
            None => MAX_COST,
        };
        self.refuel();
        let mut candidates = self.longer_edits(trail, max_cost);
        let max_cost = candidates.first().map_or(max_cost, |candidate| candidate.cost);
        candidates.extend(self.without_statement(trail, max_cost));
        candidates.extend(single);
        race(self, candidates).map(|winner| winner.edit)
    }

    /// If the error is a separator: the shortest deletion that ends with it, where a statement lacks what cannot be
    /// inserted.
    fn without_statement(&mut self, trail: &[Point], max_cost: usize) -> Option<Candidate> {
        self.refuel();
        let at_error = trail[trail.len() - 1];
        let (after, separator) = self.delete(at_error).filter(|it| M::GUIDE.token(it.1.terminal).is_separator())?;
        (2..=max_cost.min(trail.len())).find_map(|cost| {
            let kept = trail.len() - cost;
            let edited = (0..cost).try_fold(trail[kept], |point, _| Some(self.delete(point)?.0))?;
            let proven =
                self.are_at_one_place(edited, after).then(|| self.prove(edited, separator.span.end, PROOF))??;
            let edit = Edit { kept, deleted: cost, ..Edit::default() };
            Some(Candidate { edited, proven, cost, doubt: Doubt::DANGLING, edit })
        })
    }

    /// The cheapest that start at the error.
    fn longer_edits(&mut self, trail: &[Point], max_cost: usize) -> Vec<Candidate> {
        let (kept, mut seen, mut candidates) = (trail.len() - 1, BTreeSet::new(), Vec::new());
        let (doubt, deleted, inserted) = Default::default();
        let mut drafts =
            vec![Draft { point: trail[kept], doubt, deleted, inserted, is_in_first_run: true, may_delete: true }];
        for cost in 1..=max_cost {
            drafts.sort_by_key(|draft| draft.doubt);
            for draft in core::mem::take(&mut drafts) {
                let key = (draft.point.spot, self.branches.fingerprint(draft.point.branch), draft.may_delete);
                if self.is_exhausted() || !seen.insert(key) {
                    continue;
                }
                let mut changed = self.with_deletion(draft);
                changed.extend(M::GUIDE.insertable().filter_map(|terminal| self.with_insertion(draft, terminal)));
                for draft in changed {
                    if let Some(proven) = self.go_on(draft, &mut drafts) {
                        let (deleted, inserted) =
                            (draft.deleted.map_or(0, |it| it.count), draft.inserted.iter().flatten());
                        let edit = Edit { kept, deleted, inserted: inserted.copied().collect(), ..Edit::default() };
                        candidates.push(Candidate { edited: draft.point, proven, cost, doubt: draft.doubt, edit });
                    }
                }
            }
            // Those of one token have been raced already.
            candidates.retain(|candidate| candidate.cost > 1);
            if !candidates.is_empty() {
                break;
            }
        }
        candidates
    }

    /// The next token deleted, and also respelt as each token that it may be a slip for.
    fn with_deletion(&mut self, mut draft: Draft) -> Vec<Draft> {
        let Some((point, deletion)) = draft.may_delete.then(|| self.delete(draft.point)).flatten() else {
            return Vec::new();
        };
        if draft.is_in_first_run {
            let (start, count) = draft.deleted.map_or((deletion.span.start, 0), |it| (it.span.start, it.count));
            let span = Span { start, end: deletion.span.end };
            let terminal = draft.deleted.unwrap_or(deletion).terminal;
            draft.deleted = Some(Deletion { terminal, span, count: count + deletion.count });
        }
        draft.point = point;
        let text = self.text(deletion.terminal, deletion.span);
        let meant = Vec::from_iter(M::GUIDE.insertable().filter(|&it| is_slip::<M>(deletion.terminal, text, it)));
        let respelt = meant.into_iter().filter_map(|terminal| self.with_insertion(draft, terminal));
        let doubt = draft.doubt + Doubt::of_deletion::<M>(deletion.terminal, 0);
        respelt.chain([Draft { doubt, ..draft }]).collect()
    }

    fn with_insertion(&mut self, mut draft: Draft, terminal: Terminal) -> Option<Draft> {
        let point = self.insert(draft.point, terminal)?;
        let doubt = match draft.deleted.filter(|_| draft.is_in_first_run && draft.may_delete) {
            Some(deleted) => {
                Doubt::of_replacement::<M>(deleted.terminal, self.text(deleted.terminal, deleted.span), terminal)
            }
            None => Doubt::of_insertion::<M>(terminal),
        };
        if draft.is_in_first_run {
            *draft.inserted.iter_mut().find(|it| it.is_none())? = Some(terminal);
        }
        Some(Draft { point, doubt: draft.doubt + doubt, may_delete: false, ..draft })
    }

    /// Gives the point after the proof. Each point on the way there is added to `drafts`, for a further change.
    fn go_on(&mut self, mut draft: Draft, drafts: &mut Vec<Draft>) -> Option<Point> {
        for fitted in 0..PROOF {
            drafts.push(draft);
            match self.shift(draft.point) {
                Outcome::Shifted(point) => draft = Draft { point, is_in_first_run: false, may_delete: true, ..draft },
                Outcome::Accepted => break,
                Outcome::Rejected => return (fitted > 0 && self.is_hopeless(draft.point)).then_some(draft.point),
            }
        }
        Some(draft.point)
    }
}
