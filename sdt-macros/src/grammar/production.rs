//! Builds productions: the user's alternatives, and those of the helpers that they need.

use super::code::{Mention, Origin, Piece, ValueIndex};
use super::declare::Resolver;
use super::lists::{Helper, Helpers, Lowering};
use super::model::{AttributeKind, Production, Soundness};
use super::scope::{Participant, Scope};
use super::shape::{Shape, add_participant};
use crate::rust::{self, Handling};
use crate::support::cfg::{NonterminalIndex, Precedence, Symbol};
use crate::support::diagnostic::{Diagnostic, Location};
use crate::support::tokens::trees;
use crate::syntax::{Ending, Name, NonterminalDeclaration, Part};
use proc_macro2::{Delimiter, Group, TokenStream};
use quote::quote;
use std::collections::HashMap;

impl<'b> Resolver<'b> {
    /// The alternatives of one nonterminal.
    pub fn add_alternatives(
        &mut self,
        head: NonterminalIndex,
        declared: &NonterminalDeclaration,
        helpers: &mut Helpers,
    ) {
        let (allows_warnings, earlier_warnings) = (declared.allows_warnings, self.diagnostics.warnings.len());
        let mut seen = HashMap::new();
        for alternative in &declared.alternatives {
            let (name, location) = (self.grammar.nonterminals[head].name.clone(), alternative.location);
            let mut participants = Vec::new();
            add_participant(&mut participants, Symbol::Nonterminal(head), name.clone(), name.clone(), location);
            let (mut shapes, mut actions, mut is_known) = (Vec::new(), Vec::new(), true);
            for part in &alternative.parts {
                match part {
                    Part::Action(block) => actions.push((shapes.len(), block)),
                    Part::Element(element) => match self.shapes(element, &mut participants) {
                        Some(more) => shapes.extend(more),
                        None => is_known = false,
                    },
                }
            }
            let precedence = alternative.precedence.as_ref().and_then(|name| self.level(name));
            if !is_known {
                continue;
            }
            if let Some(first) = seen.get(&shapes) {
                let error = Diagnostic::new(location, format!("duplicate alternative of `{name}`"));
                self.diagnostics.error(
                    error
                        .note(format!("the first is on line {first}"))
                        .help("remove one; the parser could never tell them apart"),
                );
                continue;
            }
            seen.insert(shapes.clone(), location.line());
            let mut scope = self.scope(participants, &shapes);
            scope.add_code(&actions, alternative.ending.as_ref());
            scope.complete(location);
            let has_embedded_action = actions.iter().any(|(place, _)| *place < shapes.len());
            scope.add_twins();
            let production = Production {
                precedence,
                has_embedded_action,
                allows_warnings,
                ..scope.finish(head, &shapes, location, helpers)
            };
            self.grammar.productions.push(production);
        }
        if allows_warnings {
            self.diagnostics.warnings.truncate(earlier_warnings);
        }
    }

    fn scope<'a>(&'a mut self, mut participants: Vec<Participant>, shapes: &[Shape]) -> Scope<'a, 'b> {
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

    /// Outer helpers go first, because they may ask the inner ones to collect more.
    pub fn add_helper_productions(&mut self, helpers: &mut Helpers) {
        while let Some(helper) =
            helpers.values_mut().filter(|helper| !helper.has_productions).max_by_key(|helper| helper.shape.depth())
        {
            helper.has_productions = true;
            let helper = helper.clone();
            match &helper.shape {
                Shape::List { element, separator, may_be_empty } => {
                    // A list that may be empty has a helper only past the limit on variants.
                    if *may_be_empty {
                        let list =
                            Shape::List { element: element.clone(), separator: separator.clone(), may_be_empty: false };
                        self.add_helper_production(&helper, &[], &[], helpers, |_, _| {
                            call(quote!(__sdt::Vec::new), Vec::new())
                        });
                        self.add_helper_production(&helper, &[], &[list], helpers, |_, element| {
                            element.into_iter().collect()
                        });
                        continue;
                    }
                    self.add_helper_production(&helper, &[], element, helpers, |_, element| match element {
                        Some(element) => call(quote!(__sdt::singleton), vec![element]),
                        None => call(quote!(__sdt::Vec::new), Vec::new()),
                    });
                    let itself = [Shape::Symbol(Symbol::Nonterminal(helper.nonterminal))];
                    self.add_helper_production(
                        &helper,
                        &[&itself[..], separator].concat(),
                        element,
                        helpers,
                        |earlier, element| call(quote!(__sdt::appended), earlier.into_iter().chain(element).collect()),
                    );
                }
                Shape::Optional(parts) => {
                    self.add_helper_production(&helper, &[], &[], helpers, |_, _| {
                        quote!(__sdt::None).into_iter().map(Piece::Token).collect()
                    });
                    self.add_helper_production(&helper, &[], parts, helpers, |_, element| {
                        call(quote!(__sdt::Some), element.into_iter().collect())
                    });
                }
                Shape::Symbol(_) => {}
            }
        }
    }

    /// Adds `helper -> prefix element`, where `prefix` is empty or the helper and the separator.
    /// `collect` makes a synthesized attribute from that of the helper and that of the leaf.
    fn add_helper_production(
        &mut self,
        helper: &Helper,
        prefix: &[Shape],
        element: &[Shape],
        helpers: &mut Helpers,
        collect: impl Fn(Option<Piece>, Option<Piece>) -> Vec<Piece>,
    ) {
        let (shapes, location, head) =
            ([prefix, element].concat(), helper.location, Symbol::Nonterminal(helper.nonterminal));
        let mut participants = Vec::new();
        for (index, symbol) in [head].into_iter().chain(shapes.iter().flat_map(Shape::leaves)).enumerate() {
            let written = self.grammar.name(symbol).to_owned();
            let stem = if symbol == head {
                "list"
            } else if written.starts_with('"') {
                "literal"
            } else {
                &written
            };
            add_participant(&mut participants, symbol, format!("{stem}{index}"), written.clone(), location);
        }
        // The helper's shape counts the element's leaves first, but its body has them last.
        let element_leaves = element.iter().flat_map(Shape::leaves).count();
        let (count, is_recursive) = (participants.len(), !prefix.is_empty());
        let participant_of = |leaf: usize| match leaf.checked_sub(element_leaves) {
            None => Some(count - element_leaves + leaf),
            Some(leaf) => is_recursive.then_some(2 + leaf),
        };

        let mut scope = self.scope(participants, &shapes);
        let read = |value: ValueIndex| Piece::Mention(Mention::new(value, location, Handling::PASS));
        for (&inner, &attribute) in &helper.attributes {
            let own = scope.value(0, attribute);
            let earlier = is_recursive.then(|| scope.value(1, attribute));
            let leaf = participant_of(inner.leaf).map(|participant| scope.value(participant, inner.attribute));
            if scope.resolver.grammar.attributes[attribute].kind == AttributeKind::Synthesized {
                scope.supply(own, collect(earlier.map(read), leaf.map(read)), location);
                continue;
            }
            for target in earlier.into_iter().chain(leaf) {
                if scope.code.definer(target).is_none() {
                    scope.supply(target, vec![read(own)], location);
                }
            }
        }
        let production = scope.finish(helper.nonterminal, &shapes, location, helpers);
        self.grammar.productions.push(production);
    }
}

fn call(function: TokenStream, arguments: Vec<Piece>) -> Vec<Piece> {
    let arguments = arguments
        .into_iter()
        .flat_map(|argument| [argument].into_iter().chain(quote!(,).into_iter().map(Piece::Token)));
    let list = Piece::Group(Group::new(Delimiter::Parenthesis, TokenStream::new()), arguments.collect());
    function.into_iter().map(Piece::Token).chain([list]).collect()
}

impl Scope<'_, '_> {
    /// Each action comes with the number of top-level shapes before it.
    pub fn add_code(&mut self, actions: &[(usize, &Group)], ending: Option<&Ending>) {
        let ending_block = ending.map(|(Ending::Where(block) | Ending::Value(block))| block);
        for block in actions.iter().map(|(_, block)| *block).chain(ending_block) {
            self.note_bare_names(&trees(block));
        }
        for (number, &(place, block)) in actions.iter().enumerate() {
            self.add_block(block, Origin::Action { number, place });
        }
        match ending {
            Some(Ending::Where(block)) => self.add_block(block, Origin::Rule),
            Some(Ending::Value(block)) => {
                self.add_value(block, Origin::Action { number: actions.len(), place: usize::MAX })
            }
            None => {}
        }
        self.resolve_variables();
    }

    fn add_block(&mut self, block: &Group, origin: Origin) {
        rust::statements(block).iter().for_each(|statement| self.add_statement(statement, origin));
    }

    /// `=> { expression }`.
    fn add_value(&mut self, block: &Group, origin: Origin) {
        let head = &self.participants[0];
        let synthesized: Vec<_> = self.resolver.grammar.synthesized(head.symbol).collect();
        let &[attribute] = &synthesized[..] else {
            if self.soundness != Soundness::Unresolved {
                let message = format!(
                    "`=>` defines the one synthesized attribute of `{}`, but it has {}",
                    head.name,
                    synthesized.len()
                );
                let help = if synthesized.is_empty() {
                    "declare one, as in `(syn val: i64)`, or drop the `=>`"
                } else {
                    "define each in `where { }`"
                };
                self.fail(Soundness::Unresolved, Diagnostic::new(block.span(), message).help(help));
            }
            return;
        };
        // Without the braces a lone attribute is a copy rule, and rustc does not call them unused.
        let target = self.value(0, attribute);
        self.add_definition(target, &rust::block_value(block), block.span_open().into(), origin);
    }

    fn finish(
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
        let (items, occurrences) = lowering.finish();
        for statement in self.code.statements.iter_mut() {
            if let Origin::Action { place, .. } = &mut statement.origin {
                *place = places[shapes.len().min(*place)];
            }
        }
        Production {
            head,
            location,
            items,
            occurrences,
            code: self.code,
            precedence: None,
            has_embedded_action: false,
            allows_warnings: false,
            soundness: self.soundness,
        }
    }
}
