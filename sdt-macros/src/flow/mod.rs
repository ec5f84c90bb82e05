//! Turns a small LR table into a flow graph, from which `emit` writes the rows as code.

mod arrangement;
mod graph;

use crate::table::ParseTable;
pub use arrangement::Arrangement;
pub use graph::{Block, BlockIndex, ByState, Case, FlowGraph};

/// A parser whose flow graph has more edges than this stays a table, to keep release builds quick.
const MAX_EDGES: usize = 1500;

pub struct Flow<'a> {
    pub graph: FlowGraph<'a>,
    pub arrangement: Arrangement,
}

/// `None` if the table is too large, or is not LR.
pub fn analyze(table: &ParseTable) -> Option<Flow<'_>> {
    let ParseTable::Lr(table) = table else { return None };
    let graph = FlowGraph::new(&table.cfg, &table.automaton, MAX_EDGES)?;
    Some(Flow { arrangement: Arrangement::new(&graph)?, graph })
}
