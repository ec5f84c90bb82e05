//! Turns the alternatives into productions without EBNF.

mod conditions;
mod groups;
pub mod helpers;
mod inner_counts;
pub mod lists;
pub mod production;
pub mod shape;
pub mod variants;
mod yields;
