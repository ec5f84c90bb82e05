//! Makes an [`AttributedTree`] of the nodes of a parse.

use super::attributed::{AttributedTree, EMPTY, NO_NODE, NodeIndex};
use super::schedule::{NodeRules, Schedule};
use crate::api::span::{ShortSpan, Span};
use crate::sinks::leaves::Leaf;
use crate::sinks::node::TreeNode;
use crate::values::column::append;
use crate::values::index::{Reduction, Terminal};
use alloc::vec::Vec;

pub(super) struct PartialTree<T> {
    tree: AttributedTree<T>,
    /// Of each subtree that has no parent so far.
    roots: Vec<NodeIndex>,
    /// The same, if any production keeps its span.
    spans: Vec<Span>,
}

impl<T> PartialTree<T> {
    pub fn new() -> Self {
        Self { tree: AttributedTree::new(), roots: Vec::new(), spans: Vec::new() }
    }

    /// The node that was added last, unless it has no words.
    pub fn last(&self) -> Option<NodeIndex> {
        self.roots.last().copied().filter(|&node| node != NO_NODE)
    }

    /// `None` if 32 bits cannot count the words.
    pub fn finish(mut self) -> Option<AttributedTree<T>> {
        u32::try_from(self.tree.words.len()).ok()?;
        self.tree.root = self.last()?;
        Some(self.tree)
    }

    #[inline(always)]
    pub fn add_token(&mut self, schedule: &Schedule, terminal: Terminal, Leaf { token, span }: Leaf<T>) {
        let rules = &schedule.tokens[terminal.0 as usize];
        let node = if rules.rules.is_empty() { NO_NODE } else { self.add_node(TreeNode::token(terminal), rules, span) };
        if rules.keeps_token {
            append(&mut self.tree.words, self.tree.tokens.len() as u32);
            append(&mut self.tree.tokens, token);
        }
        self.push_root(schedule, node, span);
    }

    #[inline(always)]
    pub fn add_production(&mut self, schedule: &Schedule, reduction: Reduction) {
        let (rules, mut span) = (&schedule.productions[reduction.0 as usize], Span::default());
        for _ in 0..rules.children {
            append(&mut self.tree.words, self.roots.pop().unwrap_or(NO_NODE).0);
        }
        if schedule.keeps_spans {
            // The last subtree ends where the last token does.
            let last = self.spans.last().copied().unwrap_or_default();
            span = Span::covering(&self.spans[self.roots.len()..][..rules.leading as usize], last);
            self.spans.truncate(self.roots.len());
        }
        let node = self.add_node(TreeNode::production(reduction), rules, span);
        self.push_root(schedule, node, span);
    }

    /// Its words stay, but nothing leads to them.
    pub fn discard(&mut self) {
        self.roots.pop();
        self.spans.pop();
    }

    #[inline(always)]
    fn add_node(&mut self, kind: TreeNode, rules: &NodeRules, span: Span) -> NodeIndex {
        let (node, words) = (NodeIndex(self.tree.words.len() as u32), &mut self.tree.words);
        append(words, kind.0);
        for _ in 0..rules.slots {
            append(words, EMPTY);
        }
        if rules.keeps_span {
            let short = ShortSpan::of(span);
            append(words, short.0[0]);
            append(words, short.0[1]);
            if short.widened().is_none() {
                self.tree.long_spans.insert(node, span);
            }
        }
        node
    }

    #[inline(always)]
    fn push_root(&mut self, schedule: &Schedule, node: NodeIndex, span: Span) {
        append(&mut self.roots, node);
        if schedule.keeps_spans {
            append(&mut self.spans, span);
        }
    }
}
