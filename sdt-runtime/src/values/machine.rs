//! The typed half of a parser, which the expansion supplies.

use super::index::{Reduction, Symbol, Terminal};
use super::names::{Names, Vocabulary};
use crate::api::span::Span;
use alloc::{boxed::Box, string::String};
use core::ops::Range;

/// Why an action gave no values.
pub enum Fault<E> {
    Failed(E, Span),
    /// An attribute that it reads was moved away before error recovery came back to it.
    Gone,
}

/// Boxed, so that success fits a register.
pub type Outcome<E> = Result<(), Box<Fault<E>>>;

#[cold]
pub fn failed<E>(error: E, span: Span) -> Box<Fault<E>> {
    Box::new(Fault::Failed(error, span))
}

#[cold]
pub fn gone<E>() -> Box<Fault<E>> {
    Box::new(Fault::Gone)
}

/// A grammar's value stack, parameters and actions.
pub trait Machine {
    /// The user's token type, or `()` for text.
    type Token;
    type Error;

    /// The terminals, as errors name them.
    const NAMES: &'static [&'static str];

    /// What `#[name]` says, if any symbol has one.
    const WORDS: Option<&'static Names> = None;

    const VOCABULARY: Vocabulary = Vocabulary { terminals: Self::NAMES, words: Self::WORDS };

    /// Whether running code may change what a guard or an `extend` answers.
    const GUARDS_VARY: bool;
    /// In order, the reductions whose production shares a parameter with such a guard.
    const CHANGES_GUARDS: &'static [u32];

    /// Pushes the attributes of a token, or nothing on failure. `error` has no `token`.
    fn shift(&mut self, terminal: Terminal, token: Option<Self::Token>, span: Span) -> Outcome<Self::Error>;

    /// Replaces the attributes of a body by those of its head; on failure the body's are gone
    /// all the same. `last` is the token shifted last.
    fn reduce(&mut self, reduction: Reduction, last: Span) -> Outcome<Self::Error>;

    /// Drops the attributes of the symbol on top. Only grammars with `error` need it.
    fn discard(&mut self, _symbol: Symbol) {}

    fn describe(error: &Self::Error) -> Option<String>;

    /// The bytes that the error says it is about.
    fn locate(error: &mut Self::Error) -> Option<Range<usize>>;

    fn source(error: &Self::Error) -> Option<&(dyn core::error::Error + 'static)>;
}

/// Calls a closure that may give away what it captured.
#[inline(always)]
pub fn call_once<R>(closure: impl FnOnce() -> R) -> R {
    closure()
}

/// What [`Machine::shift`] does for one terminal. Compiled rows name that code directly, because
/// inlining the whole `match` at every move, only to fold it, takes quadratic time to build.
pub trait ShiftCode<M: Machine>: FnOnce(&mut M, Option<M::Token>, Span) -> Outcome<M::Error> {}

impl<M: Machine, F: FnOnce(&mut M, Option<M::Token>, Span) -> Outcome<M::Error>> ShiftCode<M> for F {}

/// What [`Machine::reduce`] does for one reduction.
pub trait ReduceCode<M: Machine>: FnOnce(&mut M, Span) -> Outcome<M::Error> {}

impl<M: Machine, F: FnOnce(&mut M, Span) -> Outcome<M::Error>> ReduceCode<M> for F {}

#[inline(always)]
pub(crate) fn shift_code<M: Machine>(terminal: Terminal) -> impl ShiftCode<M> {
    move |machine: &mut M, token, span| machine.shift(terminal, token, span)
}

#[inline(always)]
pub(crate) fn reduce_code<M: Machine>(reduction: Reduction) -> impl ReduceCode<M> {
    #[inline(always)]
    move |machine: &mut M, last| machine.reduce(reduction, last)
}

#[inline(always)]
pub fn push_nothing<M: Machine>(_: &mut M, _: Option<M::Token>, _: Span) -> Outcome<M::Error> {
    Ok(())
}

#[inline(always)]
pub fn change_nothing<M: Machine>(_: &mut M, _: Span) -> Outcome<M::Error> {
    Ok(())
}
