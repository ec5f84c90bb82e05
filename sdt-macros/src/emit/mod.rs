//! Rust. Nothing here can fail.
//!
//! Everything but the grammar's own struct goes into an unnamed constant, and reaches the standard
//! library through `__sdt`, so the user's names and ours never meet. Our local variables are
//! hygienic because `sdt!` is a `macro_rules!` macro. They start with `__` all the same, since
//! hygiene does not stop a pattern from meaning a constant of the user's.

mod actions;
mod api;
mod branching;
mod byte_automaton;
mod cells;
mod compiled;
mod evaluators;
mod expansion;
mod flow;
mod functions;
mod instructions;
mod lexicon;
mod machine;
mod outline;
mod placement;
mod rows;
mod scanner;
mod signature;
mod sketch;
mod statements;
mod tables;
mod tokens;
mod variables;

pub use expansion::{expansion, stub};
pub use machine::Emitter;
