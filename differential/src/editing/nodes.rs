//! The nodes that a tree has, and those that it should have by the spans that the actions saw.
//!
//! Both are lists with children before their parent. No node is empty, so such a list also fixes the nesting.

use sdt_runtime::rowan::{Language, SyntaxNode};
use std::ops::Range;

pub type Nodes = Vec<(String, Range<usize>)>;

/// What an alternative should make.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Made {
    Nothing,
    Head(&'static str),
    /// By `#[node]`.
    Named(&'static str),
}

/// The alternatives whose last action has run.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Phrases(Vec<(Made, Range<usize>)>);

impl Phrases {
    pub fn push(&mut self, made: Made, span: Range<usize>) {
        self.0.push((made, span));
    }

    /// Forgets those that an `error` has swallowed.
    pub fn discard(&mut self, error: Range<usize>) {
        self.0.retain(|(_, span)| span.start < error.start || error.end < span.end);
    }

    pub fn sorted(mut self) -> Self {
        self.0.sort_by_key(|(made, span)| (span.start, span.end, *made));
        self
    }

    /// Those below the root, once the whole input has been parsed.
    pub fn nodes(&self) -> Nodes {
        let is_last_the_root = matches!(self.0.last(), Some((Made::Head(_), _)));
        let below = self.0[..self.0.len() - usize::from(is_last_the_root)].iter();
        let node = |(made, span): &(Made, Range<usize>)| match *made {
            Made::Head(kind) | Made::Named(kind) if !span.is_empty() => Some((kind.into(), span.clone())),
            _ => None,
        };
        below.filter_map(node).collect()
    }
}

/// A syntax tree without its type.
#[derive(Debug)]
pub struct Outline {
    pub text: String,
    pub root: String,
    /// Those below the root and outside `ERROR` nodes.
    pub nodes: Nodes,
    /// The outermost `ERROR` nodes.
    pub errors: Vec<Range<usize>>,
}

impl Outline {
    pub fn of<L: Language>(root: &SyntaxNode<L>) -> Self {
        let (text, kind) = (root.to_string(), format!("{:?}", root.kind()));
        let mut outline = Self { text, root: kind, nodes: Vec::new(), errors: Vec::new() };
        outline.add_children(root);
        outline
    }

    fn add_children<L: Language>(&mut self, parent: &SyntaxNode<L>) {
        for node in parent.children() {
            let (kind, range) = (format!("{:?}", node.kind()), node.text_range().into());
            if kind == "ERROR" {
                self.errors.push(range);
            } else {
                self.add_children(&node);
                self.nodes.push((kind, range));
            }
        }
    }
}
