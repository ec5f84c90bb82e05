//! Resolves every name, checks that each attribute has its one rule, and expands EBNF.

mod bodies;
mod checks;
mod code;
mod model;
mod resolve;
mod symbols;
mod tokens;

pub use bodies::lists::MAX_VARIANTS;
pub use model::*;
pub use resolve::resolve;
pub use symbols::declare::Tuples;
pub use symbols::globals::UnreadRules;
pub use tokens::hooks::{BEFORE, REST};
