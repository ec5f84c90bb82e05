//! Writes the expansion. Nothing here can fail.
//!
//! Everything but the grammar's own struct goes into an unnamed constant, and reaches the standard
//! library through `__sdt`, so the user's names and ours never meet. Our local variables are
//! hygienic because `sdt!` is a `macro_rules!` macro. They start with `__` all the same, since
//! hygiene does not stop a pattern from meaning a constant of the user's.

mod actions;
mod api;
mod cells;
mod compiled;
mod emitter;
mod expansion;
mod identifiers;
mod literals;
mod signature;
mod tables;
mod type_warnings;

pub use emitter::Emitter;
pub use expansion::{expansion, stub};
