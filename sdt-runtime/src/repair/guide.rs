//! What the macro tells `repair` about the grammar, beyond its table.

use crate::parser::LrMachine;
use crate::values::index::{Mode, Nonterminal, Reduction, State, Terminal};

/// The kind of a nonterminal that stands for an embedded action.
const MARKER: u32 = 3;

pub trait RepairMachine: LrMachine {
    const GUIDE: &'static Guide;
}

pub struct Guide {
    /// By terminal.
    pub tokens: &'static [TokenTraits],
    /// The symbols of each body, and then its reduction, one `Item` each. The low two bits give the kind of
    /// `AfterDot`, or are `MARKER`, and the rest give its operand.
    pub items: &'static [u32],
    /// State `s` is in the middle of the items `kernels[kernel_starts[s]..kernel_starts[s + 1]]`.
    pub kernel_starts: &'static [u32],
    pub kernels: &'static [u32],
    /// By nonterminal, how many tokens its shortest phrase has that can be inserted, and the first item of that.
    pub shortest: &'static [Option<(u32, u32)>],
    /// In order, the states that a token leads to which may make code fail.
    pub fallible_states: &'static [u32],
    /// By mode: whether a guard or an `extend` reads a parameter that actions can change. Nothing is parsed ahead there.
    pub varying_modes: &'static [bool],
}

pub struct TokenTraits {
    /// The text of a literal.
    pub spelling: Option<&'static [u8]>,
    pub insertion: Insertion,
    /// Whether it can close a pair of literals.
    pub is_closer: bool,
    /// `error` and the tokens of `lines` have none.
    pub has_text: bool,
    pub mode: Mode,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Insertion {
    /// No production has it.
    Unused,
    /// It has attributes, or an action that needs a token of the user's lexer.
    Never,
    /// No code can tell that it has no text.
    Silent,
    Observed,
}

/// A place in a body.
#[derive(Clone, Copy)]
pub(super) struct Item(u32);

pub(super) enum AfterDot {
    Terminal(Terminal),
    Nonterminal(Nonterminal),
    End(Reduction),
}

impl Item {
    pub fn advanced(self) -> Self {
        Self(self.0 + 1)
    }
}

impl TokenTraits {
    pub(super) fn can_be_inserted(&self) -> bool {
        matches!(self.insertion, Insertion::Silent | Insertion::Observed)
    }

    pub(super) fn is_separator(&self) -> bool {
        matches!(self.spelling, Some(b"," | b";"))
    }

    /// Whether it only gives structure, and no meaning of its own.
    pub(super) fn is_punctuation(&self) -> bool {
        self.is_separator() || self.is_closer || !self.has_text
    }
}

impl Guide {
    #[inline]
    pub(super) fn varies_in(&self, mode: Mode) -> bool {
        self.varying_modes[usize::from(mode.0)]
    }

    pub(super) fn may_fail_in(&self, state: State) -> bool {
        self.fallible_states.binary_search(&state.0).is_ok()
    }

    pub(super) fn token(&self, terminal: Terminal) -> &'static TokenTraits {
        &self.tokens[terminal.0 as usize]
    }

    pub(super) fn insertable(&self) -> impl Iterator<Item = Terminal> + use<> {
        let tokens = (0..).map(Terminal).zip(self.tokens);
        tokens.filter(|(_, token)| token.can_be_inserted()).map(|(terminal, _)| terminal)
    }

    pub(super) fn kernel(&self, state: State) -> impl Iterator<Item = Item> + use<> {
        let [start, end] = [0, 1].map(|step| self.kernel_starts[state.0 as usize + step] as usize);
        self.kernels[start..end].iter().copied().map(Item)
    }

    pub(super) fn after_dot(&self, item: Item) -> AfterDot {
        let cell = self.items[item.0 as usize];
        match cell & 3 {
            0 => AfterDot::Terminal(Terminal(cell >> 2)),
            1 | MARKER => AfterDot::Nonterminal(Nonterminal(cell >> 2)),
            _ => AfterDot::End(Reduction(cell >> 2)),
        }
    }

    /// Whether one symbol of its body lies before `item`. Markers do not count, since they depend on the evaluator.
    pub(super) fn is_after_first(&self, item: Item) -> bool {
        let before = (0..item.0.saturating_sub(1)).rfind(|&index| self.items[index as usize] & 3 != MARKER);
        before.is_none_or(|before| matches!(self.after_dot(Item(before)), AfterDot::End(_)))
    }

    /// The length of the shortest phrase of `head` that can be inserted, and where its body starts.
    pub(super) fn shortest(&self, head: Nonterminal) -> Option<(usize, Item)> {
        self.shortest[head.0 as usize].map(|(length, item)| (length as usize, Item(item)))
    }
}
