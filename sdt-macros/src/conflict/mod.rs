//! Turns what the table builders could not settle into errors in the user's terms.

mod examples;
mod in_grammar;
mod markers;
mod predictive;

use crate::automaton::{self, Automaton};
use crate::grammar::Grammar;
use crate::layout::Layout;
use crate::support::diagnostic::Diagnostics;

pub use predictive::report_obstacles;

/// Reports the conflicts of the grammar without its markers. False if it has any.
pub fn check_bare(grammar: &Grammar, automaton: &Automaton, diagnostics: &mut Diagnostics) -> bool {
    diagnostics.errors.extend(in_grammar::errors(grammar, automaton));
    automaton.conflicts.is_empty()
}

/// Reports the conflicts of the marked grammar, and blames the markers only if the bare grammar
/// has none.
pub fn check_marked(grammar: &Grammar, layout: &Layout, marked: &Automaton, diagnostics: &mut Diagnostics) {
    if layout.marker_count() == 0 {
        check_bare(grammar, marked, diagnostics);
    } else if !marked.conflicts.is_empty() && check_bare(grammar, &automaton::build(&grammar.bare), diagnostics) {
        diagnostics.errors.extend(markers::errors(grammar, layout, marked));
    }
}
