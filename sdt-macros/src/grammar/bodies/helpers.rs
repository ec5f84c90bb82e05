//! Declares the helpers that stand for repetitions, and builds their productions.

use super::lists::{Helper, Helpers};
use super::shape::Shape;
use crate::grammar::code::scope::Layer;
use crate::grammar::symbols::declare::Resolver;
use crate::grammar::{
    AttributeIndex, AttributeKind, HelperKind, Mention, Nonterminal, NonterminalKind, Piece, ValueIndex,
};
use crate::rust::Handling;
use crate::support::cfg::{NonterminalIndex, Symbol, TestKind};
use crate::support::diagnostic::Location;
use proc_macro2::{Delimiter, Group, TokenStream};
use quote::quote;
use std::collections::BTreeMap;

impl Resolver<'_> {
    pub fn declare_helper(&mut self, shape: Shape, location: Location) -> Helper {
        let nonterminal = self.grammar.nonterminals.next_index();
        let attributes = self.declare_attributes(Symbol::Nonterminal(nonterminal), &[]);
        let name = shape.show(&self.grammar);
        let is_inline = matches!(shape, Shape::Choice(_) | Shape::Labelled { .. })
            || (matches!(shape, Shape::Optional(_)) && shape.has_count());
        let show = |parts: &[Shape]| Shape::show_sequence(parts, &self.grammar);
        let kind = NonterminalKind::Helper(match &shape {
            Shape::List { element, separator, may_be_empty: false } => HelperKind::List {
                element: show(element),
                separator: (!separator.is_empty()).then(|| show(separator)),
                possibly_empty: show(&[Shape::List {
                    element: element.clone(),
                    separator: separator.clone(),
                    may_be_empty: true,
                }]),
            },
            Shape::Counted(_) => HelperKind::CountedList,
            _ if is_inline => HelperKind::Group,
            _ => HelperKind::ExcessOption,
        });
        self.grammar.nonterminals.push(Nonterminal { name, span: location.first, attributes, kind, is_inline });
        Helper { nonterminal, shape, location, attributes: BTreeMap::new(), has_productions: false, counts: Vec::new() }
    }

    /// Gives `helper` an attribute that stands for the `inner` one of a symbol under these `layers`.
    pub fn add_helper_attribute(
        &mut self,
        helper: NonterminalIndex,
        inner: AttributeIndex,
        is_inherited: bool,
        layers: &[Layer],
    ) -> AttributeIndex {
        let grammar = &mut self.grammar;
        let mut name = grammar.attributes[inner].name.clone();
        while grammar.nonterminals[helper].attributes.iter().any(|&other| grammar.attributes[other].name == name) {
            name.push('_');
        }
        let ty = Layer::wrap(layers, grammar.attributes[inner].ty, &mut grammar.types);
        let kind = if is_inherited { AttributeKind::Inherited } else { AttributeKind::Synthesized };
        let attribute = self.add_attribute(&name, kind, ty);
        self.grammar.attributes[attribute].is_global = self.grammar.attributes[inner].is_global;
        self.grammar.nonterminals[helper].attributes.push(attribute);
        attribute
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
                    self.add_helper_production(&helper, &[&itself[..], separator].concat(), element, helpers, appended);
                }
                Shape::Counted(element) => {
                    self.add_helper_production(&helper, &[], &[], helpers, |_, _| {
                        call(quote!(__sdt::Vec::new), Vec::new())
                    });
                    let next = self.test_symbol(TestKind::NextElement, helper.location);
                    let prefix = [Symbol::Nonterminal(helper.nonterminal), next].map(Shape::Symbol);
                    self.add_helper_production(&helper, &prefix, element, helpers, appended);
                }
                Shape::Optional(parts) => {
                    self.add_helper_production(&helper, &[], &[], helpers, |_, _| {
                        quote!(__sdt::None).into_iter().map(Piece::Token).collect()
                    });
                    self.add_helper_production(&helper, &[], parts, helpers, |_, element| {
                        call(quote!(__sdt::Some), element.into_iter().collect())
                    });
                }
                Shape::Choice(alternatives) | Shape::Labelled { alternatives, .. } => {
                    self.add_group_productions(&helper, alternatives, helpers)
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
        let (shapes, location) = ([prefix, element].concat(), helper.location);
        let participants = self.unnamed_participants(helper.nonterminal, &shapes, location);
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
        scope.add_moved_counts(&helper.counts, &participant_of);
        // What only a count inherits goes on to the earlier elements too.
        for attribute in Vec::from_iter(scope.resolver.grammar.inherited(Symbol::Nonterminal(helper.nonterminal))) {
            let earlier =
                is_recursive.then(|| scope.value(1, attribute)).filter(|&it| scope.code.definer(it).is_none());
            let own = scope.value(0, attribute);
            earlier.into_iter().for_each(|earlier| scope.supply(earlier, vec![read(own)], location));
        }
        let production = scope.finish(helper.nonterminal, &shapes, location, helpers);
        self.grammar.productions.push(production);
    }
}

fn appended(earlier: Option<Piece>, element: Option<Piece>) -> Vec<Piece> {
    call(quote!(__sdt::appended), earlier.into_iter().chain(element).collect())
}

pub(super) fn call(function: TokenStream, arguments: Vec<Piece>) -> Vec<Piece> {
    let arguments = arguments
        .into_iter()
        .flat_map(|argument| [argument].into_iter().chain(quote!(,).into_iter().map(Piece::Token)));
    let list = Piece::Group(Group::new(Delimiter::Parenthesis, TokenStream::new()), arguments.collect());
    function.into_iter().map(Piece::Token).chain([list]).collect()
}
