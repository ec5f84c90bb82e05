//! Sees what a fix would do to the table.

use crate::automaton::{self, Automaton, ChangedCell, Conflict, ContestedCells};
use crate::conflict::causes::Causes;
use crate::conflict::decisions::dead_variants;
use crate::grammar::{Grammar, ProductionIndex};
use crate::inlining::Inlined;
use crate::support::cfg::{Cfg, ReductionIndex, TerminalIndex};
use std::collections::BTreeSet;

/// How many states the trials for one grammar may build. However large it is, it gets a few.
const MAX_STATES: usize = 50_000;
const MIN_TRIALS: usize = 3;

/// What makes a conflict the same one in another table.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Identity {
    terminal: TerminalIndex,
    shifts: bool,
    ending: BTreeSet<ProductionIndex>,
}

pub(super) enum Trial {
    /// It ends the conflicts that it aims at, makes no new one, and still accepts something.
    Works(Box<Effects>),
    Fails,
    /// The budget is spent.
    Untried,
}

pub(super) struct Effects {
    pub automaton: Automaton,
    /// The variants that would never be parsed, if no conflict is left to blur that.
    pub dead: Vec<ReductionIndex>,
    /// The tokens of the conflicts that it ends in other errors.
    pub also_ended: BTreeSet<TerminalIndex>,
}

pub struct Trials<'a> {
    grammar: &'a Grammar,
    inlined: &'a Inlined,
    causes: &'a Causes<'a>,
    cells: ContestedCells<'a>,
    known: BTreeSet<Identity>,
    count: usize,
    states: usize,
}

impl<'a> Trials<'a> {
    pub fn new(grammar: &'a Grammar, inlined: &'a Inlined, automaton: &'a Automaton, causes: &'a Causes<'a>) -> Self {
        let cells = ContestedCells::new(&inlined.cfg, automaton);
        let mut trials = Self { grammar, inlined, causes, cells, known: BTreeSet::new(), count: 0, states: 0 };
        trials.known = trials.identities(inlined, &automaton.conflicts);
        trials
    }

    fn identities<'b>(
        &self,
        inlined: &Inlined,
        conflicts: impl IntoIterator<Item = &'b Conflict>,
    ) -> BTreeSet<Identity> {
        let identity = |conflict: &Conflict| {
            let ending =
                conflict.reductions.iter().map(|&rule| self.causes.alternative(inlined.meanings[rule].written));
            Identity { terminal: conflict.terminal, shifts: conflict.shifting.is_some(), ending: ending.collect() }
        };
        conflicts.into_iter().map(identity).collect()
    }

    /// Whether other levels or `#[yields]` decide all of `aims`, and change no cell outside `shown`. This builds no
    /// table, so it has no budget.
    pub(super) fn decides_only(&self, edited: &Cfg, aims: &[&Conflict], shown: &[&Conflict]) -> bool {
        let cells = |group: &[&Conflict]| BTreeSet::from_iter(group.iter().map(|it| (it.state, it.terminal)));
        let (mut undecided, shown) = (cells(aims), cells(shown));
        for ChangedCell { state, terminal, is_conflict } in self.cells.changed_by(edited) {
            if !shown.contains(&(state, terminal)) {
                return false;
            } else if !is_conflict {
                undecided.remove(&(state, terminal));
            }
        }
        undecided.is_empty()
    }

    pub(super) fn is_spent(&self) -> bool {
        self.count >= MIN_TRIALS && self.states >= MAX_STATES
    }

    /// Builds the table of `edited`. `aims` are among the conflicts that the error has `shown`.
    pub(super) fn attempt(&mut self, edited: &Inlined, aims: &[&Conflict], shown: &[&Conflict]) -> Trial {
        if self.is_spent() {
            return Trial::Untried;
        }
        let automaton = automaton::build(&edited.cfg);
        (self.count, self.states) = (self.count + 1, self.states + automaton.rows.len());
        let [ended, shown] = [aims, shown].map(|group| self.identities(self.inlined, group.iter().copied()));
        let left = self.identities(edited, &automaton.conflicts);
        let accepts = || {
            let usage = automaton.usage(&edited.cfg);
            edited.cfg.starts.iter().all(|&start| usage.is_made[start])
        };
        if !left.is_subset(&self.known) || !left.is_disjoint(&ended) || (left.is_empty() && !accepts()) {
            return Trial::Fails;
        }
        let is_involved = |variant: &ReductionIndex| {
            let rules = aims.iter().flat_map(|it| it.reductions.iter().chain(it.shifting.iter().flatten()));
            rules.into_iter().any(|&rule| self.inlined.meanings[rule].written == *variant)
        };
        let dead = left.is_empty().then(|| dead_variants(self.grammar, edited, &edited.cfg, &automaton));
        let dead = dead.into_iter().flatten().filter(is_involved).collect();
        let also_ended = self.known.iter().filter(|it| !left.contains(it) && !shown.contains(it)).map(|it| it.terminal);
        Trial::Works(Box::new(Effects { dead, also_ended: also_ended.collect(), automaton }))
    }
}
