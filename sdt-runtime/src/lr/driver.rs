//! The shift/reduce loop.

use super::stack::{Full, Stack};
use super::table::{Action, Table};
use crate::error::Error;
use crate::index::{Nonterminal, Reduction, State, Terminal};
use crate::machine::{Fault, Machine};
use crate::report;
use crate::sink::Sink;
use crate::source::Source;
use crate::span::Span;
use alloc::boxed::Box;

/// A machine with an LR table. For a small grammar the expansion also overrides the two methods,
/// with the table's rows as `match` arms that make the same calls.
pub trait LrMachine: Machine + Sized {
    const TABLE: &'static Table;

    /// Makes the move of `state` on `lookahead`.
    #[inline(always)]
    fn step<S: Source<Self>, K: Sink<Self>>(
        driver: &mut Driver<'_, Self, S, K>,
        state: State,
        lookahead: Terminal,
    ) -> Result<Move, Stop<Self::Error>> {
        match Self::TABLE.action(state, lookahead) {
            Action::Shift(target) => driver.shift(lookahead, target).map(|()| Move::Shifted),
            Action::Reduce(reduction) => driver.reduce(reduction, None).map(|()| Move::Reduced),
            Action::Accept => Ok(Move::Accepted),
            Action::Reject => Ok(Move::Rejected),
        }
    }

    #[inline(always)]
    fn goto(state: State, head: Nonterminal) -> State {
        Self::TABLE.goto(state, head)
    }
}

pub enum Move {
    Shifted,
    Reduced,
    Accepted,
    Rejected,
}

/// Why the loop ended before the input was accepted.
pub enum Stop<E> {
    Unexpected(Terminal),
    TooDeep,
    Fault(Box<Fault<E>>),
}

impl<E> From<Full> for Stop<E> {
    #[inline(always)]
    fn from(_: Full) -> Self {
        Self::TooDeep
    }
}

pub struct Driver<'a, M, S, K> {
    pub(super) machine: &'a mut M,
    pub(super) source: S,
    pub(super) sink: K,
    pub(super) stack: Stack,
    /// The token shifted last.
    pub(super) last: Span,
}

// Unoptimised builds do not share the locals of inlined calls, and compiled rows make hundreds.
impl<'a, M: LrMachine, S: Source<M>, K: Sink<M>> Driver<'a, M, S, K> {
    /// Whether the stack is asked about tokens before the parse has ended.
    pub(super) const ASKED: bool = S::CONTEXTUAL || K::RECOVERS;

    #[inline]
    pub(crate) fn new(machine: &'a mut M, source: S, sink: K, start: State, max_depth: usize) -> Self {
        Self { machine, source, sink, stack: Stack::new(start, max_depth), last: Span::default() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shift(&mut self, terminal: Terminal, target: State) -> Result<(), Stop<M::Error>> {
        self.stack.push(Self::ASKED)?;
        self.last = self.source.span();
        if let Err(fault) = self.sink.shift(self.machine, terminal, self.source.take(), self.last) {
            self.stack.height -= 1;
            return Err(Stop::Fault(fault));
        }
        self.stack.top = target;
        Ok(())
    }

    /// `target` is the state to go to, if the caller can tell without looking at the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce(&mut self, reduction: Reduction, target: Option<State>) -> Result<(), Stop<M::Error>> {
        let length = M::TABLE.length(reduction);
        if length == 0 {
            self.stack.push_undoably(Self::ASKED)?;
        } else {
            self.stack.height -= length - 1;
        }
        if let Err(fault) = self.sink.reduce(self.machine, reduction, length, self.last) {
            if K::RECOVERS {
                self.stack.pop(1);
            }
            return Err(Stop::Fault(fault));
        }
        self.stack.top = match target {
            Some(target) => target,
            None => M::goto(self.stack.exposed(), M::TABLE.head(reduction)),
        };
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read(&mut self) -> Terminal {
        self.stack.mark(M::TABLE);
        if S::CONTEXTUAL {
            self.source.next(self.machine, |terminal| self.stack.viable(M::TABLE, terminal))
        } else {
            self.source.next(self.machine, |_| true)
        }
    }

    #[inline(always)]
    pub(super) fn run(&mut self) -> Result<(), Stop<M::Error>> {
        loop {
            // Where reading can be observed, it waits until the token decides something.
            let waits = S::OBSERVABLE && M::TABLE.ignores_lookahead(self.stack.top);
            let lookahead = if waits { Terminal::UNDECIDED } else { self.read() };
            loop {
                match M::step(self, self.stack.top, lookahead)? {
                    Move::Reduced if !waits => {}
                    Move::Reduced | Move::Shifted => break,
                    Move::Accepted => return Ok(()),
                    Move::Rejected => return Err(Stop::Unexpected(lookahead)),
                }
            }
        }
    }

    /// Parses up to the first error.
    #[inline(always)]
    pub(crate) fn parse(mut self) -> Result<(S, K), Error<M::Error>> {
        match self.run() {
            Ok(()) => Ok((self.source, self.sink)),
            // Moved, not borrowed: a driver whose address is taken cannot live in registers.
            Err(stop) => Err(Self::explain(&mut { self.source }, &mut { self.stack }, stop)),
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn explain(source: &mut S, stack: &mut Stack, stop: Stop<M::Error>) -> Error<M::Error> {
        match stop {
            Stop::Unexpected(found) => {
                stack.at_mark(|stack| report::unexpected(source, found, |terminal| stack.viable(M::TABLE, terminal)))
            }
            Stop::TooDeep => report::too_deep(source, stack.limit()),
            Stop::Fault(fault) => report::fault(source, *fault),
        }
    }
}
