//! What the user sees: the grammar's methods, its warnings, and what is left of it after an error.

pub mod attributes;
mod bodies;
pub mod entry_point;
pub mod kinds;
pub mod methods;
pub mod runner;
pub mod sketch;
pub mod warnings;
