//! The inline helpers: for a labelled group, for a choice past the limit on variants, and for `X.value`.

use super::helpers::call;
use super::lists::{Helper, Helpers};
use super::shape::Shape;
use crate::grammar::code::scope::{Participant, Scope, add_participant};
use crate::grammar::symbols::declare::Resolver;
use crate::grammar::{
    Attribute, AttributeKind, HelperKind, Mention, Nonterminal, NonterminalKind, Piece, Types, ValueIndex,
};
use crate::rust::Handling;
use crate::support::cfg::{NonterminalIndex, Symbol};
use crate::support::diagnostic::Location;
use quote::quote;

impl Resolver<'_> {
    /// The head and the leaves of `shapes`, under names that no code of the user's sees.
    pub(super) fn unnamed_participants(
        &self,
        head: NonterminalIndex,
        shapes: &[Shape],
        location: Location,
    ) -> Vec<Participant> {
        let (mut participants, head) = (Vec::new(), Symbol::Nonterminal(head));
        for (index, symbol) in [head].into_iter().chain(shapes.iter().flat_map(Shape::leaves)).enumerate() {
            let written = self.grammar.name(symbol).to_owned();
            let stem = match written.split('<').next() {
                _ if symbol == head => "list",
                Some(name) if !name.contains(['"', ' ']) => name,
                _ => "literal",
            };
            add_participant(&mut participants, symbol, format!("{stem}{index}"), written.clone(), location);
        }
        participants
    }

    /// One production for each alternative. With a label, the helper's first leaf stands for the group itself.
    pub(super) fn add_group_productions(
        &mut self,
        helper: &Helper,
        alternatives: &[Vec<Shape>],
        helpers: &mut Helpers,
    ) {
        let (location, mut first_leaf) = (helper.location, usize::from(matches!(helper.shape, Shape::Labelled { .. })));
        for shapes in alternatives {
            let participants = self.unnamed_participants(helper.nonterminal, shapes, location);
            let leaves = first_leaf..first_leaf + participants.len() - 1;
            let mut scope = self.scope(participants, shapes);
            for (inner, &attribute) in &helper.attributes {
                let (own, grammar) = (scope.value(0, attribute), &scope.resolver.grammar);
                let is_inherited = grammar.attributes[attribute].kind == AttributeKind::Inherited;
                let leaf =
                    leaves.contains(&inner.leaf).then(|| scope.value(1 + inner.leaf - first_leaf, inner.attribute));
                match leaf {
                    Some(leaf) if is_inherited => scope.supply(leaf, vec![read(own, location)], location),
                    None if is_inherited => {}
                    None => scope.supply(own, quote!(__sdt::None).into_iter().map(Piece::Token).collect(), location),
                    Some(leaf) if alternatives.len() > 1 => {
                        scope.supply(own, call(quote!(__sdt::Some), vec![read(leaf, location)]), location);
                    }
                    Some(leaf) if scope.code.values[leaf].ty == Some(Types::SPAN) => {
                        scope.supply(own, call(quote!(__sdt::Span::of), vec![read(leaf, location)]), location);
                    }
                    Some(leaf) => scope.supply(own, vec![read(leaf, location)], location),
                }
            }
            scope.add_moved_counts(&helper.counts, &|leaf| leaves.contains(&leaf).then(|| 1 + leaf - first_leaf));
            first_leaf = leaves.end;
            let production = scope.finish(helper.nonterminal, shapes, location, helpers);
            self.grammar.productions.push(production);
        }
    }

    /// A symbol that reads as `argument` does, and whose one synthesized attribute is its `value`.
    pub(super) fn with_value(&mut self, argument: Symbol, location: Location) -> Symbol {
        let parts = self.grammar.value_attributes(argument);
        let Ok(ty) = syn::parse2(self.grammar.value_type(argument)) else { return argument };
        if parts.len() == 1 || self.unsound_symbols.contains(&argument) {
            return argument;
        } else if let Some(&known) = self.value_helpers.get(&argument) {
            return Symbol::Nonterminal(known);
        }
        let head = self.grammar.nonterminals.next_index();
        let (mut attributes, ty) =
            (self.declare_attributes(Symbol::Nonterminal(head), &[]), self.grammar.types.intern(&ty));
        let value = self.add_attribute("value", AttributeKind::Synthesized, ty);
        let inherited: Vec<_> = self.grammar.inherited(argument).collect();
        let copies: Vec<_> = inherited
            .iter()
            .map(|&inner| self.grammar.attributes.push(Attribute::clone(&self.grammar.attributes[inner])))
            .collect();
        attributes.extend([value].iter().chain(&copies));
        let (name, kind) = (self.grammar.name(argument).to_owned(), NonterminalKind::Helper(HelperKind::Group));
        self.grammar.nonterminals.push(Nonterminal { name, span: location.first, attributes, kind, is_inline: true });
        self.value_helpers.insert(argument, head);

        let shapes = [Shape::Symbol(argument)];
        let mut scope: Scope<'_, '_> = self.scope(self.unnamed_participants(head, &shapes, location), &shapes);
        for (inner, own) in inherited.into_iter().zip(copies) {
            let (inner, own) = (scope.value(1, inner), scope.value(0, own));
            scope.supply(inner, vec![read(own, location)], location);
        }
        let parts = parts.into_iter().map(|part| read(scope.value(1, part), location)).collect();
        let value = scope.value(0, value);
        scope.supply(value, call(quote!(), parts), location);
        let production = scope.finish(head, &shapes, location, &mut Helpers::new());
        self.grammar.productions.push(production);
        Symbol::Nonterminal(head)
    }
}

fn read(value: ValueIndex, location: Location) -> Piece {
    Piece::Mention(Mention::new(value, location, Handling::PASS))
}
