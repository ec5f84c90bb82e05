//! The locals that are visible at a place in the tree.

use crate::lua::{self, Kind, Node};

/// Whatever declares a visible local is an earlier sibling of `node` or of one of its ancestors. So the `x` of
/// `local x = ...` is not visible in its own value.
pub fn locals_at(node: &Node) -> Vec<String> {
    let mut names = Vec::new();
    for (child, parent) in node.ancestors().zip(node.ancestors().skip(1)) {
        if child.kind() == Kind::Body && lua::is_method(&parent) {
            names.push("self".into());
        }
        for earlier in parent.children().take_while(|sibling| *sibling != child) {
            match (parent.kind(), earlier.kind()) {
                // A local function sees itself.
                (Kind::LocalFunction, Kind::Declared) => names.extend(name(&earlier)),
                // The condition after `until` sees the locals of the loop's body.
                (Kind::Repeat, Kind::Block) => names.extend(earlier.children().flat_map(|inner| declared(&inner))),
                _ => names.extend(declared(&earlier)),
            }
        }
    }
    names
}

/// The names that `node` declares for what follows it.
fn declared(node: &Node) -> Vec<String> {
    match node.kind() {
        Kind::Locals | Kind::LocalFunction | Kind::Loop | Kind::Parameters => {
            node.children().filter_map(|child| name(&child)).collect()
        }
        _ => Vec::new(),
    }
}

fn name(node: &Node) -> Option<String> {
    lua::declared_name(node).map(|name| name.text().into())
}
