//! Decides which use of a value may move it, and which attributes are only lent.

use crate::grammar::{AttributeIndex, AttributeKind, Grammar, Owner, ProductionIndex, Types, ValueIndex};
use crate::rust::{Effect, Usage};
use crate::scheme::model::{Access, Scheme, StepIndex};
use crate::scheme::steps::Grain;
use crate::support::cfg::Symbol;

#[derive(Clone, Copy, PartialEq)]
enum User {
    Step(StepIndex),
    /// A symbol of the body inherits it as this attribute.
    Heir(AttributeIndex),
}

#[derive(Clone, Copy, PartialEq)]
struct Use {
    value: ValueIndex,
    /// Steps at place `p` have time `2p`, and the symbol or the test there `2p + 1`.
    time: usize,
    user: User,
}

struct Ownership<'a> {
    grammar: &'a Grammar,
    scheme: &'a mut Scheme,
    grain: Grain,
}

pub fn assign(grammar: &Grammar, scheme: &mut Scheme, grain: Grain) {
    let mut ownership = Ownership { grammar, scheme, grain };
    let uses: Vec<(ProductionIndex, Vec<Use>)> =
        grammar.productions.indices().map(|production| (production, ownership.uses(production))).collect();
    if grain == Grain::Rule {
        ownership.share_results(&uses);
    }
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (production, uses) in &uses {
            for this in uses {
                if let User::Heir(attribute) = this.user
                    && !ownership.scheme.read_only[attribute]
                    && (ownership.is_read_only(*production, this.value) || ownership.is_wanted(*production, this, uses))
                {
                    (ownership.scheme.read_only[attribute], changed) = (true, true);
                }
            }
        }
    }
    for (production, uses) in &uses {
        for this in uses {
            if let User::Step(step) = this.user {
                let access = ownership.access(*production, step, this, uses);
                ownership.scheme.steps[step]
                    .inputs
                    .iter_mut()
                    .filter(|input| input.value == this.value)
                    .for_each(|input| input.access = access);
            }
        }
    }
}

/// A test leaves everything as it has found it. This comes last, since private copies add inputs.
pub fn share_with_tests(grammar: &Grammar, scheme: &mut Scheme) {
    for step in scheme.steps.iter_mut().filter(|step| step.test.is_some()) {
        let values = &grammar.productions[step.production].code.values;
        for input in &mut step.inputs {
            input.access = if values[input.value].is_let() { Access::Through } else { Access::Shared };
        }
    }
}

impl Ownership<'_> {
    fn uses(&self, index: ProductionIndex) -> Vec<Use> {
        let (production, plan) = (&self.grammar.productions[index], &self.scheme.plans[index]);
        let mut uses = Vec::new();
        for &step in &plan.steps {
            let (details, user) = (&self.scheme.steps[step], User::Step(step));
            let time = 2 * details.place + usize::from(details.test.is_some());
            uses.extend(details.inputs_on_stack(self.grammar).map(|value| Use { value, time, user }));
        }
        for (occurrence, details) in production.occurrences.enumerated() {
            for (attribute, value) in self.grammar.received(production, occurrence) {
                uses.push(Use { value: plan.roots[value], time: 2 * details.place + 1, user: User::Heir(attribute) });
            }
        }
        uses
    }

    /// Under `graph`, a synthesized attribute that is read both where it is defined and above has
    /// two readers in no fixed order.
    fn share_results(&mut self, uses: &[(ProductionIndex, Vec<Use>)]) {
        let grammar = self.grammar;
        let (mut below, mut above) = (grammar.attributes.map(|_| false), grammar.attributes.map(|_| false));
        grammar
            .bare
            .starts
            .iter()
            .flat_map(|&start| grammar.synthesized(Symbol::Nonterminal(start)))
            .for_each(|result| above[result] = true);
        for (production, uses) in uses {
            for (owner, attribute) in
                uses.iter().filter_map(|this| grammar.productions[*production].code.values[this.value].attribute())
            {
                (if owner == Owner::Head { &mut below } else { &mut above })[attribute] = true;
            }
        }
        for (attribute, details) in grammar.attributes.enumerated() {
            self.scheme.read_only[attribute] =
                details.kind == AttributeKind::Synthesized && below[attribute] && above[attribute];
        }
    }

    fn is_read_only(&self, production: ProductionIndex, value: ValueIndex) -> bool {
        self.scheme.is_read_only(self.grammar, production, value)
    }

    /// Whether this production may need the value again after `this` use.
    fn is_wanted(&self, production: ProductionIndex, this: &Use, uses: &[Use]) -> bool {
        let production = &self.grammar.productions[production];
        let mut others = uses.iter().filter(|other| other.value == this.value && *other != this);
        match self.grain {
            Grain::Rule => others.any(|other| match (this.user, other.user) {
                (User::Step(step), User::Step(other)) => !self.scheme.steps[step].after.contains(&other),
                _ => true,
            }),
            Grain::Place => {
                others.any(|other| other.time >= this.time)
                    || self.grammar.kind_of(&production.code, this.value)
                        == Some((Owner::Head, AttributeKind::Synthesized))
            }
        }
    }

    /// Whether every other use of `value` is sure to come before `step` or after it.
    fn is_in_sequence(&self, step: StepIndex, value: ValueIndex, uses: &[Use]) -> bool {
        let waits = |later: StepIndex, earlier: StepIndex| self.scheme.steps[later].after.contains(&earlier);
        uses.iter().filter(|other| other.value == value).all(|other| {
            matches!(other.user, User::Step(other) if other == step || waits(step, other) || waits(other, step))
        })
    }

    fn access(&self, production: ProductionIndex, step: StepIndex, this: &Use, uses: &[Use]) -> Access {
        let (code, roots) = (&self.grammar.productions[production].code, &self.scheme.plans[production].roots);
        let value = &code.values[this.value];
        if value.ty == Some(Types::SPAN) || self.is_read_only(production, this.value) {
            return Access::Shared;
        }
        let mut reads =
            self.scheme.steps[step].statements.iter().flat_map(|&statement| &code.statements[statement].reads);
        let is_plain = value.ty.is_some_and(|ty| self.grammar.types[ty].plain);
        if !self.is_wanted(production, this, uses) {
            Access::Owned
        } else if value.is_let() {
            Access::Through
        } else if self.grain == Grain::Rule {
            let may_change = reads.any(|read| roots[read.value] == this.value && read.effect >= Effect::Possible);
            if may_change && self.is_in_sequence(step, this.value, uses) { Access::Through } else { Access::Shared }
        } else if is_plain
            && reads.all(|read| {
                roots[read.value] != this.value || (read.usage == Usage::Use && read.effect <= Effect::Passed)
            })
        {
            Access::Shared
        } else {
            Access::Mutable
        }
    }
}
