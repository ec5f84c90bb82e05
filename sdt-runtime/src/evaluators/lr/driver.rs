//! The shift/reduce loop.

use super::expectation::AtError;
use super::stack::{Full, Memory, Stack};
use super::table::{Action, Table};
use crate::api::error::Error;
use crate::evaluators::report;
use crate::evaluators::sink::Sink;
use crate::source::Source;
use crate::values::index::{Reduction, State, Terminal};
use crate::values::machine::{Fault, Machine, ReduceCode, ShiftCode, reduce_code, shift_code};
use crate::values::span::Span;
use alloc::boxed::Box;

pub trait LrMachine: Machine + Sized {
    const TABLE: &'static Table;

    /// Whether `advance` is overridden.
    const ADVANCES: bool = false;
    /// Whether a reduction may look at the token shifted last.
    const READS_LAST: bool = true;

    /// Unless the grammar is large, the table's rows as code: it reads tokens and makes the same
    /// calls to the driver as the table would, until it needs the table for a move.
    #[inline(always)]
    fn advance<S: Source<Self>, K: Sink<Self>>(_: &mut Driver<'_, Self, S, K>) -> Result<(), Stop<Self::Error>> {
        Ok(())
    }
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
    pub(super) source: &'a mut S,
    pub(super) sink: &'a mut K,
    pub(super) stack: Stack<'a>,
    /// The token that has been read and not shifted, if any.
    pub(super) lookahead: Terminal,
    /// The token read last.
    pub(super) span: Span,
    /// The token shifted last.
    pub(super) last: Span,
}

impl<'a, M: LrMachine, S: Source<M>, K: Sink<M>> Driver<'a, M, S, K> {
    /// Whether the stack is asked about tokens before the parse has ended.
    pub(super) const ASKED: bool = S::CONTEXTUAL || K::RECOVERS;

    #[inline(always)]
    pub(crate) fn new(
        machine: &'a mut M,
        source: &'a mut S,
        sink: &'a mut K,
        start: State,
        memory: &'a mut Memory,
    ) -> Self {
        let (stack, span) = (Stack::new(start, memory), source.span());
        Self { machine, source, sink, stack, lookahead: Terminal::UNDECIDED, span, last: Span::default() }
    }

    /// `code` is the terminal's part of [`Machine::shift`].
    #[inline(always)]
    pub fn shift(&mut self, terminal: Terminal, target: State, code: impl ShiftCode<M>) -> Result<(), Stop<M::Error>> {
        self.stack.push(Self::ASKED)?;
        if M::WORDS.is_some() {
            self.stack.mark_solid();
        }
        (self.lookahead, self.last) = (Terminal::UNDECIDED, self.span);
        let below = self.stack.below(K::READS_STATES);
        if let Err(fault) =
            self.sink.shift(self.machine, terminal, self.source.take(terminal, self.last), self.last, below, code)
        {
            self.stack.height -= 1;
            return Err(Stop::Fault(fault));
        }
        self.stack.top = target;
        Ok(())
    }

    /// Pops a body of `length` symbols; [`Self::enter`] must follow. `code` is the reduction's
    /// part of [`Machine::reduce`].
    #[inline(always)]
    pub fn reduce(
        &mut self,
        reduction: Reduction,
        length: usize,
        code: impl ReduceCode<M>,
    ) -> Result<(), Stop<M::Error>> {
        if length > 0 {
            self.stack.height -= length - 1;
            if M::WORDS.is_some() {
                self.stack.lower_solid();
            }
        } else if self.lookahead == Terminal::UNDECIDED {
            // No error can ask about the last checkpoint before the next token brings a new one.
            self.stack.push(Self::ASKED)?;
        } else {
            self.stack.push_undoably(Self::ASKED)?;
        }
        let below = self.stack.below(K::READS_STATES);
        if let Err(fault) = self.sink.reduce(self.machine, reduction, length, self.last, below, code) {
            if K::RECOVERS {
                self.stack.pop(1);
            }
            return Err(Stop::Fault(fault));
        }
        Ok(())
    }

    #[inline(always)]
    pub fn enter(&mut self, target: State) {
        self.stack.top = target;
    }

    #[inline(always)]
    pub(super) fn reduce_by_table(&mut self, reduction: Reduction) -> Result<(), Stop<M::Error>> {
        self.reduce(reduction, M::TABLE.length(reduction), reduce_code(M::TABLE.written(reduction)))?;
        self.enter(M::TABLE.goto(self.stack.exposed(), M::TABLE.head(reduction)));
        Ok(())
    }

    #[inline(always)]
    pub fn read(&mut self) -> Terminal {
        self.checkpoint();
        self.read_token()
    }

    #[inline(always)]
    pub(super) fn read_token(&mut self) -> Terminal {
        let mode = M::TABLE.mode(self.stack.reader());
        let mut stack = self.stack.copy();
        self.lookahead = match S::CONTEXTUAL {
            true => self.source.next(self.machine, mode, move |terminal| stack.viable(M::TABLE, terminal)),
            false => self.source.next(self.machine, mode, |_| true),
        };
        self.span = self.source.span();
        self.lookahead
    }

    /// Remembers the stack, so that an error can tell what was expected of the token just read.
    #[inline(always)]
    pub fn checkpoint(&mut self) {
        self.stack.checkpoint(M::TABLE);
        if M::WORDS.is_some() {
            self.stack.keep_solid();
        }
    }

    #[inline(always)]
    pub(super) fn run(&mut self) -> Result<(), Stop<M::Error>> {
        self.lookahead = Terminal::UNDECIDED;
        loop {
            if M::ADVANCES {
                self.follow_rows()?;
            }
            loop {
                // Reading can be observed, so it waits until the token decides something.
                let is_forced = M::TABLE.ignores_lookahead(self.stack.top);
                if !is_forced && self.lookahead == Terminal::UNDECIDED {
                    self.read();
                }
                let lookahead = self.lookahead;
                match M::TABLE.action(self.stack.top, lookahead) {
                    Action::Shift(target) => break self.shift(lookahead, target, shift_code(lookahead))?,
                    Action::Reduce(reduction) => self.reduce_by_table(reduction)?,
                    Action::Accept => return Ok(()),
                    Action::Reject => return Err(Stop::Unexpected(lookahead)),
                }
                if M::ADVANCES && lookahead == Terminal::UNDECIDED {
                    break;
                }
            }
        }
    }

    /// Parses up to the first error.
    #[inline(always)]
    pub(crate) fn parse(mut self) -> Result<(), Error<M::Error>> {
        self.run().map_err(|stop| Self::explain(self.source, self.stack.copy(), stop))
    }

    #[cold]
    #[inline(never)]
    pub(super) fn explain(source: &mut S, mut stack: Stack<'_>, stop: Stop<M::Error>) -> Error<M::Error> {
        match stop {
            Stop::Unexpected(found) => stack.at_checkpoint(|stack| {
                report::unexpected(source, found, AtError { table: M::TABLE, stack: stack.copy() })
            }),
            Stop::TooDeep => report::too_deep(source, stack.limit()),
            Stop::Fault(fault) => report::fault(source, *fault),
        }
    }
}
