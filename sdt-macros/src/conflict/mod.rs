//! Turns what the table builders could not settle into errors in the user's terms.

mod causes;
mod conditions;
mod cures;
mod decisions;
mod examples;
mod forks;
mod guards;
mod in_grammar;
mod markers;
mod modes;
mod predictive;
mod uses;
mod waiting;

use crate::automaton::Automaton;
use crate::grammar::Grammar;
use crate::inlining::Inlined;
use crate::layout::Layout;
use crate::support::diagnostic::Diagnostics;

pub use conditions::{misplaced_tests, warn_of_needless_conditions};
pub use decisions::{dead_variants, warn_of_dead_variants, warn_of_idle_yields};
pub use guards::report as report_guards;
pub use markers::errors as marker_errors;
pub use modes::errors as mode_errors;
pub use predictive::report_obstacles;
pub use waiting::report as report_waiting;

/// Reports the conflicts of the grammar without its markers. False if it has any.
pub fn check_bare(
    grammar: &Grammar,
    layout: Option<&Layout>,
    inlined: &Inlined,
    automaton: &Automaton,
    diagnostics: &mut Diagnostics,
) -> bool {
    diagnostics.errors.extend(in_grammar::errors(grammar, layout, inlined, automaton));
    automaton.conflicts.is_empty()
}
