//! Builds the table that the chosen evaluator runs on, and reports its conflicts.

use crate::automaton::{self, Automaton};
use crate::conflict;
use crate::deferral::{self, Debts, Postponement};
use crate::grammar::Grammar;
use crate::layout::Layout;
use crate::predictive::{self, Program};
use crate::scheme::Scheme;
use crate::support::cfg::Cfg;
use crate::support::diagnostic::Diagnostics;
use crate::syntax::Evaluator;

pub enum ParseTable {
    Lr(Box<LrTable>),
    Ll(Box<Program>),
}

pub struct LrTable {
    /// The grammar that is parsed: in one pass it has the markers that are not deferred, and otherwise none.
    pub cfg: Cfg,
    pub automaton: Automaton,
    pub deferral: Option<Deferral>,
}

pub struct Deferral {
    pub postponement: Postponement,
    pub debts: Debts,
}

impl ParseTable {
    pub fn deferral(&self) -> Option<&Deferral> {
        match self {
            Self::Lr(table) => table.deferral.as_ref(),
            Self::Ll(_) => None,
        }
    }
}

/// Without a layout, the bare grammar is checked.
pub fn build(grammar: &Grammar, arranged: Option<(&Scheme, &Layout)>, diagnostics: &mut Diagnostics) -> ParseTable {
    let table = for_evaluator(grammar, arranged, diagnostics);
    if !grammar.modes.is_empty() {
        diagnostics.errors.extend(match &table {
            ParseTable::Lr(table) => conflict::mode_errors(grammar, &table.cfg, &table.automaton),
            ParseTable::Ll(_) => conflict::mode_errors(grammar, &grammar.bare, &automaton::build(&grammar.bare)),
        });
    }
    table
}

fn for_evaluator(grammar: &Grammar, arranged: Option<(&Scheme, &Layout)>, diagnostics: &mut Diagnostics) -> ParseTable {
    match (grammar.settings.evaluator, arranged) {
        (Evaluator::Ll, _) => {
            let layout = arranged.map(|(_, layout)| layout);
            let cfg = layout.map_or(&grammar.bare, |layout| &layout.marked);
            let are_variants = |one, other| grammar.variants[one].production == grammar.variants[other].production;
            let (program, obstacles) = predictive::compile(cfg, &are_variants);
            conflict::report_obstacles(grammar, layout, &program, &obstacles, diagnostics);
            ParseTable::Ll(program.into())
        }
        (Evaluator::Lr, Some((scheme, layout))) => {
            ParseTable::Lr(one_pass(grammar, scheme, layout, diagnostics).into())
        }
        _ => {
            let automaton = automaton::build(&grammar.bare);
            conflict::check_bare(grammar, &automaton, diagnostics);
            ParseTable::Lr(LrTable { cfg: grammar.bare.clone(), automaton, deferral: None }.into())
        }
    }
}

fn one_pass(grammar: &Grammar, scheme: &Scheme, layout: &Layout, diagnostics: &mut Diagnostics) -> LrTable {
    let (mut cfg, mut automaton) = (layout.marked.clone(), automaton::build(&layout.marked));
    // The markers are to blame only if the bare grammar has no conflict.
    let is_bare_sound = match layout.marker_count() {
        0 => conflict::check_bare(grammar, &automaton, diagnostics),
        _ => {
            automaton.conflicts.is_empty()
                || conflict::check_bare(grammar, &automaton::build(&grammar.bare), diagnostics)
        }
    };
    if automaton.conflicts.is_empty() || !is_bare_sound {
        return LrTable { cfg, automaton, deferral: None };
    }
    if !grammar.settings.defers() {
        diagnostics.errors.extend(conflict::marker_errors(grammar, scheme, layout, &automaton));
        return LrTable { cfg, automaton, deferral: None };
    }
    let postponement = deferral::postpone(layout, &mut cfg, &mut automaton);
    let debts = deferral::debts(&automaton, &postponement);
    if grammar.patterns.iter().any(|pattern| pattern.hooks().next().is_some()) {
        let lateness = deferral::lateness(&layout.marked, &cfg, &automaton, &postponement, &debts);
        diagnostics.errors.extend(conflict::guard_errors(grammar, scheme, layout, &postponement.deferred, &lateness));
    }
    LrTable { cfg, automaton, deferral: Some(Deferral { postponement, debts }) }
}
