//! Faults of the grammar as a whole, which would make its parser useless or endless.

use crate::grammar::{Grammar, Statement};
use crate::grammar::{Hook, Pattern};
use crate::support::cfg::{NonterminalIndex, ReductionIndex, Symbol, TestKind, is_in};
use crate::support::diagnostic::{Diagnostic, Diagnostics};
use crate::support::graph::{find_cycle, reachable};
use crate::support::index::IndexVec;
use crate::support::words::quoted;
use crate::syntax::Evaluator;

pub fn check(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    if grammar.bare.starts.is_empty() {
        let help = match grammar.nonterminals.first() {
            Some(first) => format!("put `pub` before the start symbol, as in `pub {}`", first.name),
            None => "add a production, as in `pub Start -> \"a\";`".into(),
        };
        diagnostics.error(Diagnostic::new(grammar.header.name.span(), "this grammar has no entry point").help(help));
    }
    if diagnostics.clean(|diagnostics| check_sentences(grammar, diagnostics)).is_some() {
        check_self_derivation(grammar, diagnostics);
    }
}

fn check_sentences(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let productive = grammar
        .bare
        .closure(|body, set| body.iter().all(|&symbol| matches!(symbol, Symbol::Terminal(_)) || is_in(set, symbol)));
    let mut needs: IndexVec<NonterminalIndex, Vec<NonterminalIndex>> = grammar.nonterminals.map(|_| Vec::new());
    for rule in grammar.bare.rules.iter().filter(|rule| !productive[rule.head]) {
        needs[rule.head].extend(rule.body.iter().filter_map(|&symbol| match symbol {
            Symbol::Nonterminal(needed) if !productive[needed] => Some(needed),
            _ => None,
        }));
    }
    // The cause is a group that needs only itself; those that merely use it are not at fault.
    let reaches: IndexVec<NonterminalIndex, Vec<NonterminalIndex>> =
        needs
            .indices()
            .map(|start| {
                if productive[start] { Vec::new() } else { reachable([start], needs.len(), |from| needs[from].clone()) }
            })
            .collect();
    for (start, group) in reaches.enumerated().filter(|(_, group)| !group.is_empty()) {
        if group.iter().all(|&other| other >= start && reaches[other].contains(&start)) {
            let nonterminal = &grammar.nonterminals[start];
            let names = quoted(group.iter().map(|&member| &grammar.nonterminals[member].name), "or");
            let error = Diagnostic::new(nonterminal.span, format!("`{}` derives no sentence", nonterminal.name));
            diagnostics.error(
                error
                    .note(format!("every alternative leads to {names} again"))
                    .help("add an alternative that ends the recursion"),
            );
        }
    }
}

fn check_self_derivation(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let nullable = grammar.bare.nullable();
    let mut alone: IndexVec<NonterminalIndex, Vec<(NonterminalIndex, ReductionIndex)>> =
        grammar.nonterminals.map(|_| Vec::new());
    for (index, rule) in grammar.bare.rules.enumerated() {
        let non_nullable: Vec<Symbol> = rule.body.iter().copied().filter(|&symbol| !is_in(&nullable, symbol)).collect();
        for symbol in
            if non_nullable.is_empty() { &rule.body } else { &non_nullable }.iter().filter(|_| non_nullable.len() <= 1)
        {
            if let Symbol::Nonterminal(target) = *symbol {
                alone[rule.head].push((target, index));
            }
        }
    }
    let has_counts =
        grammar.productions.iter().flat_map(|it| grammar.tests_of(it)).any(|test| test.kind == TestKind::Count);
    while let Some(cycle) =
        find_cycle(alone.len(), |from: NonterminalIndex| alone[from].iter().map(|edge| edge.0).collect())
    {
        let next = cycle.iter().cycle().skip(1);
        let steps: Vec<ReductionIndex> = cycle
            .iter()
            .zip(next)
            .filter_map(|(&from, to)| Some(alone[from].iter().find(|edge| edge.0 == *to)?.1))
            .collect();
        let (name, location) = (&grammar.nonterminals[cycle[0]].name, grammar.production_of(steps[0]).location);
        diagnostics.error(if cycle.len() == 1 && grammar.is_helper(cycle[0]) {
            Diagnostic::new(location, "this repetition could go on without reading anything")
                .note(format!(
                    "what it repeats can be empty{}",
                    if has_counts { ", as any counted list can" } else { "" }
                ))
                .help("repeat something that takes at least one token")
        } else {
            Diagnostic::new(location, format!("`{name}` derives itself, so its sentences have endlessly many parses"))
                .note(format!("by {}", quoted(steps.iter().map(|&step| grammar.show_variant(step)), "and")))
                .help("make one of these productions read a token, or remove it")
        });
        cycle.iter().for_each(|&member| alone[member].clear());
    }
}

/// Refuses what the chosen evaluator would do differently from `lr`.
pub fn check_evaluator(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let evaluator = grammar.settings.evaluator;
    let occurrences = grammar.productions.iter().flat_map(|production| production.occurrences.iter());
    if let Some(error) = occurrences
        .into_iter()
        .find(|occurrence| occurrence.symbol == Symbol::ERROR)
        .filter(|_| evaluator == Evaluator::Ll)
    {
        let error = Diagnostic::new(error.location, "`evaluate ll` has no error recovery");
        diagnostics.error(error.help("remove the `error` productions, or use `evaluate lr;` or `evaluate tree;`"));
    }
    if !matches!(evaluator, Evaluator::Tree | Evaluator::Graph) {
        return;
    }
    let codes = grammar
        .productions
        .iter()
        .map(|production| &production.code)
        .chain(grammar.terminals.iter().map(|terminal| &terminal.code));
    let in_actions: Vec<_> = codes.flat_map(|code| code.statements.iter()).flat_map(Statement::parameters).collect();
    for Hook { kind, statement: hook } in grammar.patterns.iter().flat_map(Pattern::hooks) {
        let shared = hook.parameters().filter(|index| in_actions.contains(index));
        for parameter in shared.map(|index| &grammar.header.parameters[index.0 as usize]) {
            let error =
                Diagnostic::new(hook.location, format!("{}, which actions can change", kind.uses(&parameter.name)));
            let noun = kind.noun();
            let note = format!(
                "`tree` and `graph` read every token before any action runs, so the {noun} would never see the change"
            );
            let help = format!("use `evaluate lr;` or `evaluate ll;`, or {}", kind.advice());
            if parameter.report_if_changing(error.note(note).help(help), diagnostics) {
                break;
            }
        }
    }
}
