//! Conditions and counts that stand where they cannot work, or where they do harm for nothing.

use super::examples::{Examples, written};
use crate::automaton::{self, Automaton, StateIndex, Ways};
use crate::grammar::Grammar;
use crate::inlining::{Inlined, WrittenSite};
use crate::support::cfg::{Cfg, NonterminalIndex, ReductionIndex, SiteIndex, Symbol, TestKind};
use crate::support::diagnostic::{Diagnostic, Diagnostics, Warning, WarningKind};
use crate::support::graph::components;
use crate::support::tokens::place_of;
use std::collections::BTreeSet;

/// How many states the trials without a condition may build. However large the grammar is, it gets a few.
const MAX_STATES: usize = 20_000;
const MIN_TRIALS: usize = 3;

/// `automaton` is that of `inlined`, which has no markers.
pub fn misplaced_tests(grammar: &Grammar, inlined: &Inlined, automaton: &Automaton) -> Vec<Diagnostic> {
    let (cfg, mut errors, mut reported) = (&inlined.cfg, Vec::new(), BTreeSet::new());
    let (kinds, nullable) = (cfg.test_kinds(), cfg.nullable());
    let without_tokens = |state: StateIndex| {
        let gotos = automaton.rows[state].gotos.iter();
        gotos.filter(|goto| nullable[goto.0]).map(|goto| goto.1).collect::<Vec<_>>()
    };
    let component = components(automaton.rows.len(), without_tokens);
    for state in automaton.live_states(cfg) {
        let row = &automaton.rows[state];
        let is_in_circle = without_tokens(state).into_iter().any(|next| component[next] == component[state]);
        for &(head, _) in &row.gotos {
            let error = match kinds[head] {
                Some(TestKind::Count) if row.forced_test.is_none() => contested_count,
                Some(TestKind::Condition) if is_in_circle => endless_condition,
                _ => continue,
            };
            let sites = automaton.sites(cfg, state, head).map(|site| inlined.sites[site]).collect::<Vec<_>>();
            // Two counts at one place are one mistake.
            let is_new = |site: &WrittenSite| reported.insert(place_of(site.occurrence(grammar).location.first));
            if sites.first().is_some_and(is_new) {
                errors.push(error(&Place { grammar, inlined, automaton, state, head }, sites[0]));
                break;
            }
        }
    }
    errors
}

/// A state, and the symbol of one of its tests.
struct Place<'a> {
    grammar: &'a Grammar,
    inlined: &'a Inlined,
    automaton: &'a Automaton,
    state: StateIndex,
    head: NonterminalIndex,
}

fn contested_count(&Place { grammar, inlined, automaton, state, head }: &Place<'_>, site: WrittenSite) -> Diagnostic {
    let cfg = &inlined.cfg;
    let ways = Ways::new(cfg, automaton);
    let before = Examples::new(grammar).tokens(&ways.symbols(&ways.to_state(state)));
    let place = if before.is_empty() { "at the start".into() } else { format!("after `{}`", before.join(" ")) };
    let items = automaton.items_of(state).map(|item| automaton.item(item));
    let mut rivals = items.filter(|item| match item.next {
        Some(Symbol::Nonterminal(next)) => next != head && grammar.is_marker(Symbol::Nonterminal(next)),
        _ => true,
    });
    let rival = match rivals.next().and_then(|item| item.rule) {
        Some(rule) => format!("{} is possible too", written(grammar, inlined.production_index(grammar, rule))),
        None => "the input may also end".into(),
    };
    Diagnostic::new(site.occurrence(grammar).location, "another alternative is still possible where this list starts")
        .note(format!("{place}, {rival}"))
        .note("the count alone decides whether an element comes, so the next token cannot choose between the two")
        .help("put a token before the list that only this alternative has, or a condition `if { ... }`")
}

fn endless_condition(&Place { grammar, .. }: &Place<'_>, site: WrittenSite) -> Diagnostic {
    Diagnostic::new(site.occurrence(grammar).location, "this condition can be reached again without taking a token")
        .note("the parser would ask it for ever, as it does before a left recursion")
        .help("move it right, past the recursive symbol or a token, as in `E -> E1 if { ... } \"+\" T`")
}

/// `automaton` is that of `inlined`, which has no markers and no conflicts.
pub fn warn_of_needless_conditions(
    grammar: &Grammar,
    inlined: &Inlined,
    automaton: &Automaton,
    diagnostics: &mut Diagnostics,
) {
    let (cfg, mut tried, mut warned, mut states) = (&inlined.cfg, BTreeSet::new(), BTreeSet::new(), 0);
    for rivalries in automaton.rivalries.chunk_by(|one, next| one.state == next.state) {
        for rivalry in rivalries {
            let sites_of = |&rule| automaton.sites(cfg, rivalry.state, cfg.rules[rule].head);
            let is_needed = |rule| rivalries.iter().any(|it| !it.is_among_shifts && it.conditions.contains(rule));
            let removed: BTreeSet<SiteIndex> = rivalry.conditions.iter().flat_map(sites_of).collect();
            let is_spent = tried.len() >= MIN_TRIALS && states >= MAX_STATES;
            if is_spent || rivalry.conditions.iter().any(is_needed) || !tried.insert(removed.clone()) {
                continue;
            }
            let trial = automaton::build(&without(cfg, &removed));
            states += trial.rows.len();
            let site = inlined.sites[sites_of(&rivalry.conditions[0]).next().unwrap_or(SiteIndex(0))];
            let span = site.occurrence(grammar).location.first;
            let rivals = automaton.rules_reading(rivalry.state, Symbol::Terminal(rivalry.terminal));
            let is_needless = trial.conflicts.is_empty() && !leaves_it_to_precedence(cfg, &trial, &removed, &rivals);
            if is_needless && !grammar.production_of(site.variant).allows_warnings && warned.insert(place_of(span)) {
                let token = &grammar.terminals[rivalry.terminal].name;
                let message = format!(
                    "if this condition is true, it shuts out the other alternatives that start with `{token}`, though \
                     the grammar has no conflict without it; move it right, to where the alternatives differ"
                );
                diagnostics.warnings.push(Warning { span, kind: WarningKind::EarlyCondition, message });
            }
        }
    }
}

/// Whether without the conditions, precedence would choose a move while their alternatives are still together with one
/// of the `rivals`. It does between `E -> E "in" E` and `"for" E "in" E`.
fn leaves_it_to_precedence(
    cfg: &Cfg,
    trial: &Automaton,
    removed: &BTreeSet<SiteIndex>,
    rivals: &[ReductionIndex],
) -> bool {
    trial.rows.enumerated().filter(|(_, row)| row.is_contested).any(|(state, _)| {
        let rules = trial.kernel(state).iter().filter_map(|&item| trial.item(item).rule);
        let involved =
            rules.filter(|rule| rivals.contains(rule) || cfg.rules[*rule].sites.iter().any(|it| removed.contains(it)));
        involved.collect::<BTreeSet<_>>().len() > 1
    })
}

fn without(cfg: &Cfg, removed: &BTreeSet<SiteIndex>) -> Cfg {
    let (mut edited, kinds) = (cfg.clone(), cfg.test_kinds());
    for rule in edited.rules.iter_mut() {
        let mut sites = rule.sites.iter();
        let is_test = |symbol: &Symbol| symbol.nonterminal().is_some_and(|it| kinds[it].is_some());
        rule.body.retain(|symbol| !is_test(symbol) || sites.next().is_none_or(|site| !removed.contains(site)));
        rule.sites.retain(|site| !removed.contains(site));
    }
    edited
}
