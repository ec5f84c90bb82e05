//! Groups the placed statements of a production into steps.

use super::model::{Access, Input, Plan, Step};
use crate::grammar::{Code, Origin, ProductionIndex, StatementIndex, ValueIndex};
use crate::support::gathering::Gather;
use crate::support::index::Partition;

/// How much a step holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Grain {
    /// Everything that runs at one place.
    Place,
    /// One action or rule, so that `graph` is free to order them.
    Rule,
}

/// Every input is `Owned` until ownership is worked out.
pub(super) fn group(production: ProductionIndex, code: &Code, plan: &Plan, grain: Grain) -> Vec<Step> {
    let is_copy = |statement: StatementIndex| {
        code.statements[statement].copy().is_some_and(|(target, _)| plan.roots[target.value] != target.value)
    };
    let is_rule = |statement: &StatementIndex| code.statements[*statement].origin == Origin::Rule;
    // An item in `where` is in scope for all its rules, wherever they run.
    let (items, placed): (Vec<_>, Vec<_>) = (plan.order.iter().copied().filter(|&(_, statement)| !is_copy(statement)))
        .partition(|(_, statement)| is_rule(statement) && code.statements[*statement].is_item());
    let mut together = Partition::new(code.statements.len());
    for (position, &(place, statement)) in placed.iter().enumerate() {
        for &(_, earlier) in placed[..position].iter().filter(|(other, _)| *other == place) {
            if grain == Grain::Place || are_inseparable(code, earlier, statement) {
                together.unite(earlier, statement);
            }
        }
    }
    let mut groups: Vec<(StatementIndex, usize, Vec<StatementIndex>)> = Vec::new();
    for &(place, statement) in &placed {
        let leader = together.find(statement);
        match groups.iter_mut().find(|group| group.0 == leader) {
            Some(group) => group.2.push(statement),
            None => groups.push((leader, place, vec![statement])),
        }
    }
    let finish = |(_, place, mut statements): (_, usize, Vec<StatementIndex>)| {
        if statements.iter().any(is_rule) {
            statements.splice(..0, items.iter().map(|item| item.1));
        }
        step(production, code, plan, place, statements)
    };
    groups.into_iter().map(finish).gather()
}

fn are_inseparable(code: &Code, earlier: StatementIndex, later: StatementIndex) -> bool {
    let (earlier, later) = (&code.statements[earlier], &code.statements[later]);
    let needs_untyped =
        later.reads.iter().any(|read| earlier.defines(read.value) && code.values[read.value].ty.is_none());
    needs_untyped || (earlier.origin != Origin::Rule && earlier.origin == later.origin)
}

fn step(production: ProductionIndex, code: &Code, plan: &Plan, place: usize, statements: Vec<StatementIndex>) -> Step {
    let own = || statements.iter().map(|&statement| &code.statements[statement]);
    let mut inputs: Vec<Input> = Vec::new();
    for value in own().flat_map(|statement| &statement.reads).map(|read| plan.roots[read.value]) {
        if !own().any(|statement| statement.defines(value)) && !inputs.iter().any(|input| input.value == value) {
            inputs.push(Input { value, access: Access::Owned });
        }
    }
    let is_read_elsewhere = |value: ValueIndex| {
        code.statements
            .enumerated()
            .any(|(index, other)| !statements.contains(&index) && other.reads.iter().any(|read| read.value == value))
    };
    let mut outputs = Vec::new();
    for value in own().flat_map(|statement| &statement.defines).map(|defined| defined.value) {
        if !outputs.contains(&value)
            && (!code.values[value].is_let() || is_read_elsewhere(value) || code.is_guard(value))
        {
            outputs.push(value);
        }
    }
    let fallible = own().any(|statement| statement.fallible);
    Step { production, place, statements, inputs, outputs, fallible }
}
