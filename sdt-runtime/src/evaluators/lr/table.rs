//! The LR table, as the macro encodes it.

use super::nesting::ModeStep;
use crate::evaluators::packed::Packed;
use crate::values::index::{Mode, Nonterminal, Reduction, State, Terminal};

pub struct Table {
    /// By state and terminal. The low two bits give the kind of action and the rest its operand.
    pub actions: Packed,
    /// The commonest reduction of each state, shifted left by one. Cells refer to it instead of
    /// naming it, so that more rows are equal. The low bit says that it is the state's only move.
    pub usual_reductions: &'static [u32],
    /// By state and nonterminal, where the target is not the usual one.
    pub gotos: Packed,
    pub usual_gotos: &'static [u32],
    /// By production.
    pub heads: &'static [u32],
    pub lengths: &'static [u32],
    /// The symbol that leads into each state.
    pub symbols: &'static [u32],
    /// By reduction, the one of the written grammar that the machine makes for it. Empty if no symbol is inline.
    pub written: &'static [u32],
    /// By reduction, the inline symbols that are written out in it. Empty unless a tree is built.
    pub inline_ends: &'static [&'static [InlineEnd]],
    /// The mode that each state reads in. Empty for a grammar without modes.
    pub modes: &'static [u16],
    /// By terminal. Empty unless the grammar has modes and uses `error`.
    pub mode_steps: &'static [ModeStep],
    /// Whether the grammar uses `error`.
    pub recovers: bool,
    pub has_empty_bodies: bool,
}

/// After so many symbols of a body, this production of an inline symbol ends.
pub struct InlineEnd(pub usize, pub Reduction);

#[derive(Clone, Copy)]
pub(super) enum Action {
    Shift(State),
    Reduce(Reduction),
    Accept,
    Reject,
}

impl Table {
    /// Whether `state` reduces whatever comes next.
    #[inline]
    pub(super) fn ignores_lookahead(&self, state: State) -> bool {
        self.usual_reductions[state.0 as usize] & 1 == 1
    }

    #[inline]
    pub(super) fn action(&self, state: State, terminal: Terminal) -> Action {
        let usual = Action::Reduce(Reduction(self.usual_reductions[state.0 as usize] >> 1));
        if self.ignores_lookahead(state) {
            return usual;
        }
        match self.actions.get(state.0, terminal.0).map(|cell| (cell & 3, cell >> 2)) {
            Some((0, target)) => Action::Shift(State(target)),
            Some((1, _)) => usual,
            Some((2, reduction)) => Action::Reduce(Reduction(reduction)),
            Some(_) => Action::Accept,
            None => Action::Reject,
        }
    }

    #[inline(always)]
    pub(super) fn mode(&self, state: State) -> Mode {
        self.modes.get(state.0 as usize).map_or(Mode::MAIN, |&mode| Mode(mode))
    }

    #[inline(always)]
    pub(crate) fn written(&self, reduction: Reduction) -> Reduction {
        self.written.get(reduction.0 as usize).map_or(reduction, |&written| Reduction(written))
    }

    pub(crate) fn reduction_on(&self, state: State, terminal: Terminal) -> Option<Reduction> {
        if let Action::Reduce(reduction) = self.action(state, terminal) { Some(reduction) } else { None }
    }

    pub(crate) fn shifts(&self, state: State, terminal: Terminal) -> bool {
        matches!(self.action(state, terminal), Action::Shift(_))
    }

    #[inline]
    pub(super) fn goto(&self, state: State, head: Nonterminal) -> State {
        State(self.gotos.get(state.0, head.0).unwrap_or_else(|| self.usual_gotos[head.0 as usize]))
    }

    #[inline]
    pub(crate) fn head(&self, reduction: Reduction) -> Nonterminal {
        Nonterminal(self.heads[reduction.0 as usize])
    }

    #[inline]
    pub(crate) fn length(&self, reduction: Reduction) -> usize {
        self.lengths[reduction.0 as usize] as usize
    }
}
