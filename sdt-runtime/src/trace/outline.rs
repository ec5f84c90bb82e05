//! What the macro tells a trace about the grammar.

use crate::sinks::graph::{Output, Reference};
use crate::values::index::Reduction;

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
    pub symbols: &'static [SymbolOutline],
    /// By reduction of the written grammar.
    pub productions: &'static [Production],
    /// For each reduction of an LR parser, the production that it stands for.
    pub written: &'static [u32],
    pub entries: &'static [Entry],
    pub predictions: &'static [Prediction],
    pub tests: &'static [Test],
}

impl Outline {
    #[inline]
    pub(super) fn production_of(&self, reduction: Reduction) -> usize {
        self.written.get(reduction.0 as usize).copied().unwrap_or(reduction.0) as usize
    }
}

/// What `ll` has chosen when it goes on at the operation `target`.
pub struct Prediction {
    pub target: u32,
    pub text: &'static str,
}

/// A condition, a count, or the question whether a counted list goes on.
pub struct Test {
    pub reduction: Reduction,
    pub is_condition: bool,
    /// What a step says before the answer.
    pub text: &'static str,
}

/// A cell that an action reads.
pub struct Read {
    pub column: usize,
    pub depth: usize,
}

/// In the order in which they are pushed.
pub type Cells = &'static [Output];

pub struct SymbolOutline {
    pub name: &'static str,
    pub is_marker: bool,
    /// By slot.
    pub attributes: &'static [Attribute],
    pub cells: Cells,
}

impl SymbolOutline {
    /// Whether its own stack entry holds the attribute in `slot`.
    #[inline]
    pub(super) fn stores(&self, slot: usize) -> bool {
        self.cells.iter().any(|cell| cell.slot.slot as usize == slot)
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
    pub reads: &'static [Read],
    pub definitions: &'static [Definition],
    /// Under `graph`.
    pub rules: &'static [RuleOutline],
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

pub struct RuleOutline {
    pub text: &'static str,
    pub inputs: &'static [Reference],
    pub outputs: Cells,
}
