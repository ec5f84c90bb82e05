//! What a reduction does to the value stack.

use super::columns::ColumnIndex;
use crate::grammar::Wrapper;
use crate::scheme::StepIndex;
use crate::support::index::define_index;

define_index! {
    /// A variable of the code of one reduction.
    Local;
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Popped {
    pub column: ColumnIndex,
    /// Without one, the value is dropped.
    pub into: Option<Local>,
}

/// What an attribute of an optional part is made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Content {
    Present(Operand),
    /// The empty value of the outermost part that is absent.
    Absent(Wrapper),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Instruction {
    /// Pops these cells in order.
    Pop(Vec<Popped>),
    /// Makes the `Option` or `Vec` that code sees of an attribute in an optional part, by putting
    /// `Some` around the content `present` times.
    Wrap {
        into: Local,
        from: Content,
        present: usize,
        is_span: bool,
        is_shared: bool,
    },
    /// The head's span, from those of the symbols that can hold its first token.
    Span {
        into: Local,
        leading: Vec<Local>,
    },
    /// The head's text.
    Text {
        into: Local,
        span: Local,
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
    /// Moves a popped list into a `Vec` of its exact size, which frees the spare buffer.
    Complete(ColumnIndex, Local),
    /// Pushes what is in a cell: a copy of a plain value, or else the value itself.
    Give(ColumnIndex, Cell),
    /// Pushes a loan of a cell.
    Lend(ColumnIndex, Cell),
    /// Replaces the top of the column by the private copy in a cell, if that holds a copy.
    Overlay(ColumnIndex, Cell),
    /// Notes the value of a cell that code may change in place, if it is `Copy`. The change belongs
    /// to this production, and recovery may come back to one that only shares the cell.
    Save(Cell),
    /// Writes back the last value of the column that was saved, whether the reduction fails or not.
    Restore(ColumnIndex),
    /// Discards the column's last saved value, since its cell has been popped.
    Forget(ColumnIndex),
}

impl Instruction {
    pub(super) fn reads(&self, local: Local) -> bool {
        match self {
            Self::Wrap { from, .. } => *from == Content::Present(Operand::Local(local)),
            Self::Span { leading, .. } => leading.contains(&local),
            Self::Text { span, .. } => *span == local,
            Self::Call { arguments, .. } => arguments.contains(&Operand::Local(local)),
            Self::Push(_, from) | Self::Append(_, from) | Self::Complete(_, from) => *from == local,
            Self::Begin { element, .. } => *element == Some(local),
            Self::Pop(_) | Self::NodeSpan(_) | Self::Give(..) | Self::Lend(..) | Self::Overlay(..) => false,
            Self::Save(_) | Self::Restore(_) | Self::Forget(_) => false,
        }
    }
}

/// `S` says which symbols a `text` or a `span` is of.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TestArgument<S> {
    pub source: TestSource<S>,
    /// How many times code sees it in `Some`.
    pub present: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum TestSource<S> {
    Cell(Cell),
    Text(S),
    Span(S),
    /// The empty value of an optional part.
    Absent(Wrapper),
}

impl<S> TestArgument<S> {
    pub fn cell(&self) -> Option<Cell> {
        if let TestSource::Cell(cell) = self.source { Some(cell) } else { None }
    }
}
