//! Checks of the grammar as a whole.

pub mod conditions;
pub mod line_ends;
pub mod lines;
pub mod sanity;
pub mod unused;
