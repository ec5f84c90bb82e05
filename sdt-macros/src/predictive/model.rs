//! The predictive parser.

use crate::support::bits::TerminalSets;
use crate::support::cfg::{NonterminalIndex, ReductionIndex, TerminalIndex};
use crate::support::index::{IndexVec, define_index};

define_index! {
    /// The place of an operation.
    Label;
    ChoiceIndex;
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operation {
    Match(TerminalIndex),
    Call(NonterminalIndex),
    /// An action record.
    Run(ReductionIndex),
    Choose(ChoiceIndex),
    Jump(Label),
    Return,
    Accept,
}

pub struct Branch {
    pub target: Label,
    /// A production that it stands for; `None` leaves the loop of a left recursion.
    pub rule: Option<ReductionIndex>,
    /// The lookaheads that select it.
    pub terminals: Vec<TerminalIndex>,
    /// Whether it can be taken without reading a token.
    pub is_nullable: bool,
}

pub struct Choice {
    pub head: NonterminalIndex,
    pub branches: Vec<Branch>,
}

pub struct Program {
    pub operations: IndexVec<Label, Operation>,
    pub routines: IndexVec<NonterminalIndex, Label>,
    pub entries: Vec<Label>,
    pub choices: IndexVec<ChoiceIndex, Choice>,
    /// From each operation to its `Return`.
    pub first: TerminalSets<Label>,
    pub nullable: IndexVec<Label, bool>,
    /// The rules that have lost a lookahead because they yield, each with that.
    pub yielded: Vec<(ReductionIndex, TerminalIndex)>,
}

/// Why a grammar is not LL(1).
pub enum Obstacle {
    /// A marker stands before the left-recursive symbol of this production.
    MarkedRecursion { rule: ReductionIndex, marker: ReductionIndex },
    /// Two branches of a choice want the same lookaheads.
    Clash { choice: ChoiceIndex, branches: [usize; 2], terminals: Vec<TerminalIndex> },
}
