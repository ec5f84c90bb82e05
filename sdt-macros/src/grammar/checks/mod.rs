//! Checks of the grammar as a whole.

pub mod conditions;
pub mod lines;
pub mod sanity;
pub mod unused;
