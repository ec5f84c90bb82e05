//! What every stage uses: typed indices, bit sets, diagnostics and the bare context-free grammar.

pub mod bits;
pub mod cfg;
pub mod diagnostic;
pub mod gathering;
pub mod graph;
pub mod index;
pub mod render;
pub mod sorted_map;
pub mod sorting;
pub mod tokens;
pub mod words;
