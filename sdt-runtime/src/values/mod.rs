//! The value stack, and the trait by which the expansion's typed half drives it.

pub mod column;
pub mod conditions;
pub mod copies;
pub mod index;
pub mod inferred;
pub mod list;
pub mod machine;
pub mod names;
pub mod probe;
pub mod questions;
pub mod reports;
