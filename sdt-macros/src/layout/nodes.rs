//! What `evaluate graph` runs at a node of the parse tree.

use super::columns::ColumnIndex;
use crate::grammar::{AttributeIndex, Grammar, Owner, StatementIndex, Variant};
use crate::support::cfg::{ReductionIndex, Symbol};

/// A value of a node of the parse tree: child 0 is the node itself.
#[derive(Clone, Copy, PartialEq)]
pub struct Reference {
    pub child: usize,
    /// The index among the symbol's attributes, or past them one of the production's own.
    pub slot: usize,
}

/// A slot that a rule fills, and the column that it pushes the value on.
#[derive(Clone, Copy)]
pub struct NodeOutput {
    pub slot: Reference,
    pub column: ColumnIndex,
}

pub struct NodeRule {
    /// `None` for a copy.
    pub code: Option<ReductionIndex>,
    /// How many children come before it.
    pub place: usize,
    pub inputs: Vec<Reference>,
    pub outputs: Vec<NodeOutput>,
    pub statements: Vec<StatementIndex>,
}

/// What `graph` runs for one variant.
pub struct Node {
    pub slots: usize,
    /// How many children can supply the start of its span.
    pub leading: usize,
    pub rules: Vec<NodeRule>,
    /// Whether it only passes each attribute to or from the same slot of its one child, which can so take its place.
    pub is_idle: bool,
}

impl Reference {
    /// The slot of an attribute, if its symbol is present in `variant`.
    pub fn of(grammar: &Grammar, variant: &Variant, owner: Owner, attribute: AttributeIndex) -> Option<Self> {
        let production = &grammar.productions[variant.production];
        let (child, symbol) = match owner {
            Owner::Head => (0, Symbol::Nonterminal(production.head)),
            Owner::Body(occurrence) => (
                1 + variant.occurrences.iter().position(|&present| present == occurrence)?,
                production.occurrences[occurrence].symbol,
            ),
        };
        Some(Self { child, slot: grammar.attributes_of(symbol).iter().position(|&own| own == attribute)? })
    }
}
