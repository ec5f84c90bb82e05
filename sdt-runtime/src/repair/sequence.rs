//! What the search decides on: a repair sequence.

use crate::values::index::Terminal;
use alloc::vec::Vec;

/// The parser shifts some tokens, drops some, and then shifts the inserted ones.
#[derive(Clone, Default)]
pub(super) struct RepairSequence {
    pub kept: usize,
    pub deleted: usize,
    /// Where the one deleted token is taken to end, if that is not where the lexer ends it.
    pub cut: Option<usize>,
    pub inserted: Vec<Terminal>,
    /// Whether no other token would have done in place of the inserted one.
    pub is_forced: bool,
    /// How many tokens after it are known to fit.
    pub clearance: usize,
}
