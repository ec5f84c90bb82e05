//! Checks of the grammar as a whole.

pub mod sanity;
pub mod unused;
