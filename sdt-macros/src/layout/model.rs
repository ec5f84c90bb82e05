//! Where values lie, and the reductions that move them.

use super::columns::ColumnIndex;
use super::instructions::{Cell, Instruction, TestArgument};
use super::nodes::Node;
use crate::grammar::{
    AttributeIndex, AttributeKind, Grammar, OccurrenceIndex, Owner, ProductionIndex, Purpose, StatementIndex,
    TypeIndex, ValueIndex,
};
use crate::scheme::{Access, StepIndex};
use crate::support::cfg::{Cfg, ReductionIndex, Symbol};
use crate::support::diagnostic::Location;
use crate::support::index::IndexVec;
use std::collections::BTreeMap;

pub struct Layout {
    pub columns: IndexVec<ColumnIndex, Column>,
    /// Where each attribute is stored. A `span` or `text` that nothing needs is not.
    pub homes: IndexVec<AttributeIndex, Option<Home>>,
    /// How each step gets each input: the least that any step sharing its marker may.
    pub accesses: IndexVec<StepIndex, Vec<Access>>,
    /// The variants, then the markers; under `graph`, the rules instead.
    pub reductions: IndexVec<ReductionIndex, Reduction>,
    /// The grammar with its markers. Under `graph` it has none.
    pub marked: Cfg,
    /// For each variant. Empty under `graph`.
    pub bodies: IndexVec<ReductionIndex, Vec<Entry>>,
    /// For each variant, under `graph` only.
    pub nodes: IndexVec<ReductionIndex, Node>,
    /// By variant, the code of each condition and count.
    pub tests: BTreeMap<(ReductionIndex, OccurrenceIndex), TestCall>,
}

#[derive(Clone)]
pub struct Column {
    pub ty: TypeIndex,
    /// The inherited attribute whose current value it holds, if it is such a column.
    pub name: Option<String>,
    /// Whether its cells are `Slot`s, because a value can leave them or be a loan.
    pub slotted: bool,
    pub lenders: Vec<Lender>,
}

/// A column that the loans of another can point into.
#[derive(Clone, Copy)]
pub struct Lender {
    pub column: ColumnIndex,
    /// A copy rule that makes such a loan.
    pub rule: Location,
}

/// Where a symbol's own stack entry, or an argument of `parse`, has an attribute.
#[derive(Clone, Copy)]
pub struct AttributeCell {
    pub attribute: AttributeIndex,
    pub column: ColumnIndex,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Home {
    pub column: ColumnIndex,
    /// For an inherited attribute: how far below the column's top it is when its symbol starts.
    pub depth: usize,
}

/// One entry of the parser's stack that a body makes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Entry {
    Symbol(OccurrenceIndex),
    Marker(ReductionIndex),
}

/// A cell in the textbook's terms, for `explain()`.
#[derive(Clone, Debug, PartialEq)]
pub struct Position {
    pub value: ValueIndex,
    pub cell: Cell,
    /// The stack entry that has the cell, if that is the same in every context.
    pub entry: Option<EntryField>,
}

/// `val[top-depth].name`.
#[derive(Clone, Debug, PartialEq)]
pub struct EntryField {
    /// From 0 at the top of the stack. In `FixedEntries`, from 1 below the symbol that inherits.
    pub depth: usize,
    pub name: String,
}

/// A copy rule that takes instructions.
#[derive(Clone, Copy, PartialEq)]
pub struct Transfer {
    pub target: ValueIndex,
    pub source: ValueIndex,
}

/// The call of a test's step in one variant.
#[derive(Clone)]
pub struct TestCall {
    pub step: StepIndex,
    /// Equal only for code that does the same.
    pub code: String,
    pub arguments: Vec<TestArgument<Owner>>,
    /// For `explain()`.
    pub positions: Vec<Position>,
}

/// Why one production has a marker.
#[derive(Clone, Copy, PartialEq)]
pub struct Reason {
    pub production: ProductionIndex,
    /// `None` for an empty marker of `markers all`.
    pub statement: Option<StatementIndex>,
}

/// Where a marker of a body stores a value that it has computed.
#[derive(Clone, Copy)]
pub struct Computed {
    pub value: ValueIndex,
    /// The marker's index among the entries of the body, and the cell's among those of the marker.
    pub entry: usize,
    pub cell: usize,
}

/// A value that a reduction leaves on the stack.
#[derive(Clone)]
pub struct Stored {
    pub column: ColumnIndex,
    pub name: String,
}

#[derive(Clone)]
pub struct Reduction {
    /// Where its code was written. A shared marker has the first of its productions here.
    pub production: ProductionIndex,
    pub instructions: Vec<Instruction>,
    pub step: Option<StepIndex>,
    pub copies: Vec<Transfer>,
    /// Where the values that its code and its copies name lie. Made with the instructions.
    pub positions: Vec<Position>,
    pub stored: Vec<Stored>,
    /// The statements that it exists for, in each production that shares it.
    pub reasons: Vec<Reason>,
    /// For a variant: what the markers of its body have computed.
    pub computed: Vec<Computed>,
}

impl Reduction {
    /// The source of the copy rule to blame if its copies do not type-check.
    pub fn copy_to_blame(&self, grammar: &Grammar) -> Location {
        let production = &grammar.productions[self.production];
        let code = &production.code;
        let respelled =
            self.copies.iter().find(|&&Transfer { target, source }| code.values[target].ty != code.values[source].ty);
        respelled.and_then(|copy| Some(code.sources(copy.target).first()?.location)).unwrap_or(production.location)
    }

    /// The columns in which it saves a cell, the last first.
    pub fn saved_columns(&self) -> impl Iterator<Item = ColumnIndex> {
        self.instructions.iter().rev().filter_map(|instruction| match instruction {
            Instruction::Save(cell) => Some(cell.column),
            _ => None,
        })
    }

    pub fn new(production: ProductionIndex) -> Self {
        Self {
            production,
            instructions: Vec::new(),
            step: None,
            copies: Vec::new(),
            positions: Vec::new(),
            stored: Vec::new(),
            reasons: Vec::new(),
            computed: Vec::new(),
        }
    }
}

impl Layout {
    /// The cells of a symbol's stack entry, in the order in which they are pushed.
    pub fn cells_of(&self, grammar: &Grammar, symbol: Symbol) -> Vec<AttributeCell> {
        stored_attributes(grammar, &self.homes, symbol)
    }

    /// The cells that an entry point's inherited attributes are pushed on, in that order.
    pub fn arguments_of(&self, grammar: &Grammar, symbol: Symbol) -> Vec<AttributeCell> {
        let mut homes: Vec<_> =
            grammar.inherited(symbol).filter_map(|attribute| Some((attribute, self.homes[attribute]?))).collect();
        homes.sort_by_key(|(_, home)| std::cmp::Reverse(home.depth));
        homes.into_iter().map(|(attribute, home)| AttributeCell { attribute, column: home.column }).collect()
    }

    /// Whether its markers may be others under another [`Aim`](crate::scheme::Aim).
    pub fn pushes_inferred_types(&self, grammar: &Grammar) -> bool {
        self.reductions.iter().flat_map(|reduction| &reduction.instructions).any(|instruction| match *instruction {
            Instruction::Push(column, _) => grammar.types[self.columns[column].ty].purpose == Purpose::Inferred,
            _ => false,
        })
    }

    pub fn marker_count(&self) -> usize {
        self.marked.rules.iter().filter(|rule| rule.is_marker).count()
    }
}

pub(super) fn stored_attributes(
    grammar: &Grammar,
    homes: &IndexVec<AttributeIndex, Option<Home>>,
    symbol: Symbol,
) -> Vec<AttributeCell> {
    let is_result = |attribute: &AttributeIndex| grammar.attributes[*attribute].kind != AttributeKind::Inherited;
    grammar
        .attributes_of(symbol)
        .iter()
        .copied()
        .filter(is_result)
        .filter_map(|attribute| Some(AttributeCell { attribute, column: homes[attribute]?.column }))
        .collect()
}
