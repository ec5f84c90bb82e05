//! What the macro tells a trace about the grammar.

use crate::graph::Reference;

#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    Lr,
    Ll,
    Tree,
    Graph,
}

pub struct Outline {
    pub name: &'static str,
    pub method: Method,
    pub columns: usize,
    /// The terminals, the nonterminals, then the markers.
    pub symbols: &'static [Symbol],
    /// By reduction.
    pub productions: &'static [Production],
    pub entries: &'static [Entry],
    /// What `ll` has chosen when it goes on at each instruction.
    pub predictions: &'static [(u32, &'static str)],
}

/// Slots, each with the column that its value is pushed on, in that order.
pub type Cells = &'static [(Reference, u32)];

pub struct Symbol {
    pub name: &'static str,
    pub is_marker: bool,
    /// By slot.
    pub attributes: &'static [Attribute],
    pub cells: Cells,
}

impl Symbol {
    /// Whether its own stack entry holds the attribute in `slot`.
    #[inline]
    pub(super) fn stores(&self, slot: usize) -> bool {
        self.cells.iter().any(|cell| cell.0.slot as usize == slot)
    }
}

pub struct Attribute {
    pub name: &'static str,
    pub is_inherited: bool,
    /// False for a span that is kept only to place errors or other spans.
    pub is_shown: bool,
}

pub struct Entry {
    pub symbol: usize,
    pub arguments: Cells,
}

pub struct Production {
    pub head: usize,
    /// The production with its markers and without, each with the length of its body.
    pub marked: &'static str,
    pub length: usize,
    pub bare: &'static str,
    pub bare_length: usize,
    /// Its action, with positions on the stack.
    pub code: &'static str,
    /// The column and depth of each cell that the action reads.
    pub reads: &'static [(usize, usize)],
    pub definitions: &'static [Definition],
    /// Under `graph`.
    pub rules: &'static [Rule],
}

pub struct Definition {
    pub target: Reference,
    pub sources: &'static [Reference],
    pub origin: Origin,
}

/// Where a defined attribute gets its value, unless the evaluator is `graph`.
pub enum Origin {
    /// When the production is reduced.
    Head,
    /// In this cell of this entry of the marked body.
    Marker { entry: usize, cell: usize },
    /// It is its one source.
    Copy,
}

pub struct Rule {
    pub text: &'static str,
    pub inputs: &'static [Reference],
    pub outputs: Cells,
}
