//! The machine: the user's code as functions, and the moves of the value stack that call them.
//!
//! `machine` puts it together. `instructions` writes the moves. `scopes`, `functions`,
//! `statements` and `variables` write the user's code, from the outside in.

pub mod bindings;
pub mod conditions;
pub mod definitions;
pub mod functions;
pub mod inference;
pub mod instructions;
pub mod machine;
pub mod scopes;
pub mod statements;
pub mod tokens;
pub mod variables;
