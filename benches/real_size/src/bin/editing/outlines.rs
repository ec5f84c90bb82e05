//! Where a parser finds the definitions of a file.

use sdt_runtime::Error;
use sdt_runtime::rowan::{Language, SyntaxNode};
use std::collections::BTreeSet;

/// A function or a class, by its lines from 0.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Definition {
    /// That of its keyword.
    first: usize,
    last: usize,
    /// The `first` of the definition around it.
    parent: Option<usize>,
}

pub struct Outline {
    definitions: BTreeSet<Definition>,
    pub errors: usize,
    pub has_value: bool,
    pub messages: Vec<String>,
}

impl Outline {
    /// Whether each definition of the `sound` file that does not hold the `damaged` line has the same lines and the same
    /// parent here. One whose parent starts on that line may have any.
    pub fn keeps(&self, sound: &Self, damaged: usize) -> bool {
        let mut elsewhere = sound.definitions.iter().filter(|it| !(it.first..=it.last).contains(&damaged));
        elsewhere.all(|old| {
            let next = self.definitions.range(Definition { parent: None, ..*old }..).next();
            self.definitions.contains(old)
                || (old.parent == Some(damaged)
                    && next.is_some_and(|new| (new.first, new.last) == (old.first, old.last)))
        })
    }

    pub fn of_ours<L: Language, T, E>(
        text: &str,
        (tree, value, errors): (SyntaxNode<L>, Option<T>, Vec<Error<E>>),
        kinds: &[L::Kind],
    ) -> Self {
        let breaks = Vec::from_iter(text.match_indices('\n').map(|(offset, _)| offset));
        let line = |offset: u32| breaks.partition_point(|&end| end < offset as usize);
        let is_definition = |node: &SyntaxNode<L>| kinds.contains(&node.kind());
        // Decorators are nodes, and come before the keyword.
        let first = |node: &SyntaxNode<L>| {
            let mut tokens = node.children_with_tokens().filter_map(|child| child.into_token());
            let keyword = tokens.find(|token| token.text().starts_with(char::is_alphabetic));
            line(keyword.map_or(node.text_range(), |keyword| keyword.text_range()).start().into())
        };
        let definition = |node: SyntaxNode<L>| Definition {
            first: first(&node),
            last: line(node.text_range().end().into()),
            parent: node.ancestors().skip(1).find(is_definition).map(|parent| first(&parent)),
        };
        let message =
            |error: &Error<E>| format!("{error}: {}", error.fix().map_or("no fix".into(), ToString::to_string));
        Self {
            definitions: tree.descendants().filter(is_definition).map(definition).collect(),
            errors: errors.len(),
            has_value: value.is_some(),
            messages: errors.iter().map(message).collect(),
        }
    }

    /// An error is a missing node, or an error node that lies in no other.
    pub fn of_tree_sitter(tree: &tree_sitter::Tree, kinds: &[&str]) -> Self {
        let mut outline = Self { definitions: BTreeSet::new(), errors: 0, has_value: true, messages: Vec::new() };
        let mut pending = vec![(tree.root_node(), None, false)];
        while let Some((node, mut parent, is_in_error)) = pending.pop() {
            outline.errors += usize::from(!is_in_error && (node.is_error() || node.is_missing()));
            if kinds.contains(&node.kind()) {
                let (first, last) = (node.start_position().row, node.end_position().row);
                outline.definitions.insert(Definition { first, last, parent: parent.replace(first) });
            }
            pending
                .extend(node.children(&mut node.walk()).map(|child| (child, parent, is_in_error || node.is_error())));
        }
        outline
    }
}
