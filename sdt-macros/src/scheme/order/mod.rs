//! Where and in what order each statement runs.

pub mod changes;
pub mod doubts;
pub mod placement;
pub mod sequences;
pub mod surprises;
pub mod timing;
