//! What the runtime is told about a grammar beyond its parse table. `emit` only writes these results down.

mod effects;
mod guards;
mod insertion;
mod pairs;
mod phrases;
mod shadowing;
mod unit_chains;

pub use effects::{Effect, Effects};
pub use guards::{Variation, guards_may_vary, parameters_of_actions, reductions_that_change_guards};
pub use insertion::{Shortest, fallible_states, insertions, shortest_phrases};
pub use pairs::Pairs;
pub use phrases::{Phrase, named_phrases, starting_phrases};
pub use shadowing::warn_of_shadowed_tokens;
pub use unit_chains::{End, UnitChains, idle_unit_reductions};
