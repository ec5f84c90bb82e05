//! Builds the table that the chosen evaluator runs on, and reports its conflicts.

use crate::automaton::{self, Automaton};
use crate::conflict;
use crate::grammar::Grammar;
use crate::layout::Layout;
use crate::predictive::{self, Program};
use crate::support::cfg::Cfg;
use crate::support::diagnostic::Diagnostics;
use crate::syntax::Evaluator;

pub enum ParseTable {
    Lr(Box<LrTable>),
    Ll(Box<Program>),
}

pub struct LrTable {
    /// The grammar that is parsed: with its markers in one pass, and otherwise bare.
    pub cfg: Cfg,
    pub automaton: Automaton,
}

/// Without a layout, the bare grammar is checked.
pub fn build(grammar: &Grammar, layout: Option<&Layout>, diagnostics: &mut Diagnostics) -> ParseTable {
    match (grammar.settings.evaluator, layout) {
        (Evaluator::Ll, _) => {
            let cfg = layout.map_or(&grammar.bare, |layout| &layout.marked);
            let are_variants = |one, other| grammar.variants[one].production == grammar.variants[other].production;
            let (program, obstacles) = predictive::compile(cfg, &are_variants);
            conflict::report_obstacles(grammar, layout, &program, &obstacles, diagnostics);
            ParseTable::Ll(program.into())
        }
        (Evaluator::Lr, Some(layout)) => {
            let automaton = automaton::build(&layout.marked);
            conflict::check_marked(grammar, layout, &automaton, diagnostics);
            ParseTable::Lr(LrTable { cfg: layout.marked.clone(), automaton }.into())
        }
        _ => {
            let automaton = automaton::build(&grammar.bare);
            conflict::check_bare(grammar, &automaton, diagnostics);
            ParseTable::Lr(LrTable { cfg: grammar.bare.clone(), automaton }.into())
        }
    }
}
