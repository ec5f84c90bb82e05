//! Builds the productions of the user's alternatives.

use super::lists::{Helpers, Lowering};
use super::shape::Shape;
use crate::grammar::code::scope::{Participant, Scope, add_participant};
use crate::grammar::symbols::declare::{Resolver, Tuples};
use crate::grammar::symbols::kinds::node_of;
use crate::grammar::symbols::substitution::{Substitution, reads_values};
use crate::grammar::{Origin, Production, Soundness};
use crate::rust;
use crate::support::cfg::{NonterminalIndex, Precedence, Symbol};
use crate::support::diagnostic::{Diagnostic, Location};
use crate::support::tokens::{name_of, trees};
use crate::syntax::{Ending, Name, NonterminalDeclaration, Part};
use proc_macro2::Group;
use std::collections::HashMap;

/// Code that stands among the symbols.
#[derive(Clone, Copy)]
pub enum BodyCode<'a> {
    Action(&'a Group),
    /// That of the participant with this index.
    Test(usize),
}

impl<'b> Resolver<'b> {
    /// The alternatives of one nonterminal.
    pub fn add_alternatives(
        &mut self,
        head: NonterminalIndex,
        declared: &NonterminalDeclaration,
        helpers: &mut Helpers,
    ) {
        let (allows_warnings, earlier_warnings) = (declared.allows_warnings, self.diagnostics.warnings.len());
        let (mut seen, reads_values) = (HashMap::new(), reads_values(declared));
        for (number, alternative) in declared.alternatives.iter().enumerate() {
            let (name, location) = (self.grammar.nonterminals[head].name.clone(), alternative.location);
            let mut participants = Vec::new();
            add_participant(
                &mut participants,
                Symbol::Nonterminal(head),
                name_of(&declared.name),
                name.clone(),
                location,
            );
            let (mut shapes, mut actions, mut is_known) = (Vec::new(), Vec::new(), true);
            for part in &alternative.parts {
                match part {
                    Part::Action(block) => actions.push((shapes.len(), BodyCode::Action(block))),
                    Part::Element(element) => {
                        let (place, first) = (shapes.len(), participants.len());
                        match self.shapes(element, reads_values, &mut participants) {
                            Some(more) => shapes.extend(more),
                            None => is_known = false,
                        }
                        let tests = (first..participants.len()).filter(|&it| participants[it].test.is_some());
                        actions.extend(tests.map(|participant| (place, BodyCode::Test(participant))));
                    }
                }
            }
            let precedence = alternative.precedence.as_ref().and_then(|name| self.level(name));
            if !is_known {
                continue;
            }
            let tests = participants.iter().filter(|participant| participant.test.is_some());
            let key = (shapes.clone(), Vec::from_iter(tests.map(|test| test.written.clone())));
            if let Some(first) = seen.get(&key) {
                let error = Diagnostic::new(location, format!("duplicate alternative of `{name}`"));
                self.diagnostics.error(
                    error
                        .note(format!("the first is on line {first}"))
                        .help("remove one; the parser could never tell them apart"),
                );
                continue;
            }
            seen.insert(key, location.line());
            let node = node_of(&self.grammar, declared, alternative, participants[1..].iter().map(|it| it.symbol));
            let mut scope = self.scope(participants, &shapes);
            scope.add_code(&actions, alternative.ending.as_ref());
            scope.complete(location);
            let has_embedded_action =
                actions.iter().any(|(place, code)| matches!(code, BodyCode::Action(_)) && *place < shapes.len());
            scope.add_private_copies();
            let production = Production {
                number,
                node,
                precedence,
                allows_unused: declared.allows_unused,
                has_embedded_action,
                allows_warnings,
                ..scope.finish(head, &shapes, location, helpers)
            };
            let index = self.grammar.productions.push(production);
            self.add_yields(index, &alternative.yields);
        }
        if allows_warnings {
            self.diagnostics.warnings.truncate(earlier_warnings);
        }
    }

    /// Adding them may declare more instances.
    pub fn add_instance_productions(&mut self, helpers: &mut Helpers) {
        while let Some((head, rule, bindings)) = self.instances.pending.pop_front() {
            let declared = Substitution::new(&self.grammar, &bindings).rule(&rule);
            (self.instances.current, self.instances.bindings) = (Some(head), bindings);
            self.add_alternatives(head, &declared, helpers);
        }
        self.instances.bindings.clear();
    }

    pub fn scope<'a>(&'a mut self, mut participants: Vec<Participant>, shapes: &[Shape]) -> Scope<'a, 'b> {
        let mut layers = vec![Vec::new()];
        shapes.iter().for_each(|shape| shape.layers(&[], &mut layers));
        participants.iter_mut().zip(layers).for_each(|(participant, layers)| participant.layers = layers);
        Scope::new(self, participants)
    }

    fn level(&mut self, name: &Name) -> Option<Precedence> {
        let spelling = &name.spelling;
        self.used_levels.insert(spelling.clone());
        let level = self.levels.get(spelling).copied();
        if level.is_none() {
            let error = Diagnostic::new(name.span, format!("`{spelling}` has no precedence"));
            self.report_unknown(name, error.help(format!("declare it, as in `left {spelling};`")));
        }
        level
    }
}

impl Scope<'_, '_> {
    /// Each action comes with the number of top-level shapes before it.
    pub fn add_code(&mut self, actions: &[(usize, BodyCode<'_>)], ending: Option<&Ending>) {
        let ending_block = ending.map(|(Ending::Where(block) | Ending::Value(block))| block);
        let blocks = actions.iter().filter_map(|&(_, code)| match code {
            BodyCode::Action(block) => Some(block),
            BodyCode::Test(participant) => Some(&self.participants[participant].test.as_ref()?.code),
        });
        for tokens in Vec::from_iter(blocks.chain(ending_block).map(trees)) {
            self.note_bare_names(&tokens);
        }
        for (number, &(place, code)) in actions.iter().enumerate() {
            match code {
                BodyCode::Action(block) => self.add_block(block, Origin::Action { number, place }),
                BodyCode::Test(participant) => self.add_test(participant, Origin::Action { number, place }),
            }
        }
        match ending {
            Some(Ending::Where(block)) if self.resolver.tuples == Tuples::InParts => {
                for parts in rust::statements_in_parts(block) {
                    let first = self.code.statements.len();
                    parts.iter().for_each(|part| self.add_statement(part, Origin::Rule));
                    self.note_tuple(first);
                }
            }
            Some(Ending::Where(block)) => self.add_block(block, Origin::Rule),
            Some(Ending::Value(block)) => self.add_value(block, actions.len()),
            None => {}
        }
        self.resolve_variables();
        self.finish_tests();
    }

    fn add_block(&mut self, block: &Group, origin: Origin) {
        rust::statements(block).iter().for_each(|statement| self.add_statement(statement, origin));
    }

    /// `=> { expression }`, after so many `actions`.
    fn add_value(&mut self, block: &Group, actions: usize) {
        let head = &self.participants[0];
        let synthesized: Vec<_> = self.resolver.grammar.synthesized(head.symbol).collect();
        if synthesized.is_empty() {
            if self.soundness != Soundness::Unresolved {
                let message = format!("`=>` defines the synthesized attributes of `{}`, but it has none", head.name);
                let help = "declare one, as in `(syn val: i64)`, or drop the `=>`";
                self.fail(Soundness::Unresolved, Diagnostic::new(block.span(), message).help(help));
            }
            return;
        }
        // rustc would say which of the two tuples it expects the wrong way round.
        let count = (synthesized.len() > 1).then(|| rust::value_count(block)).flatten();
        if let Some(count) = count.filter(|&count| count != synthesized.len()) {
            let names: Vec<&str> =
                synthesized.iter().map(|&it| self.resolver.grammar.attributes[it].name.as_str()).collect();
            let message = format!("`{}` has {} synthesized attributes, but this gives {count}", head.name, names.len());
            let error = Diagnostic::new(block.span(), message).help(format!("give the tuple `({})`", names.join(", ")));
            return self.fail(Soundness::Unresolved, error);
        }
        // Without the braces a lone attribute is a copy rule, and rustc does not call them unused.
        let targets: Vec<_> = synthesized.into_iter().map(|attribute| self.value(0, attribute)).collect();
        let (location, mut origins) =
            (block.span_open().into(), (actions..).map(|number| Origin::Action { number, place: usize::MAX }));
        let parts = (self.resolver.tuples == Tuples::InParts).then(|| rust::value_parts(block)).flatten();
        let (lets, values, targets) = match parts.filter(|(_, values)| values.len() == targets.len()) {
            Some((lets, values)) => (lets, values, targets.chunks(1)),
            None => (Vec::new(), vec![rust::block_value(block)], targets.chunks(targets.len())),
        };
        let first = self.code.statements.len();
        lets.iter().zip(&mut origins).for_each(|(statement, origin)| self.add_statement(statement, origin));
        for ((targets, value), origin) in targets.zip(&values).zip(origins) {
            self.add_definition(targets, value, location, origin);
        }
        self.note_tuple(first);
    }

    /// The statements from the `first` on have been written as one.
    fn note_tuple(&mut self, first: usize) {
        let parts = Vec::from_iter(self.code.statements.indices().skip(first));
        self.code.split_tuples.extend((parts.len() > 1).then_some(parts));
    }

    pub fn finish(
        mut self,
        head: NonterminalIndex,
        shapes: &[Shape],
        location: Location,
        helpers: &mut Helpers,
    ) -> Production {
        let mut lowering = Lowering::new(&mut self, helpers);
        let mut places = vec![0];
        for shape in shapes {
            lowering.part(shape);
            places.push(lowering.items.len());
        }
        let choices = std::mem::take(&mut lowering.choices);
        let (items, occurrences) = lowering.finish();
        for index in self.code.statements.indices() {
            let test = self.resolver.grammar.answered(&self.code, &self.code.statements[index]);
            if let Origin::Action { place, .. } = &mut self.code.statements[index].origin {
                *place = test.map_or(places[shapes.len().min(*place)], |test| occurrences[test].place);
            }
        }
        Production {
            head,
            location,
            number: 0,
            items,
            choices,
            yields: Vec::new(),
            node: None,
            allows_unused: false,
            occurrences,
            code: self.code,
            precedence: None,
            has_embedded_action: false,
            allows_warnings: false,
            soundness: self.soundness,
        }
    }
}
