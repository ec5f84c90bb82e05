//! Under `graph`, makes the rule that moves a value wait for the production's other rules that read it.
//!
//! In `where { B.want = A.ty.clone(); S.ty = A.ty; }` no dependency orders the two rules, so neither could
//! own `A.ty`. Once the second waits for the first, it can.

use crate::grammar::{Grammar, Mention, Piece, Production, ProductionIndex, Role, Statement, ValueIndex, anywhere};
use crate::rust::{Effect, Usage};
use crate::scheme::circularity;
use crate::scheme::model::{Class, Scheme, StepIndex};
use crate::support::graph::reachable;
use crate::support::tokens::Peek;

pub fn order_readers(grammar: &Grammar, scheme: &mut Scheme) {
    for (index, production) in grammar.productions.enumerated() {
        for (value, details) in production.code.values.enumerated() {
            let may_change = matches!(details.role, Role::Let { mutable: true, .. }) && scheme.class == Class::General;
            let reads = |&step: &StepIndex| scheme.steps[step].reads(value);
            let readers: Vec<StepIndex> = scheme.plans[index].steps.iter().copied().filter(reads).collect();
            if readers.len() < 2 || !may_be_owned(grammar, scheme, index, value) {
                continue;
            }
            // A reader that may change the value needs it alone, so then each waits for those before it.
            let least = if may_change { Effect::Standard } else { Effect::Possible };
            if readers.iter().any(|&step| reads_with(grammar, scheme, step, value, |read| read.effect >= least)) {
                for end in 1..readers.len() - 1 {
                    make_last(grammar, scheme, readers[end], &readers[..end]);
                }
                if make_last(grammar, scheme, readers[readers.len() - 1], &readers) {
                    continue;
                }
            }
            // The last as they are placed, unless another needs it to run first.
            for &last in readers.iter().rev() {
                if reads_with(grammar, scheme, last, value, |read| read.usage == Usage::Use)
                    && make_last(grammar, scheme, last, &readers)
                {
                    break;
                }
            }
        }
    }
}

/// Keeps the statements of a split tuple in their written order, wherever that can be told and closes no circle.
pub fn order_parts(grammar: &Grammar, scheme: &mut Scheme) {
    for (index, Production { code, .. }) in grammar.productions.enumerated() {
        for parts in &code.split_tuples {
            let steps = Vec::from_iter(parts.iter().filter_map(|part| {
                let has_it = |&&step: &&StepIndex| scheme.steps[step].statements.contains(part);
                Some((&code.statements[*part], *scheme.plans[index].steps.iter().find(has_it)?))
            }));
            for (position, &(part, later)) in steps.iter().enumerate() {
                for &(before, earlier) in steps[..position].iter().filter(|it| it.1 != later) {
                    if before.is_let() || before.fallible || !(is_pure(before) || is_pure(part)) {
                        wait_for(grammar, scheme, later, &[earlier]);
                    }
                }
            }
        }
    }
}

/// Whether it only puts literals and attributes together, so that nothing can tell when it runs.
fn is_pure(part: &Statement) -> bool {
    let is_path_or_method = |pieces: &[Piece], index: usize| {
        pieces.is_operator(index, "::")
            || (pieces.follows(index, ".") && matches!(pieces.get(index + 1), Some(Piece::Group(..))))
    };
    part.variables.is_empty()
        && part.called_macros.iter().all(|name| name == "vec")
        && !anywhere(&part.pieces, &is_path_or_method)
}

fn may_be_owned(grammar: &Grammar, scheme: &Scheme, index: ProductionIndex, value: ValueIndex) -> bool {
    let (production, roots) = (&grammar.productions[index], &scheme.plans[index].roots);
    let Some(ty) = production.code.values[value].ty.map(|ty| &grammar.types[ty]) else { return true };
    let mut received = production.occurrences.indices().flat_map(|occurrence| grammar.received(production, occurrence));
    !ty.plain && !received.any(|(_, passed)| roots[passed] == value)
}

fn reads_with(
    grammar: &Grammar,
    scheme: &Scheme,
    step: StepIndex,
    value: ValueIndex,
    test: impl Fn(&Mention) -> bool,
) -> bool {
    let step = &scheme.steps[step];
    let (code, roots) = (&grammar.productions[step.production].code, &scheme.plans[step.production].roots);
    let mut reads = step.statements.iter().flat_map(|&statement| &code.statements[statement].reads);
    reads.any(|read| roots[read.value] == value && test(read))
}

/// False, with nothing changed, if another reader needs `last` to run first.
fn make_last(grammar: &Grammar, scheme: &mut Scheme, last: StepIndex, readers: &[StepIndex]) -> bool {
    let others = readers.iter().copied().filter(|&other| other != last);
    // A step that defines nothing stays in tree order, so nothing may bring it forward.
    let defines_nothing = |step: StepIndex| scheme.steps[step].outputs.is_empty();
    let may_run_early = scheme.class == Class::General && !defines_nothing(last);
    if others.clone().any(|other| defines_nothing(other) && (may_run_early || other > last)) {
        return false;
    }
    wait_for(grammar, scheme, last, &Vec::from_iter(others))
}

/// False, with nothing changed, if one of the `others` needs `last` to run first.
fn wait_for(grammar: &Grammar, scheme: &mut Scheme, last: StepIndex, others: &[StepIndex]) -> bool {
    if reachable(others.iter().copied(), scheme.steps.len(), |step| scheme.steps[step].after.clone()).contains(&last) {
        return false;
    }
    let before = scheme.steps[last].after.len();
    scheme.steps[last].after.extend(others);
    let is_circular = circularity::find(grammar, scheme).is_some();
    if is_circular {
        scheme.steps[last].after.truncate(before);
    }
    !is_circular
}
