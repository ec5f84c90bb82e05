//! Groups the placed statements of a production into steps.

use super::lets::{guards, is_kept, may_borrow};
use super::model::{Access, Input, Placed, Plan, Step, StepIndex};
use super::order::changes::changes;
use crate::grammar::{AttributeKind, Code, Grammar, Mention, Owner, ProductionIndex, StatementIndex, ValueIndex};
use crate::rust::{Effect, Initializer, Usage};
use crate::support::graph::components;
use crate::support::index::{IndexVec, Partition};

/// How much a step holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Grain {
    /// Everything that runs at one place.
    Place,
    /// One action or rule, so that `graph` is free to order them.
    Rule,
}

/// Under [`Grain::Rule`], whether rules at one place share a step where they may have to.
#[derive(Clone, Copy, PartialEq)]
pub enum Company {
    /// A `let` without a type runs with its users, so that it can borrow. A call on a result runs with its rule, so
    /// that it can change it.
    Eager,
    /// They run apart, so that they do not wait for each other's inputs.
    Sparing,
}

/// Adds the steps of a production to `steps`. Every input is `Owned` until ownership is worked out.
pub fn add(
    grammar: &Grammar,
    production: ProductionIndex,
    plan: &Plan,
    grain: Grain,
    company: Company,
    steps: &mut IndexVec<StepIndex, Step>,
) -> Vec<StepIndex> {
    let code = &grammar.productions[production].code;
    // The items of `where` are for all its steps, and a shared copy takes no code.
    let takes_code = |&Placed { statement: index, .. }: &Placed| {
        let statement = &code.statements[index];
        let is_shared = statement.copy().is_some_and(|(target, _)| plan.roots[target.value] != target.value);
        !(is_shared || statement.is_rule() && statement.is_item())
    };
    let placed: Vec<Placed> = plan.order.iter().copied().filter(takes_code).collect();
    let chains = if grain == Grain::Rule { chains(grammar, code, &placed) } else { Vec::new() };
    let mut together = partition(grammar, code, &placed, &chains, grain, company);

    let mut own: Vec<StepIndex> = Vec::new();
    let mut step_of: IndexVec<StatementIndex, Option<StepIndex>> = code.statements.map(|_| None);
    for (position, &Placed { place, statement }) in placed.iter().enumerate() {
        if step_of[statement].is_none() {
            let leader = together.find(statement);
            let later = placed[position..].iter().map(|entry| entry.statement);
            let statements: Vec<StatementIndex> = later.filter(|&other| together.find(other) == leader).collect();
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
    let mut last = own.last().copied().filter(|&last| grain == Grain::Place && steps[last].place == end);
    for guard in guards(production).filter(|&guard| is_kept(grammar, code, guard)) {
        let defines_it =
            |&step: &StepIndex| steps[step].statements.iter().any(|&it| code.statements[it].defines(guard));
        let Some(definer) = own.iter().copied().find(defines_it).filter(|&step| Some(step) != last) else { continue };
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

/// For each `let` that is changed or moved, the statements that name it. `graph` must keep their order.
fn chains(grammar: &Grammar, code: &Code, placed: &[Placed]) -> Vec<Vec<StatementIndex>> {
    let chain = |value: ValueIndex| {
        let names_it = |&statement: &StatementIndex| code.statements[statement].effect_on(value).is_some();
        let users: Vec<StatementIndex> = placed.iter().map(|entry| entry.statement).filter(names_it).collect();
        let last_reads = &code.statements[*users.last()?].reads;
        let is_moved = code.values[value].ty.is_some_and(|ty| grammar.types[ty].moves)
            && last_reads.iter().any(|read| read.value == value && read.usage == Usage::Use);
        (is_moved || users.iter().any(|&user| changes(&grammar.types, code, user, value))).then_some(users)
    };
    code.values.indices().filter(|&value| code.values[value].is_let()).filter_map(chain).collect()
}

fn partition(
    grammar: &Grammar,
    code: &Code,
    placed: &[Placed],
    chains: &[Vec<StatementIndex>],
    grain: Grain,
    company: Company,
) -> Partition<StatementIndex> {
    let mut together = Partition::new(code.statements.len());
    let unite_at_each_place = |together: &mut Partition<_>, belong: &dyn Fn(StatementIndex, StatementIndex) -> bool| {
        for (position, &Placed { place, statement: later }) in placed.iter().enumerate() {
            for &Placed { statement: earlier, .. } in placed[..position].iter().filter(|other| other.place == place) {
                if belong(earlier, later) {
                    together.unite(earlier, later);
                }
            }
        }
    };
    unite_at_each_place(&mut together, &|earlier, later| {
        grain == Grain::Place || are_inseparable(grammar, code, earlier, later, company)
    });
    if grain == Grain::Rule {
        // What only builds a `let` for one rule gains nothing by being apart from that rule.
        let has_result = |&statement: &StatementIndex| {
            code.statements[statement].defines.iter().any(|defined| !code.values[defined.value].is_let())
        };
        for chain in chains.iter().filter(|chain| !chain[..chain.len() - 1].iter().any(has_result)) {
            unite_at_each_place(&mut together, &|earlier, later| chain.contains(&earlier) && chain.contains(&later));
        }
        // A statement that needs one part of a step, and is needed by another, must join it.
        let leaders: IndexVec<StatementIndex, _> =
            code.statements.indices().map(|index| together.find(index)).collect();
        let needs = |index: StatementIndex| {
            let definers = code.statements[index].reads.iter().filter_map(|read| code.definer(read.value));
            let chained = chains.iter().flat_map(|chain| chain.windows(2)).filter(|pair| pair[1] == index);
            let company = leaders.indices().filter(|&other| leaders[other] == leaders[index]);
            definers.chain(chained.map(|pair| pair[0])).chain(company).collect()
        };
        let cycles = components(code.statements.len(), needs);
        unite_at_each_place(&mut together, &|earlier, later| cycles[earlier] == cycles[later]);
    }
    together
}

fn are_inseparable(
    grammar: &Grammar,
    code: &Code,
    earlier: StatementIndex,
    later: StatementIndex,
    company: Company,
) -> bool {
    let (first, second) = (&code.statements[earlier], &code.statements[later]);
    // `graph` stores an attribute once, so all that builds it is one step.
    let needs_company = |value: ValueIndex| match code.values[value].is_let() {
        true if !first.defines(value) => false,
        true if code.initializer(value) == Some(Initializer::Absent) => true,
        true => code.values[value].ty.is_none() && (company == Company::Eager || may_borrow(grammar, code, value)),
        false => {
            let is_call = |read: &Mention| read.value == value && !matches!(read.effect, Effect::None | Effect::Passed);
            let is_result = grammar.kind_of(code, value) == Some((Owner::Head, AttributeKind::Synthesized));
            let may_change = is_result && company == Company::Eager && second.reads.iter().any(is_call);
            code.definer(value).is_some()
                && first.effect_on(value).is_some()
                && (may_change || changes(&grammar.types, code, later, value))
        }
    };
    second.reads.iter().any(|read| needs_company(read.value)) || (!first.is_rule() && first.origin == second.origin)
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
