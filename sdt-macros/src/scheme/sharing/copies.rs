//! Finds the copy rules whose target can simply be another name for their source.

use crate::grammar::{AttributeKind, Grammar, Production, Types, ValueIndex};
use crate::rust::{Effect, Usage};
use crate::scheme::model::Placed;
use crate::scheme::order::placement::Placement;
use crate::support::index::IndexVec;
use crate::syntax::Evaluator;

pub fn roots(placement: &Placement<'_>, order: &[Placed]) -> IndexVec<ValueIndex, ValueIndex> {
    let Placement { grammar, production, .. } = *placement;
    let code = &production.code;
    let mut roots: IndexVec<ValueIndex, ValueIndex> = code.values.indices().collect();
    for (position, &Placed { statement: index, .. }) in order.iter().enumerate() {
        let Some((target, source)) = code.statements[index].copy().map(|(target, source)| (target.value, source.value))
        else {
            continue;
        };
        let Some(deadline) = placement.deadline(target) else { continue };
        // Two names for one cell would show a change through either; two variables do not.
        let later = &order[position + 1..];
        let last_use = later.iter().rposition(|&Placed { place, statement }| {
            place <= deadline || code.statements[statement].reads.iter().any(|read| read.value == target)
        });
        let is_changed = later[..last_use.map_or(0, |last| last + 1)].iter().any(|&Placed { statement, .. }| {
            let statement = &code.statements[statement];
            let mut changes =
                statement.reads.iter().filter(|read| read.usage == Usage::Change).chain(&statement.defines);
            changes.any(|change| change.value == target || change.value == source)
        });
        // Under `graph` a shared cell is read-only, so one that is still being built has to move.
        let is_built = grammar.settings.evaluator == Evaluator::Graph
            && code.reads().filter(|read| read.value == source).count() == 1
            && later.iter().any(|&Placed { place, statement }| {
                place <= deadline && code.statements[statement].effect_on(target) >= Some(Effect::Tried)
            });
        if !is_changed && !is_built && can_share(grammar, production, target, source) {
            roots[target] = source;
        }
    }
    // Chains end, because circular rules have been refused.
    for value in roots.indices() {
        while roots[roots[value]] != roots[value] {
            roots[value] = roots[roots[value]];
        }
    }
    roots
}

/// A plain value of another type is assigned by code, so that rustc checks or coerces it. Any
/// other may have to be lent, and its type may only be spelled differently.
fn can_share(grammar: &Grammar, production: &Production, target: ValueIndex, source: ValueIndex) -> bool {
    let code = &production.code;
    let (Some(to), Some(from)) = (code.values[target].ty, code.values[source].ty) else { return false };
    // `graph` keeps the two in one column then, so there it is worth it only for a likely loan.
    let may_be_lent = grammar.settings.evaluator != Evaluator::Graph
        || code.reads().filter(|read| read.value == source).count() > 1
        || grammar.kind_of(code, source).is_some_and(|(_, kind)| kind == AttributeKind::Inherited);
    from != Types::SPAN && (to == from || (may_be_lent && !grammar.types[to].plain && !grammar.types[from].plain))
}
