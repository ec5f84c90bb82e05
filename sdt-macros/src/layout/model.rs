//! Where values lie, and the instructions that move them.

use crate::grammar::{
    AttributeIndex, AttributeKind, Grammar, OccurrenceIndex, Owner, ProductionIndex, StatementIndex, TypeIndex,
    ValueIndex, Variant, Wrapper,
};
use crate::scheme::{Access, StepIndex};
use crate::support::cfg::{Cfg, ReductionIndex, Symbol};
use crate::support::diagnostic::Location;
use crate::support::index::{IndexVec, define_index};

define_index! {
    /// The value stack is one vector for each column.
    ColumnIndex;
    /// A variable of the code of one reduction.
    Local;
}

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
}

#[derive(Clone)]
pub struct Column {
    pub ty: TypeIndex,
    /// The inherited attribute whose current value it holds, if it is such a column.
    pub name: Option<String>,
    /// Whether its cells are `Slot`s, because a value can leave them or be a loan.
    pub slotted: bool,
    /// The columns that its loans can point into, each with a copy rule that makes such a loan.
    pub lenders: Vec<(ColumnIndex, Location)>,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Address {
    /// So far below the top of the column.
    Depth(usize),
    /// Under `graph`: at the index that the runtime passes as this input.
    Input(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell {
    pub column: ColumnIndex,
    pub address: Address,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Cell(Cell),
    Local(Local),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Instruction {
    /// Pops these cells in order, and drops those without a local.
    Pop(Vec<(ColumnIndex, Option<Local>)>),
    /// Makes the `Option` or `Vec` that code sees of an attribute in an optional part: the value,
    /// or else the empty value of the part that is absent, inside `Some` `present` times.
    Wrap {
        into: Local,
        from: Result<Operand, Wrapper>,
        present: usize,
        is_span: bool,
        is_shared: bool,
    },
    /// The head's span, from those of the symbols that can hold its first token.
    Span {
        into: Local,
        leading: Vec<Local>,
    },
    /// Under `graph`: the head's span, as the runtime knows it.
    NodeSpan(Local),
    /// A failure is reported at `span`, or else at the last token.
    Call {
        step: StepIndex,
        arguments: Vec<Operand>,
        results: Vec<Option<Local>>,
        span: Option<Local>,
    },
    Push(ColumnIndex, Local),
    /// Starts a list for `column`, in a spare buffer.
    Begin {
        into: Local,
        column: ColumnIndex,
        element: Option<Local>,
    },
    /// Adds an element to the list in a cell.
    Append(Cell, Local),
    /// Trades a list that was popped from a column for one of its own size.
    Complete(ColumnIndex, Local),
    /// Pushes what is in a cell: a copy of a plain value, or else the value itself.
    Give(ColumnIndex, Cell),
    /// Pushes a loan of a cell.
    Lend(ColumnIndex, Cell),
    /// Replaces the top of the column by the twin in a cell, if that holds a copy.
    Overlay(ColumnIndex, Cell),
    /// Notes the value of a cell that code may change in place, if it is `Copy`. The change belongs
    /// to this production, and recovery may come back to one that only shares the cell.
    Save(Cell),
    /// Writes back the last value of the column that was saved, whether the reduction fails or not.
    Restore(ColumnIndex),
    /// The same for a cell that has been popped, so nothing is written.
    Forget(ColumnIndex),
}

/// A cell in the textbook's terms, for `explain()`.
#[derive(Clone, Debug, PartialEq)]
pub struct Position {
    pub cell: Cell,
    /// `k` and `a` of `val[top-k].a`, if the cell is in that stack entry in every context.
    pub entry: Option<(usize, String)>,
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
    /// The copy rules that it carries out, as target and source.
    pub copies: Vec<(ValueIndex, ValueIndex)>,
    /// Where the values that its code and its copies name lie. Made with the instructions.
    pub positions: Vec<(ValueIndex, Position)>,
    pub stored: Vec<Stored>,
    /// The statements that it exists for, in each production that shares it.
    pub reasons: Vec<(ProductionIndex, Option<StatementIndex>)>,
    /// For a variant: the entry and the cell of it where a marker stores each computed value.
    pub computed: Vec<(ValueIndex, usize, usize)>,
}

/// A value of a node of the parse tree: child 0 is the node itself.
#[derive(Clone, Copy, PartialEq)]
pub struct Reference {
    pub child: usize,
    /// The index among the symbol's attributes, or past them one of the production's own.
    pub slot: usize,
}

pub struct NodeRule {
    /// `None` for a copy.
    pub code: Option<ReductionIndex>,
    /// How many children come before it.
    pub place: usize,
    pub inputs: Vec<Reference>,
    pub outputs: Vec<(Reference, ColumnIndex)>,
    pub statements: Vec<StatementIndex>,
}

/// What `graph` runs for one variant.
pub struct Node {
    pub slots: usize,
    pub rules: Vec<NodeRule>,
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

impl Reduction {
    /// The source of the copy rule to blame if its copies do not type-check.
    pub fn doubtful_copy(&self, grammar: &Grammar) -> Location {
        let production = &grammar.productions[self.production];
        let code = &production.code;
        let respelled = self.copies.iter().find(|&&(target, source)| code.values[target].ty != code.values[source].ty);
        respelled.and_then(|&(target, _)| Some(code.sources(target).first()?.location)).unwrap_or(production.location)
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
    pub fn cells_of(&self, grammar: &Grammar, symbol: Symbol) -> Vec<(AttributeIndex, ColumnIndex)> {
        stored_attributes(grammar, &self.homes, symbol)
    }

    /// The cells that an entry point's inherited attributes are pushed on, in that order.
    pub fn arguments_of(&self, grammar: &Grammar, symbol: Symbol) -> Vec<(AttributeIndex, ColumnIndex)> {
        let mut homes: Vec<_> =
            grammar.inherited(symbol).filter_map(|attribute| Some((attribute, self.homes[attribute]?))).collect();
        homes.sort_by_key(|(_, home)| std::cmp::Reverse(home.depth));
        homes.into_iter().map(|(attribute, home)| (attribute, home.column)).collect()
    }

    pub fn marker_count(&self) -> usize {
        self.marked.rules.iter().filter(|rule| rule.is_marker).count()
    }
}

pub(super) fn stored_attributes(
    grammar: &Grammar,
    homes: &IndexVec<AttributeIndex, Option<Home>>,
    symbol: Symbol,
) -> Vec<(AttributeIndex, ColumnIndex)> {
    let is_result = |attribute: &AttributeIndex| grammar.attributes[*attribute].kind != AttributeKind::Inherited;
    grammar
        .attributes_of(symbol)
        .iter()
        .copied()
        .filter(is_result)
        .filter_map(|attribute| Some((attribute, homes[attribute]?.column)))
        .collect()
}
