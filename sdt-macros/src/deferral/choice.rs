//! Chooses the markers that wait.
//!
//! A marker leaves only the bodies in which it makes a conflict. That can bring two bodies into one state
//! where their next markers conflict too, so the table is built again until none does.

use crate::automaton::{self, Automaton, Witnesses};
use crate::layout::{Entry, Layout};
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

/// `cfg` and `automaton` start as those of the marked grammar. The bare grammar must have no conflict.
pub fn postpone(layout: &Layout, cfg: &mut Cfg, automaton: &mut Automaton) -> Postponement {
    let mut deferred: BTreeMap<(ReductionIndex, usize), Deferred> = BTreeMap::new();
    // For each variant, the entries of the marked body that the parsed one still has.
    let mut kept: IndexVec<ReductionIndex, Vec<usize>> = layout.bodies.map(|body| (0..body.len()).collect());
    while !automaton.conflicts.is_empty() {
        let (known, witnesses) = (deferred.len(), Witnesses::new(cfg, automaton));
        for conflict in &automaton.conflicts {
            for &marker in conflict.reductions.iter().filter(|&&rule| cfg.rules[rule].is_marker) {
                let symbol = Symbol::Nonterminal(cfg.rules[marker].head);
                for (variant, dot) in automaton.items_reading(conflict.state, symbol, conflict.terminal) {
                    let (entry, lookahead) = (kept[variant][dot], conflict.terminal);
                    deferred.entry((variant, entry)).or_insert_with(|| Deferred {
                        variant,
                        entry,
                        marker,
                        prefix: witnesses.prefix(conflict),
                        lookahead,
                    });
                }
            }
        }
        // Markers keep apart items that precedence would weigh together, so a conflict may name none of them.
        if let (true, Some(conflict)) = (deferred.len() == known, automaton.conflicts.first()) {
            for (variant, body) in layout.bodies.enumerated() {
                for (entry, &part) in body.iter().enumerate() {
                    let Entry::Marker(marker) = part else { continue };
                    let (prefix, lookahead) = (witnesses.prefix(conflict), conflict.terminal);
                    deferred.entry((variant, entry)).or_insert(Deferred { variant, entry, marker, prefix, lookahead });
                }
            }
        }
        if deferred.len() == known {
            break;
        }
        for variant in layout.bodies.indices() {
            kept[variant].retain(|&entry| !deferred.contains_key(&(variant, entry)));
            cfg.rules[variant].body =
                kept[variant].iter().map(|&entry| layout.marked.rules[variant].body[entry]).collect();
        }
        *automaton = automaton::build(cfg);
    }

    let mut gaps: IndexVec<ReductionIndex, Vec<Gap>> = cfg.rules.map(|_| Vec::new());
    for &(variant, entry) in deferred.keys() {
        let Entry::Marker(marker) = layout.bodies[variant][entry] else { continue };
        let position = kept[variant].partition_point(|&other| other < entry);
        match gaps[variant].last_mut().filter(|gap| gap.position == position) {
            Some(gap) => gap.markers.push(marker),
            None => gaps[variant].push(Gap { position, markers: vec![marker] }),
        }
    }
    Postponement { deferred: deferred.into_values().collect(), gaps }
}
