//! Finishes the productions that a stack is in, with the fewest tokens.

use super::items::{Item, ItemIndex};
use super::states::StateIndex;
use super::ways::Ways;
use crate::support::cfg::Symbol;
use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

pub(super) struct Completion {
    pub length: usize,
    /// Innermost first.
    pub items: Vec<ItemIndex>,
}

impl<'a> Ways<'a> {
    /// What `item` has left to read.
    pub(super) fn unread(&self, item: ItemIndex) -> &'a [Symbol] {
        let Item { rule, dot, .. } = self.automaton.item(item);
        rule.map_or(&[], |rule| &self.cfg.rules[rule].body[dot..])
    }

    /// Dijkstra's algorithm over what is left of `stack` below the top, and the top. `stack` must be past its start state.
    pub(super) fn completion(&self, stack: &[StateIndex]) -> Option<Completion> {
        let (&top, below) = stack.split_last()?;
        let (mut pending, mut seen) =
            (BinaryHeap::from([Reverse((0, 0, below.len(), top, Vec::new()))]), BTreeSet::new());
        while let Some(Reverse((length, _, height, top, items))) = pending.pop() {
            if self.automaton.lookaheads.accepts[top] {
                return Some(Completion { length, items });
            } else if !seen.insert((height, top)) {
                continue;
            }
            for &item in self.automaton.kernel(top) {
                let Item { rule: Some(rule), dot, .. } = self.automaton.item(item) else { continue };
                let base = height.checked_sub(dot)?;
                let top = self.automaton.rows[below[base]].goto(self.cfg.rules[rule].head)?;
                let length = usize::saturating_add(length, self.shortest.length_of_all(self.unread(item)));
                pending.push(Reverse((length, items.len(), base + 1, top, [&items[..], &[item]].concat())));
            }
        }
        None
    }
}
