//! The placed scheme.

use super::subject::Subject;
use crate::grammar::{
    AttributeIndex, AttributeKind, Grammar, Meaning, OccurrenceIndex, Owner, ProductionIndex, Purpose, StatementIndex,
    TypeIndex, ValueIndex, Variant,
};
use crate::rust::Identifier;
use crate::support::diagnostic::Warning;
use crate::support::index::{IndexVec, define_index};
use std::collections::BTreeMap;

define_index! { StepIndex; }

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    S,
    L,
    General,
}

/// What comes first where a translation has a choice. Either is right wherever rustc accepts it.
#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    /// That rustc accepts all the code that it should.
    MostCode,
    /// That the table has no conflict.
    FewestMarkers,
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
    /// Under `graph`: the steps that must run first, though it reads nothing that they define.
    pub after: Vec<StepIndex>,
    /// For those of its statements that have to do with any.
    pub private_copies: Vec<PrivateCopies>,
    pub hidden: Vec<Hidden>,
    /// The symbol whose answer it gives, if it is the code of a condition or a count.
    pub test: Option<OccurrenceIndex>,
}

impl Step {
    pub fn empty(production: ProductionIndex, place: usize) -> Self {
        let (statements, inputs, outputs, fallible, after, private_copies, hidden) = Default::default();
        Self { production, place, statements, inputs, outputs, fallible, after, private_copies, hidden, test: None }
    }

    /// A test gets each `text` and `span` that it can from the parser instead.
    pub fn inputs_on_stack(&self, grammar: &Grammar) -> impl Iterator<Item = ValueIndex> {
        let (production, values) = (&grammar.productions[self.production], self.inputs.iter().map(|input| input.value));
        values.filter(move |&value| self.test.is_none() || grammar.known_to_parser(production, value).is_none())
    }

    /// The inferred types of what it takes and gives.
    pub fn inferred_types(&self, grammar: &Grammar) -> impl Iterator<Item = TypeIndex> {
        let values = self.inputs.iter().map(|input| input.value).chain(self.outputs.iter().copied());
        let types = values.filter_map(|value| grammar.productions[self.production].code.values[value].ty);
        types.filter(|&ty| grammar.types[ty].purpose == Purpose::Inferred)
    }

    pub fn reads(&self, value: ValueIndex) -> bool {
        self.inputs.iter().any(|input| input.value == value)
    }
}

/// What one statement does with private copies; see `sharing/private_copies.rs`.
pub struct PrivateCopies {
    pub statement: StatementIndex,
    /// They come before the statement.
    pub events: Vec<CopyEvent>,
    /// The private copy of each copy that it names, if that has one.
    pub names: BTreeMap<ValueIndex, ValueIndex>,
    /// The private copies whose views must outlast it, so that it cannot change a cell that they share.
    pub held: Vec<ValueIndex>,
    /// The names that still share a cell, so that a call which is taken to read them must not change them.
    pub frozen: Vec<ValueIndex>,
}

#[derive(Clone, Copy, Debug)]
pub enum CopyEvent {
    /// Makes a private copy and its view, from another private copy or else from the root.
    Part { private_copy: ValueIndex, source: Option<ValueIndex> },
    /// Makes the view of a private copy from an earlier step.
    Resume(ValueIndex),
    /// Writes a private copy back to the root.
    Rejoin(ValueIndex),
}

impl CopyEvent {
    pub fn private_copy(self) -> ValueIndex {
        let (Self::Part { private_copy, .. } | Self::Resume(private_copy) | Self::Rejoin(private_copy)) = self;
        private_copy
    }
}

/// A variable or an item that a step cannot reach by its name; see `hiding.rs`.
#[derive(Clone)]
pub struct Hidden {
    pub name: Identifier,
    pub meaning: Meaning,
}

impl Hidden {
    pub fn is(&self, name: &Identifier, meaning: Meaning) -> bool {
        self.meaning == meaning && self.name.is_same(name)
    }
}

/// Something that only types tell.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fact {
    /// The statement takes a `&mut` to the subject.
    BorrowsMutably(StatementIndex, Subject),
    /// It does that, or hands on a `&mut` that the subject is or holds.
    Changes(StatementIndex, Subject),
    /// It can change a cell of the subject.
    WritesCell(StatementIndex, Subject),
    /// It can read one.
    ReachesCell(StatementIndex, Subject),
    HasCell(Subject),
    /// Its type suggests that dropping it changes something else.
    IsGuard(Subject),
    /// Its type is like that of a `RefMut` or a `MutexGuard`.
    IsLock(Subject),
}

/// A warning that is due if all its facts hold, and no earlier one about its subject is.
#[derive(Clone)]
pub struct TypeWarning {
    pub subject: Subject,
    pub facts: Vec<Fact>,
    pub warning: Warning,
}

/// A statement, and the index of the item of the body that it runs before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Placed {
    pub place: usize,
    pub statement: StatementIndex,
}

/// What runs in one variant.
pub struct Running {
    /// In order, without the tests.
    pub steps: Vec<StepIndex>,
    /// The values that the steps or the symbols need.
    pub needed: Vec<ValueIndex>,
}

#[derive(Clone, Default)]
pub struct Plan {
    /// Every statement, in the order of execution.
    pub order: Vec<Placed>,
    pub steps: Vec<StepIndex>,
    /// The value that each one is a copy of, through any number of copies; else itself.
    pub roots: IndexVec<ValueIndex, ValueIndex>,
    /// The private copy that each inherited attribute has when its symbol starts.
    pub inherited_private_copies: IndexVec<ValueIndex, Option<ValueIndex>>,
    pub type_warnings: Vec<TypeWarning>,
}

impl Scheme {
    /// Whether another production has a claim on `value`.
    pub fn is_read_only(&self, grammar: &Grammar, production: ProductionIndex, value: ValueIndex) -> bool {
        grammar.productions[production].code.values[value].attribute().is_some_and(|(owner, attribute)| {
            let is_passed_down = owner != Owner::Head && grammar.attributes[attribute].kind == AttributeKind::Inherited;
            self.read_only[attribute] && !is_passed_down
        })
    }

    /// A rule for an absent symbol is left out unless something else needs what it defines.
    pub fn running(&self, grammar: &Grammar, variant: &Variant) -> Running {
        let (production, plan) = (&grammar.productions[variant.production], &self.plans[variant.production]);
        let is_result = |value: &ValueIndex| {
            grammar.kind_of(&production.code, *value) == Some((Owner::Head, AttributeKind::Synthesized))
        };
        let received = variant.occurrences.iter().flat_map(|&occurrence| grammar.received(production, occurrence));
        let mut needed: Vec<ValueIndex> = received
            .flat_map(|(_, value)| [Some(plan.roots[value]), plan.inherited_private_copies[value]])
            .flatten()
            .chain(plan.roots.indices().filter(is_result))
            .collect();
        let mut running = Vec::new();
        while let Some(&next) = plan.steps.iter().find(|&step| {
            let Step { place, outputs, after, .. } = &self.steps[*step];
            // In one pass these would be one step.
            let has_company =
                after.iter().any(|earlier| running.contains(earlier) && self.steps[*earlier].place == *place);
            !running.contains(step)
                && (has_company || variant.reaches[*place] || outputs.iter().any(|output| needed.contains(output)))
        }) {
            running.push(next);
            needed.extend(self.steps[next].inputs_on_stack(grammar));
        }
        running.retain(|&step| self.steps[step].test.is_none());
        running.sort_unstable();
        Running { steps: running, needed }
    }
}
