//! Resolves every name, checks that each attribute has its one rule, and expands EBNF.

mod code;
mod completeness;
mod declare;
mod labels;
mod lists;
mod local_types;
mod model;
mod production;
mod references;
mod resolve;
mod sanity;
mod scope;
mod shape;
mod terminals;
mod types;
mod unused;
mod variables;
mod variants;

pub use code::*;
pub use model::*;
pub use resolve::resolve;
pub use types::{TypeIndex, Types};
