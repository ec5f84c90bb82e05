//! Builds the table of a changed grammar, to see what a fix would do.

use crate::automaton::{self, Automaton, Conflict};
use crate::conflict::decisions::dead_variants;
use crate::grammar::{Grammar, ProductionIndex};
use crate::inlining::Inlined;
use crate::support::cfg::{ReductionIndex, TerminalIndex};
use std::collections::BTreeSet;

/// How many states the trials for one grammar may build. However large it is, it gets a few.
const MAX_STATES: usize = 20_000;
const MIN_TRIALS: usize = 3;

/// What makes a conflict the same one in another table.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Identity {
    terminal: TerminalIndex,
    shifts: bool,
    ending: BTreeSet<ProductionIndex>,
}

impl Identity {
    fn of(grammar: &Grammar, inlined: &Inlined, conflict: &Conflict) -> Self {
        let ending = conflict.reductions.iter().map(|&rule| inlined.production_index(grammar, rule)).collect();
        Self { terminal: conflict.terminal, shifts: conflict.shifting.is_some(), ending }
    }
}

pub struct Trials<'a> {
    grammar: &'a Grammar,
    inlined: &'a Inlined,
    known: BTreeSet<Identity>,
    count: usize,
    states: usize,
}

impl<'a> Trials<'a> {
    pub fn new(grammar: &'a Grammar, inlined: &'a Inlined, automaton: &Automaton) -> Self {
        let known = automaton.conflicts.iter().map(|conflict| Identity::of(grammar, inlined, conflict)).collect();
        Self { grammar, inlined, known, count: 0, states: 0 }
    }

    /// `None` unless `edited` has none of the conflicts of `group`, and no new one, and still accepts something.
    /// Gives the variants that it would never parse, if no conflict is left to blur that.
    pub(super) fn attempt(&mut self, edited: &Inlined, group: &[&Conflict]) -> Option<Vec<ReductionIndex>> {
        if self.count >= MIN_TRIALS && self.states >= MAX_STATES {
            return None;
        }
        let automaton = automaton::build(&edited.cfg);
        (self.count, self.states) = (self.count + 1, self.states + automaton.rows.len());
        let ended: BTreeSet<_> =
            group.iter().map(|conflict| Identity::of(self.grammar, self.inlined, conflict)).collect();
        let mut left = automaton.conflicts.iter().map(|conflict| Identity::of(self.grammar, edited, conflict));
        if !left.all(|conflict| self.known.contains(&conflict) && !ended.contains(&conflict)) {
            return None;
        }
        if automaton.conflicts.is_empty() {
            let usage = automaton.usage(&edited.cfg);
            edited.cfg.starts.iter().all(|&start| usage.is_made[start]).then_some(())?;
        }
        let is_involved = |variant: &ReductionIndex| {
            let rules = group.iter().flat_map(|it| it.reductions.iter().chain(it.shifting.iter().flatten()));
            rules.into_iter().any(|&rule| self.inlined.meanings[rule].written == *variant)
        };
        let dead = automaton.conflicts.is_empty().then(|| dead_variants(self.grammar, edited, &edited.cfg, &automaton));
        Some(dead.into_iter().flatten().filter(is_involved).collect())
    }
}
