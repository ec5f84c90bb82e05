//! Keeps a copy apart from its source when code may change one of the two.
//!
//! After `B.d = A.d` both names stand for one cell. Now take `B.d.deeper()`, with `A.d` read later.
//! If the type is `Copy`, only `B.d` may change. If it is not, the call must go on sharing the cell
//! if it takes `&self`, and must be refused if it takes `&mut self`. The macro knows neither the
//! type nor the method, so it leaves the choice to rustc.
//!
//! From that statement on, `B.d` has a *private copy*: an `Option` that holds a real copy if the type is
//! `Copy`. Code sees `B.d` through a *view*, which is a `&mut` to that copy, or else a `&` to the
//! shared cell. A symbol that inherits `B.d` gets the copy if there is one. Once no other name needs
//! the cell, the private copy is written back to it, and `B.d` can be changed or moved whatever its type.
//!
//! An attribute that the head was only lent parts from its cell in the same way.
//!
//! A private copy can take a marker, so a call that is unlikely to be a change gets none. It sees the cell through a
//! `&`, and rustc refuses it if the guess was wrong.

use crate::grammar::{AttributeKind, Grammar, Owner, Production, ProductionIndex, StatementIndex, ValueIndex};
use crate::rust::Effect;
use crate::scheme::model::Placed;
use crate::scheme::model::{Access, Aim, Class, CopyEvent, Input, PrivateCopies, Scheme, StepIndex};
use crate::scheme::steps::Grain;
use crate::support::index::IndexVec;
use std::collections::BTreeMap;

pub fn separate(grammar: &Grammar, scheme: &mut Scheme, grain: Grain, aim: Aim) {
    // Beyond one pass, the dependency on a private copy can close a cycle.
    let is_eager = aim == Aim::MostCode && scheme.class != Class::General;
    for (index, production) in grammar.productions.enumerated() {
        if production.code.values.indices().any(|value| production.code.private_copy_of(value).is_some()) {
            let versions = production.code.values.map(|_| None);
            Separation { grammar, production, index, scheme, grain, is_eager, position: 0, versions }.run();
        }
    }
}

/// Goes through the statements of one production in the order in which they run.
struct Separation<'a> {
    grammar: &'a Grammar,
    production: &'a Production,
    index: ProductionIndex,
    scheme: &'a mut Scheme,
    grain: Grain,
    /// Whether a method of any name gets a private copy.
    is_eager: bool,
    position: usize,
    /// The private copy that each name stands for at this position, if not its root.
    versions: IndexVec<ValueIndex, Option<ValueIndex>>,
}

impl Separation<'_> {
    fn run(&mut self) {
        let code = &self.production.code;
        for (position, Placed { place, statement }) in self.order().to_vec().into_iter().enumerate() {
            self.position = position;
            let steps = &self.scheme.plans[self.index].steps;
            match steps.iter().copied().find(|&step| self.scheme.steps[step].statements.contains(&statement)) {
                Some(step) => self.statement(step, statement),
                None => {
                    if let Some((target, source)) = code.statements[statement].copy() {
                        self.versions[target.value] = self.versions[source.value];
                    }
                }
            }
            for value in code.values.indices() {
                if self.deadline(value) >= Some(place) {
                    self.scheme.plans[self.index].inherited_private_copies[value] = self.versions[value];
                }
            }
        }
        self.hand_on_private_copies();
    }

    fn order(&self) -> &[Placed] {
        &self.scheme.plans[self.index].order
    }

    fn root(&self, value: ValueIndex) -> ValueIndex {
        self.scheme.plans[self.index].roots[value]
    }

    fn deadline(&self, value: ValueIndex) -> Option<usize> {
        self.grammar.deadline(self.production, value)
    }

    /// Whether other productions have a claim on the cell of `root`.
    fn is_read_only(&self, root: ValueIndex) -> bool {
        self.grain == Grain::Rule || self.scheme.is_read_only(self.grammar, self.index, root)
    }

    /// Whether `name` exists by now, and is needed at `position` or later.
    fn is_live(&self, name: ValueIndex, position: usize) -> bool {
        let (code, order) = (&self.production.code, self.order());
        let is_root = self.root(name) == name;
        let exists = is_root
            || order[..self.position]
                .iter()
                .any(|&Placed { statement: earlier, .. }| code.statements[earlier].defines(name));
        let is_result = self.grammar.kind_of(code, name) == Some((Owner::Head, AttributeKind::Synthesized));
        let is_needed = order[position..]
            .iter()
            .any(|&Placed { statement: later, .. }| code.statements[later].effect_on(name).is_some())
            || self.deadline(name) >= Some(order[self.position].place);
        exists && (is_needed || is_result || (is_root && self.is_read_only(name)))
    }

    /// The names for the same root as `name` that are live at `position`.
    fn family(&self, name: ValueIndex, position: usize) -> Vec<ValueIndex> {
        let all = self.production.code.values.indices();
        all.filter(|&other| self.root(other) == self.root(name) && self.is_live(other, position)).collect()
    }

    fn statement(&mut self, step: StepIndex, statement: StatementIndex) {
        let reads = &self.production.code.statements[statement].reads;
        let mut private_copies = PrivateCopies {
            statement,
            events: Vec::new(),
            names: BTreeMap::new(),
            held: Vec::new(),
            frozen: Vec::new(),
        };
        // Later steps must not come to depend on one that runs only if an optional part is there.
        let is_optional = self.production.option_around(self.scheme.steps[step].place).is_some();
        if !is_optional && self.scheme.steps[step].test.is_none() {
            reads.iter().for_each(|read| self.rejoin(read.value, &mut private_copies));
        }
        for read in reads {
            let is_lent = self.is_read_only(self.root(read.value));
            if is_optional && read.effect < Effect::Likely && (is_lent || self.versions[read.value].is_some()) {
                continue;
            }
            if self.may_change_a_loan(step, read.value, read.effect) {
                self.part(step, read.value, &mut private_copies);
                self.part_from_loan(read.value, &mut private_copies);
            } else if self.may_change(read.value, read.effect) && !(is_optional && self.freeze(step, read.value)) {
                self.part(step, read.value, &mut private_copies);
            }
        }
        for read in reads {
            let shares_view = is_optional && self.versions[read.value].is_some();
            if (read.is_doubtful_call() || (shares_view && read.seems_consumed()))
                && !self.sharers(read.value).is_empty()
            {
                private_copies.frozen.push(read.value);
            }
            if let Some(private_copy) = self.versions[read.value] {
                self.open(step, private_copy, &mut private_copies);
                private_copies.names.insert(read.value, private_copy);
            }
        }
        if !private_copies.events.is_empty()
            || !private_copies.names.is_empty()
            || !private_copies.held.is_empty()
            || !private_copies.frozen.is_empty()
        {
            self.scheme.steps[step].private_copies.push(private_copies);
        }
    }

    fn may_change(&self, name: ValueIndex, effect: Effect) -> bool {
        // Under `graph` a private copy adds a dependency, and rustc refuses a change without one.
        let least = match self.production.code.values[name].ty {
            _ if self.grain == Grain::Rule && (!self.is_eager || effect == Effect::Passed) => Effect::Tried,
            Some(ty) if self.grammar.types[ty].plain && (!self.is_eager || effect == Effect::Passed) => {
                Effect::Possible
            }
            Some(ty) => self.grammar.types[ty].least_change(),
            None => return false,
        };
        let is_loan = self.root(name) == name && self.versions[name].is_none() && self.is_read_only(name);
        effect >= least && !is_loan
    }

    /// Whether the head may be about to change an attribute that it was only lent. At the end of the body a private
    /// copy takes no marker.
    fn may_change_a_loan(&self, step: StepIndex, name: ValueIndex, effect: Effect) -> bool {
        let (step, code) = (&self.scheme.steps[step], &self.production.code);
        let Some(ty) = code.values[name].ty.map(|ty| &self.grammar.types[ty]).filter(|ty| !ty.moves) else {
            return false;
        };
        let is_last = self.grain == Grain::Place && step.place == self.production.items.len();
        // Hardly any method of a `&T` changes the reference.
        let least = match (is_last, self.is_eager && (ty.is_inert() || !ty.plain)) {
            (true, _) | (_, true) => ty.least_change(),
            (false, false) => Effect::Likely,
        };
        let is_of_head = code.values[name].attribute().is_some_and(|(owner, _)| owner == Owner::Head);
        effect >= least
            && effect != Effect::Passed
            // A symbol gets the cell of its own attribute, and would miss a private copy.
            && (is_of_head || (self.is_eager && self.deadline(name).is_none_or(|heir| heir < step.place)))
            && self.is_read_only(name)
            && self.root(name) == name
            && self.versions[name].is_none()
            && code.private_copy_of(name).is_some()
            && step.inputs.iter().any(|input| input.value == name && input.access == Access::Shared)
    }

    fn part_from_loan(&mut self, name: ValueIndex, private_copies: &mut PrivateCopies) {
        self.versions[name] = self.production.code.private_copy_of(name);
        private_copies
            .events
            .extend(self.versions[name].map(|private_copy| CopyEvent::Part { private_copy, source: None }));
    }

    /// Has rustc refuse any change to a cell that `name` shares, unless the step shows one. Says
    /// whether it does.
    fn freeze(&mut self, step: StepIndex, name: ValueIndex) -> bool {
        let (root, code) = (self.root(name), &self.production.code);
        let mut reads =
            self.scheme.steps[step].statements.iter().flat_map(|&statement| &code.statements[statement].reads);
        let shows_change = reads.any(|read| self.root(read.value) == root && read.effect >= Effect::Likely);
        if shows_change || self.versions[name].is_some() || self.family(name, self.position).len() < 2 {
            return false;
        }
        let mut inputs = self.scheme.steps[step].inputs.iter_mut();
        let input = inputs.find(|input| input.value == root && input.access != Access::Owned);
        input.map(|input| input.access = Access::Shared).is_some()
    }

    /// Ends the private copy of `name` if the shared cell has no other use left.
    fn rejoin(&mut self, name: ValueIndex, private_copies: &mut PrivateCopies) {
        let Some(private_copy) = self.versions[name] else { return };
        let family = self.family(name, self.position);
        let is_alone = family.iter().all(|&other| self.versions[other] == Some(private_copy));
        if is_alone && !self.is_read_only(self.root(name)) {
            family.into_iter().for_each(|other| self.versions[other] = None);
            private_copies.events.push(CopyEvent::Rejoin(private_copy));
        }
    }

    /// The other live names that would see a change to `name`.
    fn sharers(&self, name: ValueIndex) -> Vec<ValueIndex> {
        let mut sharers = self.family(name, self.position);
        sharers.retain(|&other| other != name && self.versions[other] == self.versions[name]);
        sharers
    }

    /// Makes sure that no other name sees a change to `name`.
    fn part(&mut self, step: StepIndex, name: ValueIndex, private_copies: &mut PrivateCopies) {
        let (code, version) = (&self.production.code, self.versions[name]);
        let sharers = self.sharers(name);
        let is_owner = if version.is_some() { version == code.private_copy_of(name) } else { self.root(name) == name };
        let leaving = if is_owner || sharers.is_empty() { sharers } else { vec![name] };
        for (leaver, private_copy) in
            leaving.into_iter().filter_map(|leaver| Some((leaver, code.private_copy_of(leaver)?)))
        {
            version.into_iter().for_each(|source| self.open(step, source, private_copies));
            private_copies.events.push(CopyEvent::Part { private_copy, source: version });
            self.versions[leaver] = Some(private_copy);
        }
        if self.versions[name].is_none() {
            for private_copy in
                self.family(name, self.position + 1).into_iter().filter_map(|other| self.versions[other])
            {
                self.open(step, private_copy, private_copies);
                private_copies.held.push(private_copy);
            }
        }
    }

    fn open(&self, step: StepIndex, private_copy: ValueIndex, private_copies: &mut PrivateCopies) {
        let earlier = self.scheme.steps[step].private_copies.iter().flat_map(|earlier| &earlier.events);
        if !earlier.chain(&private_copies.events).any(|event| event.private_copy() == private_copy) {
            private_copies.events.push(CopyEvent::Resume(private_copy));
        }
    }

    /// Makes each private copy an input or an output of the steps that it must pass between.
    fn hand_on_private_copies(&mut self) {
        let plan = &self.scheme.plans[self.index];
        let mut needed: Vec<ValueIndex> = plan.inherited_private_copies.iter().flatten().copied().collect();
        if self.grain == Grain::Rule {
            // A step can then need a private copy from one whose first statement comes after its own.
            let events =
                plan.steps.iter().flat_map(|&step| &self.scheme.steps[step].private_copies).flat_map(|it| &it.events);
            needed
                .extend(events.filter(|event| matches!(event, CopyEvent::Resume(_))).map(|event| event.private_copy()));
        }
        for index in plan.steps.clone().into_iter().rev() {
            let step = &mut self.scheme.steps[index];
            let events: Vec<CopyEvent> =
                step.private_copies.iter().flat_map(|private_copies| &private_copies.events).copied().collect();
            for (position, event) in events.iter().enumerate() {
                let private_copy = event.private_copy();
                let is_made_here = events
                    .iter()
                    .any(|other| matches!(other, CopyEvent::Part { .. }) && other.private_copy() == private_copy);
                if events[..position].iter().any(|earlier| earlier.private_copy() == private_copy) {
                    continue;
                }
                let is_needed_later = needed.contains(&private_copy);
                if is_made_here && is_needed_later {
                    step.outputs.push(private_copy);
                }
                if !matches!(event, CopyEvent::Part { .. }) {
                    let access = match self.grain {
                        // Such a definition runs in the order of one pass.
                        Grain::Rule if self.is_eager => Access::Through,
                        Grain::Rule => Access::Shared,
                        Grain::Place if is_needed_later && !is_made_here => Access::Through,
                        Grain::Place => Access::Owned,
                    };
                    step.inputs.push(Input { value: private_copy, access });
                    needed.push(private_copy);
                }
            }
            for event in events.iter().filter(|event| matches!(event, CopyEvent::Rejoin(_))) {
                let root = self
                    .production
                    .code
                    .original_of(event.private_copy())
                    .map(|copy| self.scheme.plans[self.index].roots[copy]);
                let written = step.inputs.iter_mut().filter(|input| Some(input.value) == root);
                written.filter(|input| input.access == Access::Shared).for_each(|input| input.access = Access::Mutable);
            }
        }
    }
}
