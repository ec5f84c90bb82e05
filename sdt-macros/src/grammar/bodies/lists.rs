//! Lowers a body's EBNF to a flat list of items.
//!
//! An empty rule would make the parser decide early, which is how generated grammars get
//! conflicts that their authors never wrote. So an option stays in its production, to be written
//! out both ways, and `X*` is an optional `X+`. A choice is a row of options of which exactly one is present.
//! `X+` is a left-recursive helper nonterminal,
//! shared by all its uses. It passes inherited attributes down under their own names, which needs
//! no marker, and collects only the synthesized ones that some use reads.

use super::inner_counts::MovedCount;
use super::shape::Shape;
use crate::grammar::code::scope::Scope;
use crate::grammar::{
    AttributeIndex, AttributeKind, BodyItem, Occurrence, OccurrenceIndex, OptionalPart, Owner, Role, Statement,
    StatementIndex, ValueIndex, Wrapper,
};
use crate::support::cfg::{NonterminalIndex, Symbol};
use crate::support::diagnostic::Location;
use crate::support::index::{Idx, IndexVec};
use std::collections::BTreeMap;

/// A body's options are written out until it has this many variants; later ones get helpers.
pub const MAX_VARIANTS: usize = 256;

/// An attribute of the `leaf`th symbol under a helper.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Inner {
    pub leaf: usize,
    pub attribute: AttributeIndex,
}

#[derive(Clone)]
pub struct Helper {
    pub nonterminal: NonterminalIndex,
    pub shape: Shape,
    pub location: Location,
    /// The helper's own attribute for each inner one.
    pub attributes: BTreeMap<Inner, AttributeIndex>,
    pub has_productions: bool,
    pub counts: Vec<MovedCount>,
}

/// Two repetitions with the same key share a helper.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct HelperKey {
    shape: Shape,
    /// For each inherited attribute of the leaves, the first one that gets the same value.
    sharing: Vec<usize>,
    /// A helper with a count in it has code of its own, and so a number of its own.
    number: Option<usize>,
}

pub type Helpers = BTreeMap<HelperKey, Helper>;

pub struct Lowering<'s, 'a, 'b> {
    scope: &'s mut Scope<'a, 'b>,
    helpers: &'s mut Helpers,
    pub items: Vec<BodyItem>,
    pub choices: Vec<Vec<usize>>,
    pub occurrences: IndexVec<OccurrenceIndex, Occurrence>,
    enclosing: Vec<OptionalPart>,
    /// How many of the user's occurrences have been lowered.
    done: usize,
    variant_count: usize,
    /// Values keep their old roles until the end, because old and new indices overlap.
    roles: BTreeMap<ValueIndex, Role>,
}

impl<'s, 'a, 'b> Lowering<'s, 'a, 'b> {
    pub fn new(scope: &'s mut Scope<'a, 'b>, helpers: &'s mut Helpers) -> Self {
        Self {
            scope,
            helpers,
            items: Vec::new(),
            choices: Vec::new(),
            occurrences: IndexVec::new(),
            enclosing: Vec::new(),
            done: 0,
            variant_count: 1,
            roles: BTreeMap::new(),
        }
    }

    pub fn finish(self) -> (Vec<BodyItem>, IndexVec<OccurrenceIndex, Occurrence>) {
        for (value, role) in self.roles {
            self.scope.code.values[value].role = role;
        }
        (self.items, self.occurrences)
    }

    /// Lowers one top-level part of the body.
    pub fn part(&mut self, shape: &Shape) {
        let variant_count = self.variant_count.saturating_mul(shape.variant_count());
        if variant_count > MAX_VARIANTS && !matches!(shape, Shape::Symbol(_)) {
            self.helper(shape.clone());
        } else {
            self.variant_count = variant_count;
            self.lower(shape);
        }
    }

    fn lower(&mut self, shape: &Shape) {
        match shape {
            Shape::Symbol(symbol) => {
                let participant = self.scope.participants[self.done + 1].clone();
                let order = participant.test.map_or(0, |test| test.order);
                let owner = self.occurrence(*symbol, participant.name, participant.written, participant.location);
                self.occurrences.iter_mut().next_back().into_iter().for_each(|occurrence| occurrence.order = order);
                for (value, inner) in self.take_values(1) {
                    self.roles.insert(value, Role::Attribute(owner, inner.attribute));
                }
            }
            // A count sees the symbols of its own group as they are, and not as `Option`s.
            Shape::Optional(_) | Shape::Choice(_) if shape.has_count() => self.helper(shape.clone()),
            Shape::Optional(parts) => {
                self.optional(Wrapper::Option, |lowering| parts.iter().for_each(|part| lowering.lower(part)))
            }
            Shape::Choice(alternatives) => {
                let mut opens = Vec::new();
                for parts in alternatives {
                    opens.push(self.items.len());
                    self.optional(Wrapper::Option, |lowering| parts.iter().for_each(|part| lowering.lower(part)));
                }
                self.choices.push(opens);
            }
            Shape::List { may_be_empty: false, .. } | Shape::Labelled { .. } | Shape::Counted(_) => {
                self.helper(shape.clone())
            }
            Shape::List { element, separator, .. } => {
                let list = Shape::List { element: element.clone(), separator: separator.clone(), may_be_empty: false };
                self.optional(Wrapper::List, |lowering| lowering.helper(list));
            }
        }
    }

    fn optional(&mut self, wrapper: Wrapper, inside: impl FnOnce(&mut Self)) {
        self.enclosing.push(OptionalPart { open: self.items.len(), wrapper });
        self.items.push(BodyItem::Open(wrapper));
        inside(self);
        self.items.push(BodyItem::Close);
        self.enclosing.pop();
    }

    fn occurrence(&mut self, symbol: Symbol, name: String, written: String, location: Location) -> Owner {
        let (place, enclosing) = (self.items.len(), self.enclosing.clone());
        let occurrence =
            self.occurrences.push(Occurrence { symbol, written, name, location, place, enclosing, order: 0 });
        self.items.push(BodyItem::Symbol(occurrence));
        Owner::Body(occurrence)
    }

    /// The values of the next `count` of the user's occurrences.
    fn take_values(&mut self, count: usize) -> Vec<(ValueIndex, Inner)> {
        let first = self.done;
        self.done += count;
        let inner = |value: ValueIndex| match self.scope.code.values[value].attribute()? {
            (Owner::Body(occurrence), attribute) => {
                let leaf = occurrence.index().checked_sub(first).filter(|&leaf| leaf < count)?;
                Some((value, Inner { leaf, attribute }))
            }
            (Owner::Head, _) => None,
        };
        self.scope.code.values.indices().filter_map(inner).collect()
    }

    /// For each of `inherited`, the first of them that is a copy of the same value.
    fn sharing(&self, inherited: &[(ValueIndex, Inner)]) -> Vec<usize> {
        let (code, attributes) = (&self.scope.code, &self.scope.resolver.grammar.attributes);
        let signature = |&(value, inner): &(ValueIndex, Inner)| {
            let copy = code.definer(value).and_then(|definer| code.statements[definer].copy());
            (
                copy.map_or(value, |(_, source)| source.value),
                &attributes[inner.attribute].name,
                attributes[inner.attribute].ty,
            )
        };
        let signatures: Vec<_> = inherited.iter().map(signature).collect();
        signatures.iter().map(|own| signatures.iter().take_while(|earlier| *earlier != own).count()).collect()
    }

    fn helper(&mut self, shape: Shape) {
        let leaves = shape.leaves();
        let participants = &self.scope.participants[self.done + 1..][..leaves.len()];
        let ends = participants.first().zip(participants.last());
        let location =
            ends.map_or(self.scope.participants[0].location, |(first, last)| first.location.to(last.location));
        let label =
            participants.first().filter(|_| matches!(shape, Shape::Labelled { .. })).map(|it| it.written.clone());
        let count = Some(&self.scope.participants[self.done]).filter(|_| matches!(shape, Shape::Counted(_)));
        let (location, count) =
            (count.map_or(location, |count| count.location), count.map(|count| count.written.clone()));
        let (first_leaf, moved) = (self.done, self.take_counts(leaves.len()));
        let mut values = self.take_values(leaves.len());
        for (answer, _) in values.extract_if(.., |(_, it)| {
            self.scope.resolver.grammar.attributes[it.attribute].kind == AttributeKind::Answer
        }) {
            self.roles.insert(answer, Role::Uncollected);
        }
        let is_inherited = |(_, inner): &(ValueIndex, Inner)| {
            self.scope.resolver.grammar.attributes[inner.attribute].kind == AttributeKind::Inherited
        };
        let (inherited, synthesized): (Vec<_>, Vec<_>) = values.into_iter().partition(is_inherited);
        let sharing = self.sharing(&inherited);
        let mut layers = Vec::new();
        shape.layers(&[], &mut layers);

        let resolver = &mut *self.scope.resolver;
        let name = shape.show(&resolver.grammar);
        let key = HelperKey {
            shape: shape.clone(),
            sharing: sharing.clone(),
            number: (!moved.is_empty()).then_some(self.helpers.len()),
        };
        let helper = self.helpers.entry(key).or_insert_with(|| resolver.declare_helper(shape, location));
        let owner = Owner::Body(self.occurrences.next_index());
        for (index, &(value, inner)) in inherited.iter().chain(&synthesized).enumerate() {
            let is_inherited = index < inherited.len();
            if !is_inherited && !self.scope.code.reads().any(|read| read.value == value) {
                self.roles.insert(value, Role::Uncollected);
                continue;
            }
            let grammar = &resolver.grammar;
            let kind = grammar.attributes[inner.attribute].kind;
            let own = grammar.attributes_of_kind(Symbol::Nonterminal(helper.nonterminal), kind).next();
            if let Some(own) = own.filter(|_| label.is_some() && inner.leaf == 0) {
                self.roles.insert(value, Role::Attribute(owner, own));
                continue;
            }
            let first = sharing.get(index).map_or(inner, |&first| inherited[first].1);
            let attribute = helper.attributes.get(&first).copied().unwrap_or_else(|| {
                let layers = if is_inherited { &[][..] } else { &layers[inner.leaf] };
                resolver.add_helper_attribute(helper.nonterminal, inner.attribute, is_inherited, layers)
            });
            helper.attributes.insert(inner, attribute);
            self.roles.insert(value, Role::Attribute(owner, attribute));
        }
        let symbol = Symbol::Nonterminal(helper.nonterminal);
        let (counts, rules) = self.scope.move_counts(moved, first_leaf..self.done, helper.nonterminal);
        helper.counts.extend(counts);
        self.roles.extend(rules.into_iter().map(|(value, attribute)| (value, Role::Attribute(owner, attribute))));
        let written = match (label, count) {
            (Some(label), _) => format!("{label}:{name}"),
            (None, Some(count)) => format!("{}{count}", name.trim_end_matches("[]")),
            (None, None) => name.clone(),
        };
        self.occurrence(symbol, name, written, location);
    }

    /// Takes the code of the counts among the next `count` leaves out of the production.
    fn take_counts(&mut self, count: usize) -> Vec<Statement> {
        let (grammar, code) = (&self.scope.resolver.grammar, &self.scope.code);
        let is_inside = |&index: &StatementIndex| {
            let is_moved = |it: OccurrenceIndex| (self.done..self.done + count).contains(&it.index());
            grammar.answered(code, &code.statements[index]).is_some_and(is_moved)
        };
        let inside = Vec::from_iter(code.statements.indices().filter(is_inside));
        self.scope.code.remove_statements(&inside)
    }
}
