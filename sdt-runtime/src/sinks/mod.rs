//! The evaluators that the LR parser drives. Each is a sink for its moves, with the function that runs a parse into it.

pub mod deferred;
pub mod direct;
pub mod graph;
mod inlined;
mod leaves;
mod node;
pub mod tree;
