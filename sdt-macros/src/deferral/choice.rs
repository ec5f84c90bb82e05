//! Chooses the markers that wait.
//!
//! A marker leaves only the bodies in which it makes a conflict. That can bring two bodies into one state
//! where their next markers conflict too, so the table is built again until none does.

use crate::automaton::{self, Automaton, Conflict, Item, Ways};
use crate::support::cfg::{Cfg, ReductionIndex, Symbol, TerminalIndex};
use crate::support::index::IndexVec;
use std::collections::BTreeMap;

/// A marker of one body, and the conflict that it would make.
pub struct Deferred {
    pub variant: ReductionIndex,
    /// Its index among the entries of the marked body.
    pub entry: usize,
    pub marker: ReductionIndex,
    /// The symbols read before the conflict, and the token after.
    pub prefix: Vec<Symbol>,
    pub lookahead: TerminalIndex,
}

/// The deferred markers that stand after so many symbols of a parsed body.
#[derive(Clone)]
pub struct Gap {
    pub position: usize,
    pub markers: Vec<ReductionIndex>,
}

pub struct Postponement {
    /// In the order of the grammar.
    pub deferred: Vec<Deferred>,
    /// For each reduction.
    pub gaps: IndexVec<ReductionIndex, Vec<Gap>>,
}

impl Postponement {
    pub fn markers_at(&self, rule: ReductionIndex, position: usize) -> &[ReductionIndex] {
        self.gaps[rule].iter().find(|gap| gap.position == position).map_or(&[], |gap| &gap.markers)
    }
}

/// `cfg` and `automaton` start as those of the `marked` grammar. Conflicts are left only if a marker that makes
/// them may not wait, or if the bare grammar has them.
pub fn postpone(
    marked: &Cfg,
    may_wait: &dyn Fn(ReductionIndex) -> bool,
    cfg: &mut Cfg,
    automaton: &mut Automaton,
) -> Postponement {
    let waiting = marked.rules.enumerated().filter(|&(index, rule)| rule.is_marker && may_wait(index));
    let markers: BTreeMap<Symbol, ReductionIndex> =
        waiting.map(|(index, rule)| (Symbol::Nonterminal(rule.head), index)).collect();
    let mut deferred: BTreeMap<(ReductionIndex, usize), Deferred> = BTreeMap::new();
    // For each variant, the entries of the marked body that the parsed one still has.
    let mut kept: IndexVec<ReductionIndex, Vec<usize>> = marked.rules.map(|rule| (0..rule.body.len()).collect());
    let mut is_deferred = marked.rules.map(|rule| vec![false; rule.body.len()]);
    while !automaton.conflicts.is_empty() {
        let (known, ways) = (deferred.len(), Ways::new(cfg, automaton));
        let prefix_of = |conflict| ways.symbols(&ways.to_conflict(conflict).stack);
        // A state may have a conflict for each terminal, so its items are gone through once for all of them.
        for conflicts in automaton.conflicts.chunk_by(|one, next| one.state == next.state) {
            let mut reductions = Vec::new();
            for rule in conflicts.iter().flat_map(|conflict| &conflict.reductions) {
                reductions.extend((!reductions.contains(rule)).then_some(*rule));
            }
            for marker in reductions.into_iter().filter(|&rule| cfg.rules[rule].is_marker && may_wait(rule)) {
                for item in automaton.items_reading(conflicts[0].state, Symbol::Nonterminal(cfg.rules[marker].head)) {
                    let Item { rule: Some(variant), dot, .. } = automaton.item(item) else { continue };
                    let is_cause = |conflict: &&Conflict| {
                        automaton.may_go_on_with(item, conflict.terminal) && conflict.reductions.contains(&marker)
                    };
                    if !is_deferred[variant][kept[variant][dot]]
                        && let Some(conflict) = conflicts.iter().find(is_cause)
                    {
                        let (entry, lookahead) = (kept[variant][dot], conflict.terminal);
                        let prefix = prefix_of(conflict);
                        is_deferred[variant][entry] = true;
                        deferred.insert((variant, entry), Deferred { variant, entry, marker, prefix, lookahead });
                    }
                }
            }
        }
        // Markers keep apart items that precedence would weigh together, so a conflict may name none of them.
        let has_marker = |conflict: &Conflict| conflict.reductions.iter().any(|&rule| cfg.rules[rule].is_marker);
        if deferred.len() == known
            && let Some(conflict) = automaton.conflicts.iter().find(|it| !has_marker(it))
        {
            let (prefix, lookahead) = (prefix_of(conflict), conflict.terminal);
            for (variant, rule) in marked.rules.enumerated().filter(|(_, rule)| !rule.is_replaced) {
                for (entry, symbol) in rule.body.iter().enumerate() {
                    let Some(&marker) = markers.get(symbol) else { continue };
                    let waiting = Deferred { variant, entry, marker, prefix: prefix.clone(), lookahead };
                    deferred.entry((variant, entry)).or_insert(waiting);
                }
            }
        }
        if deferred.len() == known {
            break;
        }
        for variant in marked.rules.indices() {
            kept[variant].retain(|&entry| !deferred.contains_key(&(variant, entry)));
            cfg.rules[variant].body = kept[variant].iter().map(|&entry| marked.rules[variant].body[entry]).collect();
        }
        *automaton = automaton::build(cfg);
    }

    let mut gaps: IndexVec<ReductionIndex, Vec<Gap>> = cfg.rules.map(|_| Vec::new());
    for &Deferred { variant, entry, marker, .. } in deferred.values() {
        let position = kept[variant].partition_point(|&other| other < entry);
        match gaps[variant].last_mut().filter(|gap| gap.position == position) {
            Some(gap) => gap.markers.push(marker),
            None => gaps[variant].push(Gap { position, markers: vec![marker] }),
        }
    }
    Postponement { deferred: deferred.into_values().collect(), gaps }
}
