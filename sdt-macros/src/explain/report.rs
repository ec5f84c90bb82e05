//! The sections of `explain()`.

use super::listing::Listing;
use crate::automaton::{Action, Automaton, Row, StateIndex, Test};
use crate::deferral::Deferred;
use crate::inlining::{Inlined, ParsedTest};
use crate::predictive::Program;
use crate::scheme::Class;
use crate::support::cfg::{ReductionIndex, Rule, Symbol};
use crate::syntax::Evaluator;
use crate::table::ParseTable;
use std::collections::{BTreeMap, BTreeSet};

pub fn explain(listing: &Listing<'_>, table: &ParseTable) -> String {
    let Listing { grammar, scheme, layout, .. } = listing;
    let class = match scheme.class {
        Class::S => "S-attributed",
        Class::L => "L-attributed",
        Class::General => "general",
    };
    let evaluator = grammar.settings.evaluator;
    // The other evaluators run the same code, but their parsers never see it as a symbol.
    let markers = if evaluator == Evaluator::Lr { layout.marker_count() } else { 0 };
    let inlined = if let ParseTable::Lr(table) = table { Some(&table.inlined) } else { None };
    let deferred = table.deferral().zip(inlined).map_or(Vec::new(), |(deferral, inlined)| {
        deferral.postponement.deferred.iter().map(|deferred| waiting_code(listing, inlined, deferred)).collect()
    });
    let deferred_count = table.deferral().map_or(0, |deferral| {
        BTreeSet::from_iter(deferral.postponement.deferred.iter().map(|deferred| deferred.marker)).len()
    });
    let (states, table) = match table {
        ParseTable::Lr(table) => (table.automaton.rows.len(), lr_table(listing, &table.inlined, &table.automaton)),
        ParseTable::Ll(program) => (program.choices.len(), ll_table(listing, program)),
    };
    let mut text = format!("class: {class}\nmarkers: {markers}\nstates: {states}\ndeferred: {deferred_count}\n");
    let mut section = |title: &str, lines: Vec<String>| {
        text += &format!("\n{title}:\n");
        text.extend(lines.iter().map(|line| format!("  {line}\n")));
    };
    section("scheme", grammar.productions.indices().map(|production| listing.placed(production)).collect());
    if evaluator == Evaluator::Ll {
        section("without left recursion", listing.without_left_recursion());
    }
    let numbered = layout.marked.rules.indices().map(|rule| match evaluator {
        Evaluator::Graph => format!("{}. {}", rule.0 + 1, listing.marked(rule)),
        _ => format!("{}. {}", rule.0 + 1, listing.reduction(rule)),
    });
    section(if evaluator == Evaluator::Graph { "productions" } else { "rewritten" }, numbered.collect());
    if let Some(inlined) = inlined.filter(|inlined| inlined.has_new_rules()) {
        let new_rules = inlined.cfg.rules.indices().skip(if evaluator == Evaluator::Lr {
            layout.marked.rules.len()
        } else {
            grammar.variants.len()
        });
        let line = |rule: ReductionIndex| {
            format!("{}. {}, for {}", rule.0 + 1, parsed(listing, inlined, rule), inlined.meanings[rule].written.0 + 1)
        };
        section("written out", new_rules.filter(|&rule| inlined.cfg.rules[rule].test.is_none()).map(line).collect());
    }
    if let Some(inlined) = inlined.filter(|inlined| inlined.cfg.has_tests()) {
        let line = |(&rule, test): (&ReductionIndex, &ParsedTest)| {
            let (name, written) = (
                name(listing, inlined, Symbol::Nonterminal(inlined.cfg.rules[rule].head)),
                &test.site.occurrence(grammar).written,
            );
            format!("{name}: {written} is {}", listing.rewritten_test(test).unwrap_or_default())
        };
        section("conditions and counts", inlined.tests.iter().map(line).collect());
    }
    if !deferred.is_empty() {
        section("waiting", deferred);
    }
    section("table", table);
    text
}

/// The name of a symbol that the parser sees. The tests that have code are numbered.
fn name(listing: &Listing<'_>, inlined: &Inlined, symbol: Symbol) -> String {
    let is_its = |&rule: &ReductionIndex| Symbol::Nonterminal(inlined.cfg.rules[rule].head) == symbol;
    let mut tests = inlined.cfg.rules.indices().rev().filter(|&rule| inlined.cfg.rules[rule].test.is_some());
    let Some(rule) =
        (inlined.cfg.has_tests() && listing.grammar.is_marker(symbol)).then(|| tests.find(is_its)).flatten()
    else {
        return listing.name(symbol);
    };
    let kind = listing.name(Symbol::Nonterminal(inlined.production(listing.grammar, rule).head));
    inlined.tests.keys().position(is_its).map_or(kind.clone(), |index| format!("{kind}{}", index + 1))
}

/// `Head -> body` of a rule that the parser sees.
fn parsed(listing: &Listing<'_>, inlined: &Inlined, rule: ReductionIndex) -> String {
    if inlined.meanings[rule].written == rule {
        return listing.marked(rule);
    }
    let Rule { head, body, .. } = &inlined.cfg.rules[rule];
    let body: Vec<String> = body.iter().map(|&symbol| name(listing, inlined, symbol)).collect();
    format!(
        "{} -> {}",
        listing.name(Symbol::Nonterminal(*head)),
        if body.is_empty() { "empty".into() } else { body.join(" ") }
    )
}

/// Which code waits, and until when.
fn waiting_code(
    listing: &Listing<'_>,
    inlined: &Inlined,
    &Deferred { variant, marker, entry, .. }: &Deferred,
) -> String {
    let rules = &inlined.cfg.rules;
    let name = listing.name(Symbol::Nonterminal(rules[marker].head));
    let code = listing.rewritten(inlined.meanings[marker].written);
    let (body, head) = (&rules[variant].body, Symbol::Nonterminal(rules[variant].head));
    let until = match body.iter().position(|&symbol| !listing.grammar.is_marker(symbol)) {
        Some(first) if entry < first && body[first] == head => {
            format!("the token after the outermost {} is read", listing.name(head))
        }
        _ => "the parser knows this production, which is at the end of its body or sooner".into(),
    };
    format!(
        "in {}. {}\n    {name} {}\n    waits until {until}",
        variant.0 + 1,
        parsed(listing, inlined, variant),
        code.unwrap_or_default()
    )
}

fn action(listing: &Listing<'_>, inlined: &Inlined, automaton: &Automaton, own: Action) -> String {
    match own {
        Action::Shift(target) => format!("shift {}", target.0),
        Action::Reduce(rule) if inlined.cfg.rules[rule].test.is_some() => {
            format!("reduce {}", inlined.meanings[rule].written.0 + 1)
        }
        Action::Reduce(rule) => format!("reduce {}", rule.0 + 1),
        Action::Accept => "accept".into(),
        Action::Test(test) => {
            let Test { rule, otherwise } = automaton.tests[test];
            let otherwise =
                otherwise.map(|otherwise| format!(", else {}", action(listing, inlined, automaton, otherwise)));
            format!(
                "test {}{}",
                name(listing, inlined, Symbol::Nonterminal(inlined.cfg.rules[rule].head)),
                otherwise.unwrap_or_default()
            )
        }
    }
}

fn lr_table(listing: &Listing<'_>, inlined: &Inlined, automaton: &Automaton) -> Vec<String> {
    let action = |own| action(listing, inlined, automaton, own);
    let line = |(state, row): (StateIndex, &Row)| {
        let mut moves: BTreeMap<String, Vec<&str>> = BTreeMap::new();
        for &(terminal, own) in &row.actions {
            moves.entry(action(own)).or_default().push(&listing.grammar.terminals[terminal].name);
        }
        let actions = moves.iter().map(|(action, tokens)| format!("{action} on {}", tokens.join(", ")));
        let gotos = row.gotos.iter().map(|&(head, target)| {
            format!("goto {} on {}", target.0, name(listing, inlined, Symbol::Nonterminal(head)))
        });
        let parts: Vec<String> = row.forced_move().map(action).into_iter().chain(actions).chain(gotos).collect();
        format!("state {}: {}", state.0, parts.join("; "))
    };
    automaton.rows.enumerated().map(line).collect()
}

fn ll_table(listing: &Listing<'_>, program: &Program) -> Vec<String> {
    let branches = program
        .choices
        .enumerated()
        .flat_map(|(index, choice)| choice.branches.iter().map(move |branch| (index, choice.head, branch)));
    let lines = branches.map(|(index, head, branch)| {
        let tokens: Vec<&str> =
            branch.terminals.iter().map(|&terminal| listing.grammar.terminals[terminal].name.as_str()).collect();
        let head = listing.name(Symbol::Nonterminal(head));
        let choice =
            branch.rule.map_or(format!("{head}' -> empty"), |rule| format!("{}. {}", rule.0 + 1, listing.marked(rule)));
        format!("choice {} in {head}, on {}: {choice}", index.0, tokens.join(", "))
    });
    lines.collect()
}
