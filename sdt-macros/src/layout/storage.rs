//! Which attributes are stored at all, and the columns that they start out in.

use super::columns::ColumnIndex;
use super::model::{Column, Home};
use super::spans::Textless;
use crate::grammar::{
    AttributeIndex, AttributeKind, Grammar, Owner, Production, ProductionIndex, TypeIndex, ValueIndex,
};
use crate::scheme::Scheme;
use crate::support::cfg::Symbol;
use crate::support::index::{IndexVec, Partition};
use crate::syntax::Evaluator;

#[derive(Clone)]
pub(super) struct Storage {
    pub columns: IndexVec<ColumnIndex, Column>,
    pub homes: IndexVec<AttributeIndex, Option<Home>>,
    pub textless: Textless,
    pub recovers: bool,
}

/// The column for all values of `ty` that no inherited attribute has a claim on.
pub(super) fn column_of(ty: TypeIndex) -> ColumnIndex {
    ColumnIndex(ty.0)
}

pub(super) fn span_attribute(grammar: &Grammar, symbol: Symbol) -> Option<AttributeIndex> {
    grammar.attributes_of_kind(symbol, AttributeKind::Span).next()
}

pub(super) fn text_attribute(grammar: &Grammar, symbol: Symbol) -> Option<AttributeIndex> {
    grammar.attributes_of_kind(symbol, AttributeKind::Text).next()
}

/// The copies into inherited attributes of the body, as target and source.
pub(super) fn copies<'a>(
    production: &'a Production,
    roots: &'a [ValueIndex],
) -> impl Iterator<Item = (AttributeIndex, (Owner, AttributeIndex))> + 'a {
    let values = &production.code.values;
    let copied = values.indices().zip(roots).filter(|(value, root)| value != *root);
    copied.filter_map(|(value, &root)| Some((values[value].attribute()?.1, values[root].attribute()?)))
}

/// Whether this copy hands the head's inherited attribute down under its own name.
pub(super) fn is_pass(grammar: &Grammar, target: AttributeIndex, (owner, source): (Owner, AttributeIndex)) -> bool {
    let (target, source) = (&grammar.attributes[target], &grammar.attributes[source]);
    owner == Owner::Head
        && source.kind == AttributeKind::Inherited
        && (&source.name, source.ty) == (&target.name, target.ty)
}

impl Storage {
    /// Inherited attributes that are passed to each other under one name share a column of their
    /// own. Its top is then always the current value, so passing it down takes no marker.
    pub fn new(grammar: &Grammar, scheme: &Scheme) -> Self {
        let column = |ty, name| Column { ty, name, slotted: false, lenders: Vec::new() };
        let columns = grammar.types.all().map(|ty| column(ty, None)).collect();
        let mut storage = Self {
            columns,
            homes: grammar.attributes.map(|_| None),
            textless: Textless::new(grammar, &grammar.bare),
            recovers: grammar.uses_error(),
        };
        let mut families = Partition::new(grammar.attributes.len());
        for (production, plan) in grammar.productions.iter().zip(scheme.plans.iter()) {
            copies(production, &plan.roots)
                .filter(|&(target, source)| is_pass(grammar, target, source))
                .for_each(|(target, source)| families.unite(target, source.1));
        }
        let is_graph = grammar.settings.evaluator == Evaluator::Graph;
        for (index, attribute) in grammar.attributes.enumerated() {
            match attribute.kind {
                AttributeKind::Inherited if !is_graph => {
                    let home = storage.homes[families.find(index)];
                    let fresh = || Home {
                        column: storage.columns.push(column(attribute.ty, Some(attribute.name.clone()))),
                        depth: 0,
                    };
                    storage.homes[index] = Some(home.unwrap_or_else(fresh));
                }
                AttributeKind::Inherited | AttributeKind::Synthesized => drop(storage.store(grammar, index)),
                AttributeKind::Span | AttributeKind::Text | AttributeKind::Answer => {}
            }
        }
        for production in grammar.productions.iter() {
            let code = &production.code;
            let reads = code.statements.iter().flat_map(|statement| {
                let is_test = grammar.answered(code, statement).is_some();
                statement
                    .reads
                    .iter()
                    .filter(move |read| !is_test || grammar.known_to_parser(production, read.value).is_none())
            });
            for (owner, attribute) in reads.filter_map(|read| code.values[read.value].attribute()) {
                if owner != Owner::Head || is_graph {
                    storage.store(grammar, attribute);
                }
            }
        }
        while !is_graph && storage.store_leading_spans(grammar, scheme) {}
        storage
    }

    /// Says whether the attribute had no home yet.
    fn store(&mut self, grammar: &Grammar, attribute: AttributeIndex) -> bool {
        let is_new = self.homes[attribute].is_none();
        self.homes[attribute].get_or_insert(Home { column: column_of(grammar.attributes[attribute].ty), depth: 0 });
        is_new
    }

    /// A span starts with the first symbol that has a token, and the runtime knows its end.
    fn store_leading_spans(&mut self, grammar: &Grammar, scheme: &Scheme) -> bool {
        let mut changed = false;
        for (rule, variant) in grammar.bare.rules.iter().zip(grammar.variants.iter()) {
            if self.needs_span(grammar, scheme, variant.production) {
                for span in rule.body[..self.textless.leading_count(grammar, &rule.body)]
                    .iter()
                    .filter_map(|&symbol| span_attribute(grammar, symbol))
                {
                    changed |= self.store(grammar, span);
                }
            }
        }
        changed
    }

    /// Whether the production works out its span: for its parent, for its code, for its `text`, or for the error
    /// that its last action may return.
    pub fn needs_span(&self, grammar: &Grammar, scheme: &Scheme, index: ProductionIndex) -> bool {
        let production = &grammar.productions[index];
        let can_fail = scheme.plans[index]
            .steps
            .iter()
            .any(|&step| scheme.steps[step].fallible && scheme.steps[step].place == production.items.len());
        let built_in = [span_attribute, text_attribute].map(|find| find(grammar, Symbol::Nonterminal(production.head)));
        can_fail || built_in.into_iter().flatten().any(|attribute| self.is_needed(production, attribute))
    }

    /// Whether the parent or the production's own code reads this attribute of its head.
    pub fn is_needed(&self, production: &Production, attribute: AttributeIndex) -> bool {
        self.homes[attribute].is_some() || production.code.value_of(Owner::Head, attribute).is_some()
    }

    pub fn home(&self, attribute: AttributeIndex) -> Home {
        self.homes[attribute].expect("only stored attributes are looked up")
    }
}
