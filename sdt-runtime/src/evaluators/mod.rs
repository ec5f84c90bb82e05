//! The evaluators. `entry` has their options, and `lr` is the parser of all but `ll`.

pub mod deferred;
pub mod entry;
pub mod graph;
mod inlined;
pub mod leaves;
pub mod ll;
pub mod lr;
pub mod observer;
pub mod packed;
pub mod policy;
pub mod report;
pub mod sink;
pub mod tree;
