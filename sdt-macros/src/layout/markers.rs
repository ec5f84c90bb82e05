//! Makes one marker of those that run the same code over the same cells.
//!
//! ```text
//! A -> "[" { B.depth = A.depth + 1; } B "]"
//! C -> "[" { B.depth = C.depth + 1; } B "for" Id "]"
//! ```
//!
//! With a marker each, the parser would have to choose between them right after `"["`. But both read
//! the top of the column of `depth`, and push on it. With the attributes replaced by numbers, both are
//! `#1 = #0 + 1;`. So they have the same [`Key`], and become one marker that needs no choice. (`homes` has given the two
//! `depth`s one column.)

use super::canonical::canonical;
use super::instructions::Instruction;
use super::model::{Entry, Position, Reduction};
use crate::grammar::{Grammar, ProductionIndex};
use crate::scheme::{Access, Scheme, StepIndex};
use crate::support::cfg::ReductionIndex;
use crate::support::index::{Idx, IndexVec, Partition};
use std::collections::HashMap;

#[derive(PartialEq, Eq, Hash)]
struct Key {
    /// With the step's number taken out.
    instructions: Vec<Instruction>,
    code: String,
    /// Under `markers all` each place keeps its own marker: its production and the entries before.
    place: Option<(ProductionIndex, Vec<Entry>)>,
}

pub(super) struct Markers<'a> {
    grammar: &'a Grammar,
    scheme: &'a Scheme,
    pub reductions: Vec<Reduction>,
    by_key: HashMap<Key, usize>,
    sharing: Partition<StepIndex>,
}

impl<'a> Markers<'a> {
    pub fn new(grammar: &'a Grammar, scheme: &'a Scheme) -> Self {
        Self {
            grammar,
            scheme,
            reductions: Vec::new(),
            by_key: HashMap::new(),
            sharing: Partition::new(scheme.steps.len()),
        }
    }

    /// `before` are the entries of the body before the marker.
    pub fn add(&mut self, marker: Reduction, before: &[Entry]) -> ReductionIndex {
        let mut instructions = marker.instructions.clone();
        for instruction in &mut instructions {
            if let Instruction::Call { step, .. } = instruction {
                *step = StepIndex(0);
            }
        }
        let code = marker.step.map(|step| canonical(self.grammar, self.scheme, step)).unwrap_or_default();
        let place = self.grammar.settings.all_markers.then(|| (marker.production, before.to_vec()));
        let index = *self.by_key.entry(Key { instructions, code, place }).or_insert(self.reductions.len());
        match self.reductions.get_mut(index) {
            None => self.reductions.push(marker),
            Some(shared) => {
                if let (Some(one), Some(other)) = (shared.step, marker.step) {
                    self.sharing.unite(one, other);
                }
                let entry = |position: &Position| position.entry.as_ref().map(|entry| entry.depth);
                for (position, other) in shared.positions.iter_mut().zip(&marker.positions) {
                    if entry(position) != entry(other) {
                        position.entry = None;
                    }
                }
                for reason in marker.reasons {
                    if !shared.reasons.contains(&reason) {
                        shared.reasons.push(reason);
                    }
                }
            }
        }
        ReductionIndex::new(self.grammar.variants.len() + index)
    }

    /// A shared marker may do to a value only what all its productions allow.
    pub fn accesses(&mut self) -> IndexVec<StepIndex, Vec<Access>> {
        let mut accesses =
            self.scheme.steps.map(|step| step.inputs.iter().map(|input| input.access).collect::<Vec<_>>());
        for step in accesses.indices() {
            let (leader, own) = (self.sharing.find(step), accesses[step].clone());
            accesses[leader].iter_mut().zip(own).for_each(|(shared, own)| *shared = own.max(*shared));
        }
        accesses.indices().map(|step| accesses[self.sharing.find(step)].clone()).collect()
    }
}
