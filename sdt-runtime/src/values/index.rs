//! The numbers by which tables name the parts of a grammar.

/// A kind of token. The grammar's own start at 3.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Terminal(pub u32);

impl Terminal {
    pub const END: Self = Self(0);
    /// The `error` of a recovery production.
    pub const ERROR: Self = Self(1);
    /// Input that is no token. No table has a move on it, so it only counts once it is needed.
    pub const INVALID: Self = Self(2);
    /// From here on, a match whose token depends on guards or on the parser; see `Lexicon::break_tie`.
    pub const FIRST_TIE: Self = Self(1 << 30);
    /// With `lines`, a `skip` that has a line break, or may have one.
    pub const BREAK: Self = Self(u32::MAX - 3);
    /// A token that compiled rows have scanned. The table reads it again.
    pub const SCANNED: Self = Self(u32::MAX - 2);
    /// What a `skip` pattern yields.
    pub const SKIP: Self = Self(u32::MAX - 1);
    /// No token has been settled on yet.
    pub const UNDECIDED: Self = Self(u32::MAX);
}

/// A set of tokens and skips. Those of `mode` declarations follow the main one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mode(pub u16);

impl Mode {
    pub const MAIN: Self = Self(0);
}

/// A nonterminal; markers come after the grammar's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Nonterminal(pub u32);

/// A terminal, or a nonterminal numbered after the last terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Symbol(pub u32);

/// A state of the LR automaton. Entry point `n` starts in state `n`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct State(pub u32);

/// A production and the code that runs when it is reduced; markers come after the grammar's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reduction(pub u32);
