//! Where and in what order each statement runs.

pub mod changes;
pub mod placement;
pub mod sequences;
pub mod surprises;
pub mod timing;
pub mod type_warnings;
