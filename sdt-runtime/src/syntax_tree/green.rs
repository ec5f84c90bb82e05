//! Builds rowan's tree from a record, without recursion.
//!
//! It goes from the end of the text to its start. Postorder then brings each node before its children, so its depth is
//! known.

use super::cache::Cache;
use super::kinds::{KindIndex, Kinds};
use super::record::{Element, Record};
use crate::api::span::Span;
use crate::source::{Dfa, Reader, Skip};
use crate::values::index::Mode;
use alloc::vec::Vec;
use rowan::{GreenNode, GreenToken, NodeOrToken, SyntaxKind};

/// rowan drops and prints a tree by recursion. This many levels take less than 1 MB of stack, also unoptimised.
const MAX_DEPTH: usize = 1000;

/// A node whose children are being gathered.
struct Open {
    kind: KindIndex,
    start: u32,
    /// How many of the gathered children are not its own.
    base: usize,
}

pub(super) struct Builder<'a, 'input> {
    input: &'input str,
    reader: &'a mut Reader<'input, str>,
    automaton: &'static Dfa,
    kinds: &'static Kinds,
    /// Those that are not in the tree so far. The skips of a gap are added when it is reached.
    tokens: Vec<Element>,
    /// All the text from here on is in the tree.
    offset: u32,
    /// That of the token at `offset`.
    mode: Mode,
    open: Vec<Open>,
    children: Vec<NodeOrToken<GreenNode, GreenToken>>,
    cache: Cache,
}

impl<'a, 'input> Builder<'a, 'input> {
    pub fn new(
        input: &'input str,
        reader: &'a mut Reader<'input, str>,
        automaton: &'static Dfa,
        kinds: &'static Kinds,
    ) -> Self {
        let (tokens, open, children, mode) = Default::default();
        let cache = Cache::for_input(input);
        Self { input, reader, automaton, kinds, tokens, offset: input.len() as u32, mode, open, children, cache }
    }

    pub fn build(mut self, Record { root, tokens, mut nodes, mut skipped, .. }: Record) -> GreenNode {
        self.tokens = tokens;
        self.open.push(Open { kind: root, start: 0, base: 0 });
        while let Some(node) =
            skipped.pop_if(|run| nodes.last().is_none_or(|node| node.end < run.end)).or_else(|| nodes.pop())
        {
            while let Some(open) = self.open.pop_if(|open| node.start < open.start) {
                let closed = self.close(open);
                self.children.push(closed.into());
            }
            let is_in_error = || self.open.last().is_some_and(|open| open.kind == KindIndex::ERROR);
            if node.start < self.offset
                && self.open.len() < MAX_DEPTH
                && !(node.kind == KindIndex::ERROR && is_in_error())
            {
                self.take_tokens(node.end);
                self.open.push(Open { kind: node.kind, start: node.start, base: self.children.len() });
            }
        }
        for open in self.open.split_off(1).into_iter().rev() {
            let closed = self.close(open);
            self.children.push(closed.into());
        }
        self.close(Open { kind: root, start: 0, base: 0 })
    }

    fn close(&mut self, Open { kind, start, base }: Open) -> GreenNode {
        self.take_tokens(start);
        let is_leaf = self.children.len() == base + 1;
        match self.children.pop_if(|child| is_leaf && child.as_token().is_some()).and_then(NodeOrToken::into_token) {
            Some(token) => self.cache.node_of_last(SyntaxKind(kind.0), token),
            None => GreenNode::new(SyntaxKind(kind.0), self.children.drain(base..).rev()),
        }
    }

    /// Gives the innermost open node all the text from `start` on that no other has.
    #[inline]
    fn take_tokens(&mut self, start: u32) {
        while self.offset > start {
            let end = self.tokens.last().map_or(0, |token| token.end);
            let Some(&token) = self.tokens.last().filter(|_| end >= self.offset) else {
                self.add_skips(Span { start: end as usize, end: self.offset as usize });
                continue;
            };
            // A node that ends with an inserted token may end inside a skip.
            let from = token.start.max(start);
            let green = self.cache.token(SyntaxKind(token.kind.0), &self.input[from as usize..self.offset as usize]);
            self.children.push(green.into());
            self.tokens.pop_if(|_| from == token.start);
            (self.offset, self.mode) = (from, token.mode);
        }
    }

    fn add_skips(&mut self, gap: Span) {
        self.reader.skips(self.automaton, gap, self.mode, |Skip { pattern, span }| {
            let kind = pattern.map_or(KindIndex::SKIP, |pattern| self.kinds.skips[usize::from(pattern)]);
            self.tokens.push(Element::new(kind, span));
        });
    }
}
