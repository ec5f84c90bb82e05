//! Makes an [`AttributedTree`] of the nodes of a parse.

use super::attributed::{AttributedTree, EMPTY, NO_NODE, NodeIndex};
use super::machine::GraphMachine;
use super::schedule::NodeRules;
use crate::api::span::{ShortSpan, Span};
use crate::sinks::leaves::Leaf;
use crate::sinks::node::TreeNode;
use crate::sinks::tree::Growing;
use crate::values::column::append;
use crate::values::index::{Reduction, Terminal};
use alloc::vec::Vec;

pub(super) struct PartialTree<M: GraphMachine> {
    tree: AttributedTree<M::Token>,
    /// Of each subtree that has no parent so far.
    roots: Vec<NodeIndex>,
    /// The same, if any production keeps its span.
    spans: Vec<Span>,
}

impl<M: GraphMachine> PartialTree<M> {
    pub fn new() -> Self {
        Self { tree: AttributedTree::new(), roots: Vec::new(), spans: Vec::new() }
    }

    /// The node that was added last, unless it has no words.
    pub fn last(&self) -> Option<NodeIndex> {
        self.roots.last().copied().filter(|&node| node != NO_NODE)
    }

    /// `None` if 32 bits cannot count the words.
    pub fn finish(mut self) -> Option<AttributedTree<M::Token>> {
        u32::try_from(self.tree.words.len()).ok()?;
        self.tree.root = self.last()?;
        Some(self.tree)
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
    fn push_root(&mut self, node: NodeIndex, span: Span) {
        append(&mut self.roots, node);
        if M::SCHEDULE.keeps_spans {
            append(&mut self.spans, span);
        }
    }
}

impl<M: GraphMachine> Growing<M> for PartialTree<M> {
    #[inline(always)]
    fn add_token(&mut self, terminal: Terminal, Leaf { token, span }: Leaf<M::Token>) {
        let rules = &M::SCHEDULE.tokens[terminal.0 as usize];
        let node = if rules.rules.is_empty() { NO_NODE } else { self.add_node(TreeNode::token(terminal), rules, span) };
        if M::SCHEDULE.keeps_tokens {
            append(&mut self.tree.words, self.tree.tokens.len() as u32);
            append(&mut self.tree.tokens, token);
        }
        self.push_root(node, span);
    }

    #[inline(always)]
    fn add_production(&mut self, reduction: Reduction) {
        let (rules, mut span) = (&M::SCHEDULE.productions[reduction.0 as usize], Span::default());
        for _ in 0..rules.children {
            append(&mut self.tree.words, self.roots.pop().unwrap_or(NO_NODE).0);
        }
        if M::SCHEDULE.keeps_spans {
            // The last subtree ends where the last token does.
            let last = self.spans.last().copied().unwrap_or_default();
            span = Span::covering(&self.spans[self.roots.len()..][..rules.leading as usize], last);
            self.spans.truncate(self.roots.len());
        }
        let node = self.add_node(TreeNode::production(reduction), rules, span);
        self.push_root(node, span);
    }

    /// Its words stay, but nothing leads to them.
    fn discard(&mut self) {
        self.roots.pop();
        self.spans.pop();
    }
}
