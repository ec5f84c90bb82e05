//! What a trace holds.

use super::outline::{Attribute, Outline, SymbolOutline};
use crate::api::span::Span;
use crate::sinks::graph::Reference;
use crate::source::Readable;
use crate::values::probe::shortened;
use alloc::{format, string::String, vec::Vec};

/// A trace stops recording after this many steps.
pub(super) const MAX_STEPS: usize = 5_000;
/// A value or a piece of the input is shortened to this many characters.
pub(super) const MAX_TEXT: usize = 40;

/// The record of one parse, from `Name::Symbol.trace(...)` in a grammar with `inspect;`.
///
/// `Display` gives the table of stack, values, input and action. A value is shown if its type is
/// `Debug`, shortened to 40 characters. A trace holds at most 5,000 steps, and says so if it was cut.
pub struct Trace {
    pub(super) outline: &'static Outline,
    /// Empty for the tokens of the user's own lexer.
    pub(super) text: Vec<u8>,
    /// Each token that was shifted.
    pub(super) tokens: Vec<Token>,
    pub(super) nodes: Vec<Node>,
    pub(super) steps: Vec<TraceStep>,
    pub(super) is_cut: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct NodeId(pub usize);

/// One attribute of one node.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct InstanceId {
    pub node: NodeId,
    pub slot: usize,
}

#[derive(Clone, Copy)]
pub(super) enum MadeBy {
    /// A shift of the token with this index among the tokens.
    Shift(usize),
    /// A reduction by the production with this index in the outline.
    Reduce(usize),
}

pub(super) struct Token {
    pub symbol: &'static SymbolOutline,
    pub span: Span,
}

/// A node of the parse tree, which was also an entry of the stack.
pub(super) struct Node {
    pub symbol: &'static SymbolOutline,
    pub made_by: MadeBy,
    /// Markers included.
    pub children: Vec<NodeId>,
    /// The entry below it on the stack.
    pub below: Option<NodeId>,
    /// The steps that made its first leaf, and that made it.
    pub started: usize,
    pub born: usize,
    pub instances: Vec<Instance>,
}

impl Node {
    #[inline]
    pub fn is_token(&self) -> bool {
        matches!(self.made_by, MadeBy::Shift(_))
    }
}

#[derive(Clone, Default)]
pub(super) struct Instance {
    pub value: Option<String>,
    /// The step that computed it; `None` if none did.
    pub step: Option<usize>,
    pub sources: Vec<InstanceId>,
}

/// The entries above the stack whose code has not run yet.
#[derive(Clone, Copy, Default)]
pub(super) struct Waiting {
    pub top: Option<NodeId>,
    pub count: usize,
}

/// A configuration of the parser, and what it did next.
#[derive(Default)]
pub(super) struct TraceStep {
    pub top: Option<NodeId>,
    pub waiting: Waiting,
    pub tokens_read: usize,
    pub action: String,
    pub code: &'static str,
    pub reads: Vec<NodeId>,
    pub writes: Vec<NodeId>,
}

impl core::ops::Index<NodeId> for Trace {
    type Output = Node;

    #[inline]
    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.0]
    }
}

impl core::fmt::Debug for Trace {
    #[inline]
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.debug_struct("Trace").field("steps", &self.steps.len()).finish_non_exhaustive()
    }
}

/// `text` with its control characters spelled out, so that it stays on one line.
#[inline]
pub(super) fn visible(text: &str) -> String {
    text.chars()
        .map(
            |character| {
                if character.is_control() { character.escape_default().collect() } else { String::from(character) }
            },
        )
        .collect()
}

impl Trace {
    /// The stack from its top down.
    pub(super) fn stack(&self, top: Option<NodeId>) -> impl Iterator<Item = NodeId> {
        core::iter::successors(top, |&node| self[node].below)
    }

    pub(super) fn grammar_children(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self[node].children.iter().copied().filter(|&child| !self[child].symbol.is_marker)
    }

    /// The trees that were on the stack at the end, and all their nodes, parents first.
    #[inline]
    pub(super) fn forest(&self) -> Vec<NodeId> {
        let mut pending: Vec<NodeId> = self.stack(self.steps.last().and_then(|last| last.top)).collect();
        let mut forest = Vec::new();
        while let Some(node) = pending.pop() {
            forest.push(node);
            pending.extend(self[node].children.iter().rev());
        }
        forest
    }

    /// `None` if `reference` is to a value of the production's own.
    #[inline]
    pub(super) fn instance(&self, node: NodeId, reference: Reference) -> Option<InstanceId> {
        let node = (reference.child as usize)
            .checked_sub(1)
            .map_or(Some(node), |child| self.grammar_children(node).nth(child))?;
        Some(InstanceId { node, slot: reference.slot as usize }).filter(|id| id.slot < self[node].instances.len())
    }

    #[inline]
    pub(super) fn instance_mut(&mut self, id: InstanceId) -> &mut Instance {
        &mut self.nodes[id.node.0].instances[id.slot]
    }

    /// The attributes of `node` that were computed, each with its slot.
    pub(super) fn computed(&self, node: NodeId) -> impl Iterator<Item = (usize, &'static Attribute, &Instance)> {
        let all = self[node].symbol.attributes.iter().zip(&self[node].instances).enumerate();
        all.filter(|(_, (attribute, instance))| attribute.is_shown && instance.step.is_some())
            .map(|(slot, (attribute, instance))| (slot, attribute, instance))
    }

    /// The text of a token, if its name does not already say it.
    #[inline]
    pub(super) fn lexeme(&self, node: NodeId) -> Option<String> {
        let MadeBy::Shift(token) = self[node].made_by else { return None };
        let Token { symbol, span } = self.tokens[token];
        let text = self.text.get(span.range()).filter(|text| !text.is_empty() && !symbol.name.starts_with('"'))?;
        Some(visible(&shortened(Readable(text), MAX_TEXT)))
    }

    /// What is left of the input after `tokens_read` tokens.
    #[inline]
    pub(super) fn remaining(&self, tokens_read: usize) -> String {
        if self.text.is_empty() {
            let names: Vec<&str> =
                self.tokens[tokens_read..].iter().take(MAX_TEXT).map(|token| token.symbol.name).collect();
            return shortened(names.join(" "), MAX_TEXT);
        }
        let end = self.tokens[..tokens_read].last().map_or(0, |token| token.span.end);
        let start = self.tokens.get(tokens_read).map_or(end, |token| token.span.start);
        visible(&shortened(Readable(&self.text[start..]), MAX_TEXT))
    }
}

/// `name = value`, or the name alone if the value cannot be shown.
#[inline]
pub(super) fn annotation(attribute: &Attribute, instance: &Instance) -> String {
    instance.value.as_ref().map_or(attribute.name.into(), |value| format!("{} = {value}", attribute.name))
}
