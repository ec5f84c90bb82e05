//! A parse tree with a slot for each attribute.
//!
//! Touching fresh memory is much of the time of `graph`, so all lies in one array of 32-bit words. A node has only the parts
//! that its rules need, and a token without rules has no words at all:
//!
//! ```text
//! last child ... first child | kind | slots | span | the number of its token
//!                              ^ the node's index
//! ```

use super::schedule::{Reference, Rule, Schedule};
use crate::api::span::{ShortSpan, Span};
use crate::sinks::node::TreeNode;
use alloc::{collections::BTreeMap, vec, vec::Vec};
use core::hint::select_unpredictable;

/// No node lies here.
pub(super) const NO_NODE: NodeIndex = NodeIndex(0);
/// In a slot that has no value so far. Any other has one more than the index of its value in its column.
pub(super) const EMPTY: u32 = 0;
const SPAN_WORDS: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct NodeIndex(pub(super) u32);

/// What came of trying to run a rule.
#[derive(Clone, Copy, PartialEq)]
pub enum Attempt {
    Ran,
    /// An earlier instance has waited for it.
    RanBefore,
    Waits,
}

pub struct AttributedTree<T> {
    pub(super) words: Vec<u32>,
    pub(super) root: NodeIndex,
    pub(super) tokens: Vec<Option<T>>,
    /// Those that reach past 4 GB.
    pub(super) long_spans: BTreeMap<NodeIndex, Span>,
    /// By a node's index. Empty until a rule has to look upwards.
    parents: Vec<NodeIndex>,
}

impl<T> AttributedTree<T> {
    pub(super) fn new() -> Self {
        Self { words: vec![EMPTY], root: NO_NODE, tokens: Vec::new(), long_spans: BTreeMap::new(), parents: Vec::new() }
    }

    /// For a node that keeps its span after so many `slots`.
    #[inline(always)]
    pub fn span(&self, node: NodeIndex, slots: usize) -> Span {
        let at = node.0 as usize + 1 + slots;
        ShortSpan([self.words[at], self.words[at + 1]]).widened().unwrap_or_else(|| self.long_spans[&node])
    }

    #[inline(always)]
    pub fn take_token(&mut self, node: NodeIndex, slots: usize) -> Option<T> {
        self.tokens[self.words[node.0 as usize + 1 + slots + SPAN_WORDS] as usize].take()
    }

    #[inline(always)]
    pub(super) fn kind(&self, node: NodeIndex) -> TreeNode {
        TreeNode(self.words[node.0 as usize])
    }

    /// Child 0 is the node itself.
    #[inline(always)]
    pub(super) fn child(&self, node: NodeIndex, child: u32) -> NodeIndex {
        let word = self.words[(node.0 - child) as usize];
        select_unpredictable(child == 0, node, NodeIndex(word))
    }

    #[inline(always)]
    fn slot(&self, node: NodeIndex, Reference { child, slot }: Reference) -> usize {
        self.child(node, child).0 as usize + 1 + slot as usize
    }

    /// The index of a value in its column, if it has been computed.
    #[inline(always)]
    pub(super) fn value(&self, node: NodeIndex, reference: Reference) -> Option<usize> {
        (self.words[self.slot(node, reference)] as usize).checked_sub(1)
    }

    #[inline(always)]
    pub(super) fn set_value(&mut self, node: NodeIndex, reference: Reference, index: usize) {
        let slot = self.slot(node, reference);
        self.words[slot] = index as u32 + 1;
    }

    /// Runs `rule` at `node` if it is due. `code` takes the indices of its inputs, and gives those of its outputs. The
    /// expansion calls this with a constant for each rule, so that it becomes straight code.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn attempt<const INPUTS: usize, const OUTPUTS: usize, E>(
        &mut self,
        node: NodeIndex,
        rule: &Rule,
        code: impl FnOnce(&mut Self, [usize; INPUTS]) -> Result<[usize; OUTPUTS], E>,
    ) -> Result<Attempt, E> {
        if OUTPUTS > 0 && self.value(node, rule.outputs[0]).is_some() {
            return Ok(Attempt::RanBefore);
        }
        let mut inputs = [0; INPUTS];
        for (index, &input) in inputs.iter_mut().zip(rule.inputs) {
            let Some(value) = self.value(node, input) else { return Ok(Attempt::Waits) };
            *index = value;
        }
        for (&index, &output) in code(self, inputs)?.iter().zip(rule.outputs) {
            self.set_value(node, output, index);
        }
        Ok(Attempt::Ran)
    }

    /// With the place of `node` among its children, from 1.
    pub(super) fn parent(&mut self, schedule: &Schedule, node: NodeIndex) -> Option<(NodeIndex, u32)> {
        let children = |this: &Self, parent| 1..=schedule.of(this.kind(parent)).children;
        if self.parents.is_empty() {
            let (mut parents, mut pending) = (vec![NO_NODE; self.words.len()], vec![self.root]);
            while let Some(parent) = pending.pop() {
                for child in children(self, parent).map(|child| self.child(parent, child)).filter(|&it| it != NO_NODE) {
                    parents[child.0 as usize] = parent;
                    pending.push(child);
                }
            }
            self.parents = parents;
        }
        let parent = Some(self.parents[node.0 as usize]).filter(|&parent| parent != NO_NODE)?;
        Some((parent, children(self, parent).find(|&child| self.child(parent, child) == node)?))
    }
}
