//! Keeps values on the stack for error recovery to find.
//!
//! An action that owns a value takes it off the stack, and recovery may then pop back to a
//! production that reads it. The runtime notices and falls back to an outer recovery point. To make
//! that rare, an action that by the look of it only borrows such a value is not given ownership.

use crate::grammar::{AttributeIndex, AttributeKind, Grammar, Owner};
use crate::rust::Usage;
use crate::scheme::model::{Access, Scheme};
use crate::support::cfg::{Symbol, is_in, leading_count};

pub fn keep_borrowed_values(grammar: &Grammar, scheme: &mut Scheme) {
    let nullable = grammar.bare.nullable();
    let recovering = grammar.bare.closure(|body, set| {
        body[..leading_count(body, &nullable)].iter().any(|&first| first == Symbol::ERROR || is_in(set, first))
    });
    let starts_with_error = |symbol: Symbol| symbol == Symbol::ERROR || is_in(&recovering, symbol);

    // What is there before a recovery point and may be read after it.
    let mut at_risk: Vec<AttributeIndex> = Vec::new();
    for production in grammar.productions.iter() {
        let Some(point) = production
            .occurrences
            .indices()
            .rfind(|&occurrence| starts_with_error(production.occurrences[occurrence].symbol))
        else {
            continue;
        };
        for (owner, attribute) in
            production.code.reads().filter_map(|read| production.code.values[read.value].attribute())
        {
            if owner < Owner::Body(point) && !at_risk.contains(&attribute) {
                at_risk.push(attribute);
            }
        }
    }
    // Inherited attributes of one name share their cells.
    let is_at_risk = |attribute: AttributeIndex| {
        let inherited_name = |attribute: AttributeIndex| {
            Some(&grammar.attributes[attribute]).filter(|own| own.kind == AttributeKind::Inherited).map(|own| &own.name)
        };
        at_risk.iter().any(|&other| {
            other == attribute || inherited_name(other).is_some_and(|name| Some(name) == inherited_name(attribute))
        })
    };

    for step in scheme.steps.iter_mut() {
        let (production, roots) = (&grammar.productions[step.production], &scheme.plans[step.production].roots);
        // Recovery inside the last symbol stops there, and never pops past this step.
        let is_shielded = production
            .occurrences
            .last()
            .is_some_and(|last| last.place == step.place && is_in(&recovering, last.symbol));
        for input in step.inputs.iter_mut().filter(|input| input.access == Access::Owned && !is_shielded) {
            let Some((owner, attribute)) = production.code.values[input.value].attribute() else { continue };
            let is_popped = owner != Owner::Head && step.place == production.items.len();
            let mut reads = step.statements.iter().flat_map(|&statement| &production.code.statements[statement].reads);
            let only_borrows = reads.all(|read| roots[read.value] != input.value || read.usage != Usage::Use);
            if !is_popped
                && only_borrows
                && is_at_risk(attribute)
                && !grammar.types[grammar.attributes[attribute].ty].plain
            {
                input.access = Access::Mutable;
            }
        }
    }
}
