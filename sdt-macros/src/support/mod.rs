//! What every stage uses: typed indices, bit sets, diagnostics and the bare context-free grammar.

pub mod bits;
pub mod cfg;
pub mod diagnostic;
pub mod graph;
pub mod index;
pub mod render;
pub mod shortest;
pub mod tokens;
pub mod words;
