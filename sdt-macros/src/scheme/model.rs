//! The placed scheme.

use crate::grammar::{
    AttributeIndex, AttributeKind, Grammar, Owner, ProductionIndex, StatementIndex, ValueIndex, Variant,
};
use crate::support::gathering::{AddAll, Gather};
use crate::support::index::{IndexVec, define_index};
use crate::support::sorting::Sorting;
use crate::syntax::Evaluator;

define_index! { StepIndex; }

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    S,
    L,
    General,
}

pub struct Scheme {
    pub class: Class,
    pub steps: IndexVec<StepIndex, Step>,
    pub plans: IndexVec<ProductionIndex, Plan>,
    /// The attributes that the productions which receive them may only read.
    pub read_only: IndexVec<AttributeIndex, bool>,
}

/// From most to least that a step may do with a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    Owned,
    /// Moved in and handed back. A `let` keeps its plain name this way, also in a format string.
    Through,
    Mutable,
    Shared,
}

#[derive(Clone, Copy)]
pub struct Input {
    pub value: ValueIndex,
    pub access: Access,
}

pub struct Step {
    pub production: ProductionIndex,
    /// It runs before the item with this index, or at the end.
    pub place: usize,
    pub statements: Vec<StatementIndex>,
    pub inputs: Vec<Input>,
    /// What it defines that is needed elsewhere.
    pub outputs: Vec<ValueIndex>,
    pub fallible: bool,
}

#[derive(Default)]
pub struct Plan {
    /// Every statement with its place, in the order of execution.
    pub order: Vec<(usize, StatementIndex)>,
    pub steps: Vec<StepIndex>,
    /// The value that each one is a copy of, through any number of copies; else itself.
    pub roots: IndexVec<ValueIndex, ValueIndex>,
}

impl Scheme {
    /// The steps that run in `variant`, in order, and the values that they or the symbols need.
    /// A rule for an absent symbol is left out unless something else needs what it defines.
    pub fn running(&self, grammar: &Grammar, variant: &Variant) -> (Vec<StepIndex>, Vec<ValueIndex>) {
        let (production, plan) = (&grammar.productions[variant.production], &self.plans[variant.production]);
        let is_kept = |value: &ValueIndex| {
            grammar.kind_of(&production.code, *value) == Some((Owner::Head, AttributeKind::Synthesized))
                || (production.code.is_guard(*value) && grammar.settings.evaluator != Evaluator::Graph)
        };
        let received = variant.occurrences.iter().flat_map(|&occurrence| grammar.received(production, occurrence));
        let mut needed: Vec<ValueIndex> =
            received.map(|(_, value)| plan.roots[value]).chain(plan.roots.indices().filter(is_kept)).gather();
        let mut running = Vec::new();
        while let Some(&next) = plan.steps.iter().find(|&step| {
            let Step { place, outputs, .. } = &self.steps[*step];
            !running.contains(step) && (variant.passes[*place] || outputs.iter().any(|output| needed.contains(output)))
        }) {
            running.push(next);
            needed.add_all(self.steps[next].inputs.iter().map(|input| input.value));
        }
        running.order_by(|item| *item);
        (running, needed)
    }
}
