//! The sections of `explain()`.

use super::listing::Listing;
use crate::automaton::{Action, Automaton, Row, StateIndex};
use crate::deferral::Deferred;
use crate::layout::Entry;
use crate::predictive::Program;
use crate::scheme::Class;
use crate::support::cfg::Symbol;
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
    let deferred =
        table.deferral().map_or(Vec::new(), |deferral| waiting_code(listing, &deferral.postponement.deferred));
    let deferred_count = table.deferral().map_or(0, |deferral| {
        BTreeSet::from_iter(deferral.postponement.deferred.iter().map(|deferred| deferred.marker)).len()
    });
    let (states, table) = match table {
        ParseTable::Lr(table) => (table.automaton.rows.len(), lr_table(listing, &table.automaton)),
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
    if !deferred.is_empty() {
        section("waiting", deferred);
    }
    section("table", table);
    text
}

/// Which code waits, and until when.
fn waiting_code(listing: &Listing<'_>, deferred: &[Deferred]) -> Vec<String> {
    let layout = listing.layout;
    let line = |&Deferred { variant, marker, entry, .. }: &Deferred| {
        let name = listing.name(Symbol::Nonterminal(layout.marked.rules[marker].head));
        let code = listing.rewritten(marker);
        let (body, head) = (&layout.marked.rules[variant].body, Symbol::Nonterminal(layout.marked.rules[variant].head));
        let first_symbol = layout.bodies[variant].iter().position(|entry| matches!(entry, Entry::Symbol(_)));
        let until = match first_symbol {
            Some(first) if entry < first && body[first] == head => {
                format!("the token after the outermost {} is read", listing.name(head))
            }
            _ => "the parser knows this production, which is at the end of its body or sooner".into(),
        };
        format!(
            "in {}. {}\n    {name} {}\n    waits until {until}",
            variant.0 + 1,
            listing.marked(variant),
            code.unwrap_or_default()
        )
    };
    deferred.iter().map(line).collect()
}

fn lr_table(listing: &Listing<'_>, automaton: &Automaton) -> Vec<String> {
    let line = |(state, row): (StateIndex, &Row)| {
        let mut moves: BTreeMap<String, Vec<&str>> = BTreeMap::new();
        for &(terminal, action) in &row.actions {
            let action = match action {
                Action::Shift(target) => format!("shift {}", target.0),
                Action::Reduce(rule) => format!("reduce {}", rule.0 + 1),
                Action::Accept => "accept".into(),
            };
            moves.entry(action).or_default().push(&listing.grammar.terminals[terminal].name);
        }
        let actions = moves.iter().map(|(action, tokens)| format!("{action} on {}", tokens.join(", ")));
        let gotos = row
            .gotos
            .iter()
            .map(|&(head, target)| format!("goto {} on {}", target.0, listing.name(Symbol::Nonterminal(head))));
        let parts: Vec<String> =
            row.forced.map(|rule| format!("reduce {}", rule.0 + 1)).into_iter().chain(actions).chain(gotos).collect();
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
