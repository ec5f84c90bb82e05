//! The kinds of the tokens and nodes of a syntax tree.

use crate::support::index::{IndexVec, define_index};
use std::collections::HashMap;

define_index! {
    /// A variant of the enum that `syntax_tree` declares.
    KindIndex;
}

pub struct Kinds {
    pub names: IndexVec<KindIndex, String>,
    by_name: HashMap<String, KindIndex>,
}

/// What a production makes in the tree.
#[derive(Clone, Copy)]
pub struct Node {
    pub kind: KindIndex,
    /// Whether it has a `#[node]`.
    pub is_named: bool,
}

impl Kinds {
    /// The runtime counts on this order.
    pub const BUILT_IN: [&str; 3] = ["ERROR", "SKIP", "LITERAL"];
    pub const ERROR: KindIndex = KindIndex(0);
    pub const SKIP: KindIndex = KindIndex(1);
    pub const LITERAL: KindIndex = KindIndex(2);

    pub fn new() -> Self {
        let mut kinds = Self { names: IndexVec::new(), by_name: HashMap::new() };
        Self::BUILT_IN.into_iter().for_each(|name| kinds.add(name.into()));
        kinds
    }

    /// Whatever has the same name has the same kind.
    pub fn add(&mut self, name: String) {
        self.by_name.entry(name).or_insert_with_key(|name| self.names.push(name.clone()));
    }

    pub fn named(&self, name: &str) -> Option<KindIndex> {
        self.by_name.get(name).copied()
    }
}
