//! Groups the placed statements of a production into steps.

use super::company::{Company, Grouping, chains};
use super::lets::{Lifespan, guards};
use super::model::{Access, Class, Input, Placed, Plan, Step, StepIndex};
use crate::grammar::{Code, Grammar, ProductionIndex, StatementIndex, ValueIndex};
use crate::support::index::IndexVec;

/// How much a step holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Grain {
    /// Everything that runs at one place.
    Place,
    /// One action or rule, so that `graph` is free to order them.
    Rule,
}

/// Adds the steps of a production to `steps`. Every input is `Owned` until ownership is worked out.
pub fn add(
    grammar: &Grammar,
    production: ProductionIndex,
    plan: &Plan,
    grain: Grain,
    company: Company,
    class: Class,
    steps: &mut IndexVec<StepIndex, Step>,
) -> Vec<StepIndex> {
    let code = &grammar.productions[production].code;
    // The items of `where` are for all its steps, and a shared copy takes no code.
    let takes_code = |&Placed { statement: index, .. }: &Placed| {
        let statement = &code.statements[index];
        let is_shared = statement.copy().is_some_and(|(target, _)| plan.roots[target.value] != target.value);
        !(is_shared || statement.is_rule() && statement.is_item())
    };
    let (tests, placed): (Vec<Placed>, Vec<Placed>) = (plan.order.iter().copied().filter(takes_code))
        .partition(|it| grammar.answered(code, &code.statements[it.statement]).is_some());
    let chains = if grain == Grain::Rule { chains(grammar, code, &placed) } else { Vec::new() };
    let grouping = Grouping {
        grammar,
        code,
        roots: &plan.roots,
        placed: &placed,
        chains: &chains,
        company,
        is_one_pass: class != Class::General,
    };
    let mut together = (grain == Grain::Rule).then(|| grouping.partition());

    let mut own: Vec<StepIndex> = Vec::new();
    let mut step_of: IndexVec<StatementIndex, Option<StepIndex>> = code.statements.map(|_| None);
    for (position, &Placed { place, statement }) in placed.iter().enumerate() {
        if step_of[statement].is_none() {
            let joins = |other: &&Placed| match &mut together {
                Some(together) => together.find(other.statement) == together.find(statement),
                None => other.place == place,
            };
            let statements: Vec<StatementIndex> =
                placed[position..].iter().filter(joins).map(|it| it.statement).collect();
            statements.iter().for_each(|&member| step_of[member] = Some(steps.next_index()));
            own.push(steps.push(step(production, code, plan, place, statements)));
        }
    }
    for chain in chains {
        let chain: Vec<StepIndex> = chain.into_iter().filter_map(|statement| step_of[statement]).collect();
        for (position, &step) in chain.iter().enumerate() {
            steps[step].after.extend(chain[..position].iter().filter(|&&earlier| earlier != step));
        }
    }
    keep_guards(grammar, production, grain, &mut own, steps);
    // A test may be made many times or never, so it shares its step with nothing.
    for Placed { place, statement } in tests {
        let position = own.iter().rposition(|&earlier| steps[earlier].place <= place).map_or(0, |last| last + 1);
        let test = grammar.answered(code, &code.statements[statement]);
        own.insert(position, steps.push(Step { test, ..step(production, code, plan, place, vec![statement]) }));
    }
    own
}

/// Hands the guards to a step at the end of the body, which drops them as Rust drops arguments: after its own
/// variables, the last first, and also if it fails.
fn keep_guards(
    grammar: &Grammar,
    index: ProductionIndex,
    grain: Grain,
    own: &mut Vec<StepIndex>,
    steps: &mut IndexVec<StepIndex, Step>,
) {
    let production = &grammar.productions[index];
    let (code, end) = (&production.code, production.items.len());
    // It drops its own guards, in order with its other variables.
    let final_step = own.last().copied().filter(|&last| steps[last].place == end);
    let mut last = final_step.filter(|_| grain == Grain::Place);
    for (guard, _) in guards(grammar, code).into_iter().filter(|&(_, lifespan)| lifespan == Lifespan::Kept) {
        let defines_it =
            |&step: &StepIndex| steps[step].statements.iter().any(|&it| code.statements[it].defines(guard));
        let Some(definer) = own.iter().copied().find(defines_it).filter(|&step| Some(step) != final_step) else {
            continue;
        };
        if !steps[definer].outputs.contains(&guard) {
            steps[definer].outputs.push(guard);
        }
        let readers: Vec<StepIndex> = own.iter().copied().filter(|&step| steps[step].reads(guard)).collect();
        let last = *last.get_or_insert_with(|| {
            own.push(steps.next_index());
            steps.push(Step::empty(index, end))
        });
        if !readers.contains(&last) {
            steps[last].inputs.push(Input { value: guard, access: Access::Owned });
        }
        if grain == Grain::Rule {
            steps[last].after.extend(readers);
        }
    }
    if let Some(last) = last {
        steps[last].inputs.sort_by_key(|input| code.values[input.value].is_let().then_some(input.value));
    }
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
        let mut others = code.statements.enumerated().filter(|(index, _)| !statements.contains(index));
        others.any(|(_, other)| other.reads.iter().any(|read| read.value == value))
    };
    let mut outputs = Vec::new();
    for value in own().flat_map(|statement| &statement.defines).map(|defined| defined.value) {
        if !outputs.contains(&value) && (!code.values[value].is_let() || is_read_elsewhere(value)) {
            outputs.push(value);
        }
    }
    let fallible = own().any(|statement| statement.fallible);
    Step { fallible, statements, inputs, outputs, ..Step::empty(production, place) }
}
