//! The items of each state, for the stages that reason about what the parser knows there.

use super::build::Automaton;
use super::items::{Item, ItemIndex};
use super::states::StateIndex;
use crate::support::cfg::{Cfg, NonterminalIndex, ReductionIndex, Symbol, TerminalIndex};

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

    /// The items of `state` that have `symbol` next.
    pub fn items_reading(&self, state: StateIndex, symbol: Symbol) -> impl Iterator<Item = ItemIndex> {
        let target = self.states[state].successor(symbol);
        target.map_or(&[][..], |target| self.kernel(target)).iter().map(|item| ItemIndex(item.0 - 1))
    }

    /// The kernel items of `state` whose unread symbols can start with `terminal`.
    pub fn items_going_on_with(&self, state: StateIndex, terminal: TerminalIndex) -> impl Iterator<Item = ItemIndex> {
        let goes_on = move |item: &ItemIndex| {
            self.item(*item).dot == 0 || self.items.first_after.contains(ItemIndex(item.0 - 1), terminal)
        };
        self.kernel(state).iter().copied().filter(goes_on)
    }

    /// The reductions of `state` that have this lookahead, before precedence.
    pub fn claims(&self, state: StateIndex, terminal: TerminalIndex) -> impl Iterator<Item = ReductionIndex> {
        self.lookaheads.claims(state, terminal).map(|claim| claim.rule)
    }

    /// `stack` after a reduction by `rule`.
    pub fn reduced(&self, cfg: &Cfg, stack: &[StateIndex], rule: ReductionIndex) -> Option<Vec<StateIndex>> {
        let below = &stack[..stack.len().checked_sub(cfg.rules[rule].body.len())?];
        Some([below, &[self.rows[*below.last()?].goto(cfg.rules[rule].head)?]].concat())
    }

    /// Whether `follower` may come after the next symbol of `item`, as far as its body tells.
    pub fn may_go_on_with(&self, item: ItemIndex, follower: TerminalIndex) -> bool {
        self.item(item).ends_with_next || self.items.first_after.contains(item, follower)
    }
}
