//! Warns where precedence or `#[yields]` has decided too much, or nothing.

use crate::automaton::Automaton;
use crate::grammar::{Grammar, Yield};
use crate::inlining::Inlined;
use crate::support::cfg::{Cfg, ReductionIndex, Symbol, TerminalIndex};
use crate::support::diagnostic::{Diagnostics, Warning, WarningKind};
use crate::support::tokens::place_of;
use std::collections::BTreeSet;

/// The variants that can never be parsed, without those that merely follow from another. `cfg` is that of
/// `inlined`, perhaps with fewer markers.
pub fn dead_variants(grammar: &Grammar, inlined: &Inlined, cfg: &Cfg, automaton: &Automaton) -> Vec<ReductionIndex> {
    let usage = automaton.usage(cfg);
    let (mut dead, mut live) = (BTreeSet::new(), BTreeSet::new());
    let is_production = |rule: &ReductionIndex| !grammar.is_marker(Symbol::Nonterminal(cfg.rules[*rule].head));
    for rule in cfg.rules.indices().filter(is_production).filter(|&rule| !cfg.rules[rule].is_replaced) {
        let mut used =
            cfg.rules[rule].body.iter().filter(|&&it| !grammar.is_marker(it)).filter_map(|it| it.nonterminal());
        let follows = used.any(|used| used != cfg.rules[rule].head && usage.is_awaited[used] && !usage.is_made[used]);
        if usage.is_reduced[rule] {
            live.extend(inlined.variants(grammar, rule));
        } else if usage.is_awaited[cfg.rules[rule].head] && !follows {
            dead.extend(inlined.variants(grammar, rule));
        }
    }
    dead.difference(&live).copied().collect()
}

pub fn warn_of_dead_variants(grammar: &Grammar, dead: &[ReductionIndex], diagnostics: &mut Diagnostics) {
    let mut reported = BTreeSet::new();
    for &variant in dead {
        let production = grammar.production_of(variant);
        let is_allowed = production.allows_unused || grammar.header.allows_unused;
        if !is_allowed && reported.insert(grammar.variants[variant].production) {
            let message = format!(
                "`{}` can never be parsed, because precedence or `#[yields]` always decides against it; remove it, \
                or change that decision",
                grammar.show_variant(variant)
            );
            diagnostics.warnings.push(Warning {
                span: production.location.first,
                kind: WarningKind::DeadProduction,
                message,
            });
        }
    }
}

/// `yielded` are the variants that have lost a token by it. One instance of a rule is enough.
pub fn warn_of_idle_yields(
    grammar: &Grammar,
    yielded: impl Iterator<Item = (ReductionIndex, TerminalIndex)>,
    diagnostics: &mut Diagnostics,
) {
    let mut useful = BTreeSet::new();
    for (variant, terminal) in yielded {
        let written = grammar.production_of(variant).yields.iter();
        useful.extend(written.filter(|it| it.terminal.is_none_or(|own| own == terminal)).map(|it| place_of(it.span)));
    }
    let productions = grammar.productions.iter().filter(|production| !production.allows_unused);
    for &Yield { span, terminal } in productions.flat_map(|production| &production.yields) {
        let message = match terminal.map(|terminal| &grammar.terminals[terminal].name) {
            _ if useful.contains(&place_of(span)) => continue,
            None => {
                "this `#[yields]` decides nothing, since ending its alternative makes no conflict; remove it".into()
            }
            Some(token) => format!(
                "`{token}` in this `#[yields]` decides nothing, since ending its alternative makes no conflict on that \
                 token; remove it"
            ),
        };
        diagnostics.warnings.push(Warning { span, kind: WarningKind::IdleYields, message });
    }
}
