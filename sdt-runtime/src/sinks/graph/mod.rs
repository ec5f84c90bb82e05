//! `evaluate graph`: runs the rules of a parse tree in topological order of their dependencies.
//!
//! The rule instances are taken in tree order, and each first runs those that it still waits for.
//! Nothing waits for a statement that defines nothing, so those run in tree order exactly. The
//! macro has shown that no tree has a cycle.

mod attributed;
mod building;
mod evaluation;
mod machine;
mod schedule;

pub use attributed::{Attempt, AttributedTree, NodeIndex};
pub use evaluation::run_graph;
pub use machine::GraphMachine;
pub use schedule::{Entry, NodeRules, Output, Reference, Rule, RuleIndex, Schedule, Task};
