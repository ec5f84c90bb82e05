//! What each token and production computes, as the macro encodes it.

use crate::sinks::node::{Kind, TreeNode};
use core::ops::Range;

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
    pub inputs: &'static [Reference],
    pub outputs: &'static [Reference],
}

/// A place in [`Schedule::rules`].
#[derive(Clone, Copy, PartialEq)]
pub struct RuleIndex(pub u32);

impl RuleIndex {
    /// These two stand for moves of the walk, and are no rules. So one jump picks among them and the rules.
    pub const VISIT: Self = Self(0);
    pub const RETURN: Self = Self(1);
}

/// One thing to do at a node: a rule of the node itself (child 0) or of a child that is a token, a visit to a child, or at
/// last the return.
#[derive(Clone, Copy)]
pub struct Task {
    pub child: u32,
    pub rule: RuleIndex,
}

/// What a token or a production computes.
pub struct NodeRules {
    pub children: u32,
    /// One for each attribute of the symbol, but for a `span` or a `text` that nothing reads, and for each value of the production's own.
    pub slots: u32,
    /// How many of its children can supply the start of its span; see `Span::covering`.
    pub leading: u32,
    /// Whether a rule reads its span, or can fail there.
    pub keeps_span: bool,
    /// Its rules lie together. A token has one for its shift, unless that does nothing and drops
    /// nothing. If it runs an action, another rule
    /// gives its `span` and `text`, so that needing those does not bring the action forward.
    pub rules: Range<u32>,
    /// Where the tasks of a production start.
    pub first_task: u32,
}

/// The arguments of `parse`, and its results.
pub struct Entry {
    pub arguments: &'static [Output],
    pub results: &'static [Reference],
}

pub struct Schedule {
    pub rules: &'static [Rule],
    /// Those of each production are in tree order.
    pub tasks: &'static [Task],
    pub tokens: &'static [NodeRules],
    pub productions: &'static [NodeRules],
    /// Whether any production [keeps its span](NodeRules::keeps_span).
    pub keeps_spans: bool,
    /// Whether the tokens come from the user's lexer. Each then has a rule, which takes it.
    pub keeps_tokens: bool,
    pub entries: &'static [Entry],
}

impl Schedule {
    #[inline(always)]
    pub(super) fn of(&self, node: TreeNode) -> &'static NodeRules {
        match node.kind() {
            Kind::Token(terminal) => &self.tokens[terminal.0 as usize],
            Kind::Production(reduction) => &self.productions[reduction.0 as usize],
        }
    }
}
