//! The items of each state, for the stages that reason about what the parser knows there.

use super::build::Automaton;
use super::items::{Item, ItemIndex};
use super::states::StateIndex;
use crate::support::cfg::{NonterminalIndex, ReductionIndex, Symbol, TerminalIndex};

impl Automaton {
    pub fn item(&self, item: ItemIndex) -> Item {
        self.items.items[item]
    }

    /// In the order of their indices.
    pub fn all_items(&self) -> impl Iterator<Item = Item> {
        self.items.items.iter().copied()
    }

    pub fn kernel(&self, state: StateIndex) -> &[ItemIndex] {
        &self.states[state].kernel
    }

    /// The items of `head` with the dot first.
    pub fn initial_items(&self, head: NonterminalIndex) -> &[ItemIndex] {
        &self.items.initial[head]
    }

    /// The kernel and its closure.
    pub fn items_of(&self, state: StateIndex) -> impl Iterator<Item = ItemIndex> {
        let closure = self.states[state].closure.iter().flat_map(|&head| self.initial_items(head));
        self.kernel(state).iter().chain(closure).copied()
    }

    /// Before precedence, which removes some.
    pub fn transitions(&self, state: StateIndex) -> &[(Symbol, StateIndex)] {
        &self.states[state].transitions
    }

    /// Each production and position in `state` that has `symbol` next, and may have `follower` after that.
    pub fn items_reading(
        &self,
        state: StateIndex,
        symbol: Symbol,
        follower: TerminalIndex,
    ) -> impl Iterator<Item = (ReductionIndex, usize)> {
        self.items_of(state).filter_map(move |index| {
            let Item { rule, dot, next, ends_with_next } = self.item(index);
            let fits = next == Some(symbol) && (ends_with_next || self.items.first_after.contains(index, follower));
            Some((rule.filter(|_| fits)?, dot))
        })
    }
}
