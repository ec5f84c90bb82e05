//! A [`Lexicon`] behind a pointer, so that all grammars share one copy of the general scanner.

use super::dfa::{Dfa, Lexicon};
use crate::api::span::Span;

/// The methods mean what those of [`Lexicon`] do.
pub(super) trait Hooks<I: ?Sized> {
    fn automaton(&self) -> &'static Dfa;
    fn extend(&mut self, pattern: u16, matched: &I, rest: &I) -> Option<usize>;
    fn guard(&mut self, pattern: u16, span: Span) -> bool;
    fn skipped(&mut self, pattern: u16, span: Span);
}

impl<M: Lexicon> Hooks<M::Input> for M {
    fn automaton(&self) -> &'static Dfa {
        M::DFA
    }

    fn extend(&mut self, pattern: u16, matched: &M::Input, rest: &M::Input) -> Option<usize> {
        Lexicon::extend(self, pattern, matched, rest)
    }

    fn guard(&mut self, pattern: u16, span: Span) -> bool {
        Lexicon::guard(self, pattern, span)
    }

    fn skipped(&mut self, pattern: u16, span: Span) {
        Lexicon::skipped(self, pattern, span);
    }
}
