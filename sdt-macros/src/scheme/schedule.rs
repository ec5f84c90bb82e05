//! From the grammar's rules to the placed scheme.

use super::company::Company;
use super::model::{Aim, Class, Plan, Scheme};
use super::order::placement::Placement;
use super::order::sequences::sequences;
use super::sharing::{copies, last_reader, ownership, private_copies, recovery};
use super::steps::{self, Grain};
use super::{circularity, classification, hiding};
use crate::grammar::{AttributeKind, Grammar, Production, Soundness, ValueIndex};
use crate::support::diagnostic::{Diagnostic, Diagnostics};
use crate::support::index::IndexVec;
use crate::syntax::Evaluator;

/// Why there is no scheme. The error has been reported, here or earlier.
pub enum Obstacle {
    Circularity,
    Other,
}

pub fn schedule(grammar: &Grammar, aim: Aim, diagnostics: &mut Diagnostics) -> Result<Scheme, Obstacle> {
    // What only `graph` can run.
    let mut beyond_one_pass = Vec::new();
    let plans: Vec<Option<Plan>> = grammar
        .productions
        .iter()
        .map(|production| plan(grammar, production, &mut beyond_one_pass, diagnostics))
        .collect();
    let plans: Option<Vec<Plan>> = plans.into_iter().collect();

    let inherits = grammar.attributes.iter().any(|attribute| attribute.kind == AttributeKind::Inherited);
    let class = match beyond_one_pass.is_empty() {
        false => Class::General,
        true if inherits || grammar.productions.iter().any(|production| production.has_embedded_action) => Class::L,
        true => Class::S,
    };
    let is_graph = grammar.settings.evaluator == Evaluator::Graph;
    let grain = if is_graph || class == Class::General { Grain::Rule } else { Grain::Place };
    let assembled = |company, aim| {
        let scheme = plans.clone().map(|plans| assemble(grammar, class, plans, grain, company, aim));
        let cycle = scheme.as_ref().filter(|_| grain == Grain::Rule).and_then(|it| circularity::find(grammar, it));
        (scheme, cycle)
    };
    // What is done so that rustc accepts more code adds dependencies, and must not close a cycle.
    let (mut scheme, mut cycle) = assembled(Company::Eager, aim);
    for company in [Company::Eager, Company::Sparing] {
        if cycle.is_some() && (company, aim) != (Company::Eager, Aim::FewestMarkers) {
            (scheme, cycle) = assembled(company, Aim::FewestMarkers);
        }
    }
    let is_circular = |production: &Production| {
        production.soundness == Soundness::Sound && classification::cycle(production).is_some()
    };
    let has_cycle = cycle.is_some() || (scheme.is_none() && grammar.productions.iter().any(is_circular));
    let obstacle = if has_cycle { Obstacle::Circularity } else { Obstacle::Other };
    if class == Class::General && !is_graph {
        for BeyondOnePass { error, suggests_graph } in beyond_one_pass {
            diagnostics.error(match (suggests_graph, &scheme, &cycle) {
                (false, ..) => error,
                (true, _, Some(cycle)) => {
                    let mut error = error.note(format!("it is also a {}", cycle.message));
                    error.remarks.extend(cycle.remarks.iter().cloned());
                    error
                }
                (true, Some(_), None) => {
                    error.help("the definition is not circular, so it runs with `evaluate graph;`")
                }
                (true, None, None) => error.help("`evaluate graph;` runs any definition that is not circular"),
            });
        }
        return Err(obstacle);
    }
    let mut scheme = diagnostics.report(cycle.map_or(Ok(()), Err)).and(scheme).ok_or(obstacle)?;
    let hidden = diagnostics.clean(|diagnostics| {
        for step in scheme.steps.iter_mut() {
            step.hidden = diagnostics.report(hiding::hidden_names(grammar, step)).unwrap_or_default();
        }
    });
    hidden.map(|()| scheme).ok_or(Obstacle::Other)
}

struct BeyondOnePass {
    error: Diagnostic,
    suggests_graph: bool,
}

fn plan(
    grammar: &Grammar,
    production: &Production,
    obstacles: &mut Vec<BeyondOnePass>,
    diagnostics: &mut Diagnostics,
) -> Option<Plan> {
    if production.soundness == Soundness::Unresolved {
        return None;
    }
    if let Some(cycle) = classification::cycle(production).filter(|_| production.soundness == Soundness::Sound) {
        diagnostics.error(cycle);
        return None;
    }
    let violations = classification::not_l_attributed(grammar, production);
    let is_l_attributed = violations.is_empty();
    obstacles.extend(violations.into_iter().map(|error| BeyondOnePass { error, suggests_graph: true }));
    if production.soundness == Soundness::Incomplete {
        return None;
    }
    let place = |waiting: &[ValueIndex]| {
        let sequences = sequences(grammar, production, waiting);
        (Placement::new(grammar, production, &sequences, is_l_attributed), sequences)
    };
    // The users of a `let` without a type come together if they can. If it waits all the same, they need not.
    let (placement, sequences) = place(&[]);
    let waiting: Vec<_> = production.code.values.indices().filter(|&value| placement.waits_untyped(value)).collect();
    let (placement, sequences) = if waiting.is_empty() { (placement, sequences) } else { place(&waiting) };
    let order = placement.order();
    if is_l_attributed {
        obstacles
            .extend(placement.mistimed(&order).into_iter().map(|error| BeyondOnePass { error, suggests_graph: false }));
    }
    diagnostics.clean(|diagnostics| diagnostics.errors.extend(placement.lets_without_value()))?;
    let mut type_warnings = Vec::new();
    if !production.allows_warnings {
        let surprises = placement.surprises(&sequences, &order);
        type_warnings = placement.type_warnings(&sequences, &order);
        type_warnings.retain(|type_warning| surprises.iter().all(|(subject, _)| *subject != type_warning.subject));
        diagnostics.warnings.extend(surprises.into_iter().map(|(_, warning)| warning).chain(placement.leaked_items()));
    }
    let (roots, inherited_private_copies) = (copies::roots(&placement, &order), production.code.values.map(|_| None));
    Some(Plan { roots, order, steps: Vec::new(), inherited_private_copies, type_warnings })
}

fn assemble(grammar: &Grammar, class: Class, plans: Vec<Plan>, grain: Grain, company: Company, aim: Aim) -> Scheme {
    let mut scheme =
        Scheme { class, steps: IndexVec::new(), plans: IndexVec::new(), read_only: grammar.attributes.map(|_| false) };
    for (index, mut plan) in grammar.productions.indices().zip(plans) {
        plan.steps = steps::add(grammar, index, &plan, grain, company, class, &mut scheme.steps);
        scheme.plans.push(plan);
    }
    if grammar.settings.evaluator == Evaluator::Graph {
        last_reader::order_parts(grammar, &mut scheme);
        last_reader::order_readers(grammar, &mut scheme);
    }
    ownership::assign(grammar, &mut scheme, grain);
    if grammar.settings.evaluator == Evaluator::Lr && grammar.uses_error() {
        recovery::keep_borrowed_values(grammar, &mut scheme);
    }
    private_copies::separate(grammar, &mut scheme, grain, aim);
    ownership::share_with_tests(grammar, &mut scheme);
    scheme
}
