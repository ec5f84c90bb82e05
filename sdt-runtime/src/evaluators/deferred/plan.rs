//! What the macro has worked out about the markers that wait.

use crate::evaluators::lr::LrMachine;
use crate::evaluators::packed::Packed;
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
    /// By `Debt` and symbol. The low two bits give the kind of `Verdict` and the rest its operand.
    pub verdicts: Packed,
    /// No more entries than this are asked about one gap, which keeps the time linear. A gap that they
    /// leave undecided waits for a reduction.
    pub max_witnesses: usize,
    /// The operands of the verdicts that settle a gap.
    pub sequences: &'static [&'static [Reduction]],
    /// By symbol: whether a marker can ever be due just before it.
    pub may_owe: &'static [bool],
    /// By reduction: the markers that the table's body lacks, and how many entries the machine has for the body.
    pub gaps: &'static [&'static [Gap]],
    pub marked_lengths: &'static [u32],
    /// By reduction: whether it has no code, and ends with a symbol that the parser sees.
    pub is_idle: &'static [bool],
    /// By nonterminal, the one that keeps most first. Empty unless the grammar uses `error`.
    pub stand_ins: &'static [&'static [StandIn]],
}

/// Markers that stand after so many symbols of a body.
pub struct Gap {
    pub position: usize,
    pub markers: &'static [Reduction],
}

/// An `error` production that can give the values of a phrase whose deferred code has failed.
pub struct StandIn {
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

/// What is known of one gap, from the state below it and some entries above. The states come first, and
/// stand for a gap with nothing above it.
#[derive(Clone, Copy)]
pub(super) struct Debt(u32);

/// What one more entry tells about a gap.
pub(super) enum Verdict {
    Settled(&'static [Reduction]),
    /// The entries above this one may settle it.
    Undecided(Debt),
    /// Only a reduction of this entry can.
    Open,
}

impl Deferral {
    /// For `symbol` just above a gap over `below`.
    #[inline(always)]
    pub(super) fn first_verdict(&self, below: State, symbol: Symbol) -> Verdict {
        let cell = if self.may_owe[symbol.0 as usize] { self.verdicts.get(below.0, symbol.0) } else { None };
        cell.map_or(Verdict::Settled(&[]), |cell| self.decode(cell))
    }

    #[inline(always)]
    pub(super) fn next_verdict(&self, debt: Debt, symbol: Symbol) -> Verdict {
        self.verdicts.get(debt.0, symbol.0).map_or(Verdict::Open, |cell| self.decode(cell))
    }

    /// The markers of a gap over `below`, if the `symbols` above it settle it.
    pub(super) fn markers_of(
        &self,
        below: State,
        mut symbols: impl Iterator<Item = Symbol>,
    ) -> Option<&'static [Reduction]> {
        let mut verdict = self.first_verdict(below, symbols.next()?);
        loop {
            match verdict {
                Verdict::Settled(markers) => return Some(markers),
                Verdict::Undecided(debt) => verdict = self.next_verdict(debt, symbols.next()?),
                Verdict::Open => return None,
            }
        }
    }

    #[inline(always)]
    fn decode(&self, cell: u32) -> Verdict {
        match (cell & 3, cell >> 2) {
            (0, sequence) => Verdict::Settled(self.sequences[sequence as usize]),
            (1, debt) => Verdict::Undecided(Debt(debt)),
            _ => Verdict::Open,
        }
    }
}
