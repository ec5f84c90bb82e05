//! What each token and production computes, as the macro encodes it.

use crate::api::span::Span;
use crate::parser::LrMachine;
use crate::values::index::Reduction;
use crate::values::machine::Outcome;

/// A slot of the production's own node (child 0) or of its `child`th child.
#[derive(Clone, Copy, PartialEq)]
pub struct Reference {
    pub child: u32,
    pub slot: u32,
}

/// A slot that is filled, and the column that its value is pushed on.
#[derive(Clone, Copy)]
pub struct Output {
    pub slot: Reference,
    pub column: u32,
}

pub struct Rule {
    /// A copy rule has no code: its output is its input.
    pub code: Option<Reduction>,
    /// How many children come before it in tree order.
    pub place: u32,
    pub inputs: &'static [Reference],
    pub outputs: &'static [Output],
}

/// What a token or a production computes.
pub struct NodeRules {
    /// One for each attribute of the symbol, and for each value of the production's own.
    pub slots: u32,
    /// How many of its children can supply the start of its span; see [`Span::covering`].
    pub leading: u32,
    pub rules: &'static [Rule],
}

pub struct Schedule {
    pub columns: u32,
    /// A token's rule without code is its shift. If that runs an action, another rule gives its `span` and `text`, so
    /// that needing those does not bring the action forward.
    pub tokens: &'static [NodeRules],
    pub productions: &'static [NodeRules],
    /// For each entry point, the arguments of `parse` as outputs and its results as inputs.
    pub entries: &'static [Rule],
}

pub trait GraphMachine: LrMachine {
    const SCHEDULE: &'static Schedule;

    /// Runs `code` on the values at these indices of their columns. `span` is its node's.
    fn evaluate(&mut self, code: Reduction, inputs: &[usize], span: Span) -> Outcome<Self::Error>;
}
