//! The four evaluators. `entry` starts each, and `lr` is also the parser of `tree` and `graph`.

pub mod entry;
pub mod graph;
pub mod leaves;
pub mod ll;
pub mod lr;
pub mod observer;
pub mod packed;
pub mod report;
pub mod sink;
pub mod tree;
