//! One node of a parse tree.

use crate::parser::LrMachine;
use crate::values::index::{Reduction, Terminal};

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Token(Terminal),
    Production(Reduction),
}

/// A [`Kind`] in one word: terminals are even and reductions odd.
#[derive(Clone, Copy)]
pub(crate) struct TreeNode(pub u32);

impl TreeNode {
    #[inline(always)]
    pub fn token(terminal: Terminal) -> Self {
        Self(terminal.0 << 1)
    }

    #[inline(always)]
    pub fn production(reduction: Reduction) -> Self {
        Self(reduction.0 << 1 | 1)
    }

    #[inline(always)]
    pub fn kind(self) -> Kind {
        if self.0 & 1 == 0 { Kind::Token(Terminal(self.0 >> 1)) } else { Kind::Production(Reduction(self.0 >> 1)) }
    }

    #[inline(always)]
    pub fn child_count<M: LrMachine>(self) -> usize {
        match self.kind() {
            Kind::Token(_) => 0,
            Kind::Production(reduction) => M::TABLE.length(reduction),
        }
    }
}
