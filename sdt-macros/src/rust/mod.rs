//! Reads the user's Rust with syn, and knows nothing of grammars.
//!
//! The user's tokens are never rewritten from syn's tree. They reach rustc as they were written,
//! and this module only says where each statement ends and what is done with each name in it.

mod fragments;
mod handling;
mod identifier;
mod items;
mod macros;
mod model;
mod numbered;
mod patterns;
mod places;
mod statements;
mod tuples;
mod types;
mod walk;

pub use fragments::without_fragments;
pub use handling::{Effect, Handling, Usage};
pub use identifier::Identifier;
pub use macros::{is_standard_macro, only_formats};
pub use model::*;
pub use statements::{
    block_value, expression, expression_length, is_expression_being_typed, is_pattern, move_closure_length,
    pattern_bindings, statements, value_count,
};
pub use tuples::{statements_in_parts, value_parts};
pub use types::{
    Holdings, elided_reference, is_plain_data, name_lifetimes, spelled_out, ungrouped, without_impl_trait,
};
