//! What the macro has worked out about the markers that wait.

use crate::parser::LrMachine;
use crate::table::Packed;
use crate::values::index::{Reduction, State, Symbol, Terminal};

pub trait DeferringMachine: LrMachine {
    const DEFERRAL: &'static Deferral;

    /// The symbol that a reduction leaves on the machine's stack.
    #[inline(always)]
    fn written_symbol(reduction: Reduction) -> Symbol {
        Self::head_symbol(Self::TABLE.written(reduction))
    }

    /// The symbol that a reduction leaves on the parser's stack.
    #[inline(always)]
    fn head_symbol(reduction: Reduction) -> Symbol {
        Symbol(Self::NAMES.len() as u32 + Self::TABLE.head(reduction).0)
    }
}

pub struct Deferral {
    /// By `GapState` and symbol. The low two bits give the kind of `GapAction` and the rest its operand.
    pub actions: Packed,
    /// No more entries than this are asked about one gap, which keeps the time linear. A gap that they
    /// leave undecided waits for a reduction.
    pub max_lookahead: usize,
    /// The operands of the actions that settle a gap.
    pub sequences: &'static [&'static [Reduction]],
    /// By symbol: whether a marker can ever be due just before it.
    pub may_follow_marker: &'static [bool],
    /// By reduction: the markers that the table's body lacks, and how many entries the machine has for the body.
    pub gaps: &'static [&'static [Gap]],
    pub marked_lengths: &'static [u32],
    /// By reduction: whether it has no code, and ends with a symbol that the parser sees.
    pub is_idle: &'static [bool],
    /// By nonterminal, the one that keeps most first. Empty unless the grammar uses `error`.
    pub substitutes: &'static [&'static [Substitute]],
}

/// Markers that stand after so many symbols of a body.
pub struct Gap {
    pub position: usize,
    pub markers: &'static [Reduction],
}

/// An `error` production that can give the values of a phrase whose deferred code has failed.
pub struct Substitute {
    /// The start of its body, which the phrase must have too.
    pub kept: &'static [Symbol],
    /// The rest of it, which takes no input.
    pub moves: &'static [Move],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Move {
    Shift(Terminal),
    Reduce(Reduction),
}

/// A state of the automaton that reads the symbols above a gap, to learn which markers the gap holds. It starts in the
/// state with the number of the parser's state below the gap.
#[derive(Clone, Copy)]
pub(super) struct GapState(u32);

/// What one more entry tells about a gap.
pub(super) enum GapAction {
    Settled(&'static [Reduction]),
    /// The entries above this one may settle it.
    Undecided(GapState),
    /// Only a reduction of this entry can.
    Open,
}

impl Deferral {
    /// For `symbol` just above a gap over `below`.
    #[inline(always)]
    pub(super) fn first_action(&self, below: State, symbol: Symbol) -> GapAction {
        let cell = if self.may_follow_marker[symbol.0 as usize] { self.actions.get(below.0, symbol.0) } else { None };
        cell.map_or(GapAction::Settled(&[]), |cell| self.decode(cell))
    }

    #[inline(always)]
    pub(super) fn next_action(&self, gap_state: GapState, symbol: Symbol) -> GapAction {
        self.actions.get(gap_state.0, symbol.0).map_or(GapAction::Open, |cell| self.decode(cell))
    }

    /// The markers of a gap over `below`, if the `symbols` above it settle it.
    pub(super) fn markers_of(
        &self,
        below: State,
        mut symbols: impl Iterator<Item = Symbol>,
    ) -> Option<&'static [Reduction]> {
        let mut action = self.first_action(below, symbols.next()?);
        loop {
            match action {
                GapAction::Settled(markers) => return Some(markers),
                GapAction::Undecided(gap_state) => action = self.next_action(gap_state, symbols.next()?),
                GapAction::Open => return None,
            }
        }
    }

    #[inline(always)]
    fn decode(&self, cell: u32) -> GapAction {
        match (cell & 3, cell >> 2) {
            (0, sequence) => GapAction::Settled(self.sequences[sequence as usize]),
            (1, gap_state) => GapAction::Undecided(GapState(gap_state)),
            _ => GapAction::Open,
        }
    }
}
