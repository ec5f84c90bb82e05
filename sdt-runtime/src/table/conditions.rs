//! The cells of the table whose move depends on a condition or a count.
//!
//! A condition is an empty nonterminal that is reduced only if its code says so (Jones and Madsen, "Attribute-Influenced
//! LR Parsing", 1980). A counted list is made of three more such symbols, and a counter that the parser keeps:
//!
//! ```text
//! written     Row -> N X[N.n]
//! parsed      Row -> N Count List End          List -> empty | List Next X
//! ```
//!
//! `Count` sets the counter. After `List`, the parser reduces `Next` and counts down, or else `End`. It needs no token for either.

use super::packed::Numbers;
use crate::values::conditions::Cell;
use crate::values::index::{Reduction, Symbol};

pub struct Tests {
    pub tests: &'static [Test],
    /// This symbol and the later ones are markers, or stand for tests.
    pub first_marker: Symbol,
    /// The symbols that set a counter, and the one that comes before each element.
    pub counts: &'static [Symbol],
    pub next_element: Option<Symbol>,
    /// Whether the parser keeps the span of each entry, since a test reads more than that of the last token.
    pub needs_spans: bool,
    /// By reduction, the index of its effect. The first two move no cell.
    pub effect_indices: Numbers,
    pub effects: &'static [Effect],
}

pub struct Test {
    pub kind: TestKind,
    /// Made if the test is passed. The machine knows the code by this too.
    pub reduction: Reduction,
    /// The move if it is not, encoded as a cell of the table. `None` rejects.
    pub otherwise: Option<u32>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum TestKind {
    /// One that can be asked about a token which the input does not have.
    Condition,
    /// One that cannot, because it reads `lookahead`.
    ConditionOnLookahead,
    /// One that cannot for another reason: it may fail, or deferred code decides where its values lie.
    ConditionInPlace,
    /// Always passed.
    Count,
    NextElement,
}

#[derive(Clone, Copy)]
pub struct TestIndex(pub u32);

/// What a reduction does to the columns that conditions read.
pub struct Effect {
    /// Whether it runs more than copy rules.
    pub runs_code: bool,
    /// A column for each cell.
    pub pops: &'static [u32],
    pub pushes: &'static [Push],
}

pub struct Push {
    pub column: u32,
    /// Where the value lay before the reduction, if it is a copy.
    pub source: Option<Cell>,
}

impl Tests {
    pub(crate) fn effect(&self, reduction: Reduction) -> &'static Effect {
        &self.effects[self.effect_indices.at(reduction.0) as usize]
    }

    /// Whether any reduction [moves cells](Self::moves_cells).
    #[inline(always)]
    pub(crate) fn has_moves(&self) -> bool {
        self.effects.len() > 2
    }

    #[inline(always)]
    pub(crate) fn moves_cells(&self, reduction: Reduction) -> bool {
        self.has_moves() && self.effect_indices.at(reduction.0) >= 2
    }
}
