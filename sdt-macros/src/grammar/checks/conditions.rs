//! Conditions and counts that the chosen evaluator cannot ask, and lists that a count could never end.

use crate::grammar::{Grammar, ParameterIndex, Production, WrittenTest};
use crate::support::cfg::{Symbol, TestKind, is_in};
use crate::support::diagnostic::{Diagnostic, Diagnostics};
use crate::support::index::Idx;
use crate::syntax::Evaluator;

/// False if the grammar can have no table.
pub fn check(grammar: &Grammar, diagnostics: &mut Diagnostics) -> bool {
    if !grammar.has_tests() {
        return true;
    }
    let mut tests = grammar.productions.iter().flat_map(|it| grammar.tests_of(it).map(move |test| (it, test)));
    match grammar.settings.evaluator {
        Evaluator::Lr => {}
        Evaluator::Ll => {
            diagnostics.errors.extend(tests.next().map(|(_, WrittenTest { kind, location, .. })| {
                let error = Diagnostic::new(location, format!("`evaluate ll` has no {}s", kind.noun()));
                error.help("remove `evaluate ll;`, so that the grammar gets an LR table")
            }));
            return false;
        }
        Evaluator::Tree | Evaluator::Graph => {
            // The actions of skips run while the input is parsed, so a test sees what they change.
            let in_actions = Vec::from_iter(grammar.parameters_of_symbols());
            tests.for_each(|(production, test)| {
                check_without_values(grammar, production, test, &in_actions, diagnostics)
            });
        }
    }
    diagnostics.clean(|diagnostics| check_elements(grammar, diagnostics)).is_some()
}

fn check_without_values(
    grammar: &Grammar,
    production: &Production,
    WrittenTest { kind, statement, location, .. }: WrittenTest<'_>,
    in_actions: &[ParameterIndex],
    diagnostics: &mut Diagnostics,
) {
    let (noun, evaluator) = (kind.noun(), format!("{:?}", grammar.settings.evaluator).to_lowercase());
    let lookahead = if kind == TestKind::Condition { ", `lookahead`" } else { "" };
    let explained = |error: Diagnostic| {
        error.note(format!("`{evaluator}` parses all the input before any rule or action runs")).help(format!(
            "remove `evaluate {evaluator};`, or read only `text`, `span`{lookahead} and parameters that nothing changes"
        ))
    };
    if let Some(read) = statement.reads.iter().find(|read| grammar.known_to_parser(production, read.value).is_none()) {
        let name = &production.code.values[read.value].name;
        let message = format!("under `evaluate {evaluator}`, a {noun} cannot read `{name}`");
        let mut error = Diagnostic::new(read.location, message);
        if name.ends_with(".text") || name.ends_with(".span") {
            error = error.note("the parser keeps neither `text` nor `span` for a symbol that is repeated, or that lies outside a count's group");
        }
        return diagnostics.error(explained(error));
    }
    for index in statement.parameters().filter(|index| in_actions.contains(index)) {
        let parameter = &grammar.header.parameters[index.index()];
        let message = format!("this {noun} reads `{}`, which actions can change", parameter.name);
        if parameter.report_if_changing(explained(Diagnostic::new(location, message)), diagnostics) {
            return;
        }
    }
}

fn check_elements(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let (nullable, mut reported) = (grammar.bare.nullable(), Vec::new());
    let is_next = |&symbol: &Symbol| grammar.test_kind(symbol) == Some(TestKind::NextElement);
    for rule in grammar.bare.rules.iter().filter(|rule| rule.body.get(1).is_some_and(is_next)) {
        if rule.body.iter().all(|&symbol| is_in(&nullable, symbol)) && !reported.contains(&rule.head) {
            reported.push(rule.head);
            let error = Diagnostic::new(grammar.nonterminals[rule.head].span, "what this count repeats can be empty")
                .note("a large count would then keep the parser busy without reading anything")
                .note("a counted list can itself be empty, whatever its count");
            diagnostics.error(error.help("repeat something that takes at least one token"));
        }
    }
}
