//! A parse tree with a way from each node to its children, its parent, its span and its slots.
//!
//! Touching fresh memory is much of the time of `graph`, so a node takes 16 bytes here and has no list of children.

use super::schedule::{GraphMachine, NodeRules};
use crate::api::span::{ShortSpan, Span};
use crate::sinks::node::{Kind, TreeNode};
use crate::sinks::tree::Tree;
use alloc::{collections::BTreeMap, vec, vec::Vec};

/// A place in postorder.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct NodeIndex(pub u32);

#[derive(Clone, Copy)]
struct Vertex {
    /// For a token, its index among the tokens. For a production, the first node of its subtree.
    link: u32,
    first_slot: u32,
    span: ShortSpan,
}

/// A node, and where its slots start.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub node: NodeIndex,
    pub first_slot: u32,
}

pub(super) struct Shape<M: GraphMachine> {
    kinds: Vec<TreeNode>,
    vertices: Vec<Vertex>,
    tokens: Vec<Option<M::Token>>,
    /// By node, the spans that reach past 4 GB.
    long_spans: BTreeMap<usize, Span>,
    /// Empty until a rule has to look upwards.
    parents: Vec<NodeIndex>,
    pub slot_count: u32,
}

impl<M: GraphMachine> Shape<M> {
    /// `None` if 32 bits cannot count the nodes or the slots.
    pub fn new(Tree { nodes: kinds, leaves }: Tree<M::Token>) -> Option<Self> {
        let node_count = u32::try_from(kinds.len()).ok()?;
        let mut leaves = leaves.into_iter();
        let (mut vertices, mut tokens) = (Vec::with_capacity(kinds.len()), Vec::with_capacity(leaves.len()));
        let (mut slot_count, mut last, mut long_spans) = (0u32, Span::default(), BTreeMap::new());
        // The first node and the span of each subtree that has no parent so far.
        let (mut firsts, mut spans) = (Vec::new(), Vec::new());
        for (index, kind) in (0..node_count).zip(&kinds) {
            let (link, first, span) = if let Kind::Token(_) = kind.kind() {
                let leaf = leaves.next()?;
                last = leaf.span;
                tokens.push(leaf.token);
                (tokens.len() as u32 - 1, index, last)
            } else {
                let others = firsts.len() - kind.child_count::<M>();
                let first = firsts.get(others).copied().unwrap_or(index);
                let span = Span::covering(&spans[others..][..Self::rules_of(*kind).leading as usize], last);
                firsts.truncate(others);
                spans.truncate(others);
                (first, first, span)
            };
            let short = ShortSpan::of(span);
            if short.widened().is_none() {
                long_spans.insert(vertices.len(), span);
            }
            firsts.push(first);
            spans.push(span);
            vertices.push(Vertex { link, first_slot: slot_count, span: short });
            slot_count = slot_count.checked_add(Self::rules_of(*kind).slots)?;
        }
        Some(Self { kinds, vertices, tokens, long_spans, parents: Vec::new(), slot_count })
    }

    #[inline(always)]
    fn rules_of(kind: TreeNode) -> &'static NodeRules {
        match kind.kind() {
            Kind::Token(terminal) => &M::SCHEDULE.tokens[terminal.0 as usize],
            Kind::Production(reduction) => &M::SCHEDULE.productions[reduction.0 as usize],
        }
    }

    pub fn root(&self) -> NodeIndex {
        NodeIndex(self.kinds.len() as u32 - 1)
    }

    #[inline(always)]
    pub fn kind(&self, node: NodeIndex) -> Kind {
        self.kinds[node.0 as usize].kind()
    }

    #[inline(always)]
    pub fn rules(&self, node: NodeIndex) -> &'static NodeRules {
        Self::rules_of(self.kinds[node.0 as usize])
    }

    #[inline(always)]
    pub fn span(&self, node: NodeIndex) -> Span {
        let index = node.0 as usize;
        self.vertices[index].span.widened().unwrap_or_else(|| self.long_spans[&index])
    }

    #[inline(always)]
    pub fn take_token(&mut self, node: NodeIndex) -> Option<M::Token> {
        self.tokens[self.vertices[node.0 as usize].link as usize].take()
    }

    #[inline(always)]
    pub fn member(&self, node: NodeIndex) -> Member {
        Member { node, first_slot: self.vertices[node.0 as usize].first_slot }
    }

    /// From the last to the first. In postorder, each ends just before the subtree of the next.
    #[inline(always)]
    fn children(&self, node: NodeIndex) -> impl Iterator<Item = NodeIndex> {
        let mut next = node.0;
        (0..self.kinds[node.0 as usize].child_count::<M>()).map(move |_| {
            let child = NodeIndex(next - 1);
            let link = self.vertices[child.0 as usize].link;
            next = if let Kind::Token(_) = self.kind(child) { child.0 } else { link };
            child
        })
    }

    /// Pushes the children of `node` from the last to the first, and then the node. So a reference's `child` counts
    /// down from the top.
    #[inline(always)]
    pub fn push_family(&self, node: NodeIndex, families: &mut Vec<Member>) {
        self.children(node).for_each(|child| families.push(self.member(child)));
        families.push(self.member(node));
    }

    /// With the place of `node` among its children, from 1.
    pub fn parent(&mut self, node: NodeIndex) -> Option<(NodeIndex, u32)> {
        if self.parents.is_empty() {
            let mut parents = vec![self.root(); self.kinds.len()];
            for parent in (0..=self.root().0).map(NodeIndex) {
                self.children(parent).for_each(|child| parents[child.0 as usize] = parent);
            }
            self.parents = parents;
        }
        let parent = self.parents[node.0 as usize];
        let later = self.children(parent).position(|child| child == node)?;
        Some((parent, (self.kinds[parent.0 as usize].child_count::<M>() - later) as u32))
    }
}
