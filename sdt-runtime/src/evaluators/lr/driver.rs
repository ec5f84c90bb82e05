//! The shift/reduce loop.

use super::expectation::AtError;
use super::repair::Guide;
use super::stack::{Full, Memory, Stack};
use super::table::{Action, Step, Table};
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
    const GUIDE: &'static Guide;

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
        let span = self.span;
        self.shift_with(
            terminal,
            target,
            #[inline(always)]
            |source| source.take(terminal, span),
            code,
        )
    }

    #[inline(always)]
    pub(super) fn shift_with(
        &mut self,
        terminal: Terminal,
        target: State,
        take: impl FnOnce(&mut S) -> Option<M::Token>,
        code: impl ShiftCode<M>,
    ) -> Result<(), Stop<M::Error>> {
        self.stack.push(Self::ASKED)?;
        if M::WORDS.is_some() {
            self.stack.mark_solid();
        }
        if M::TABLE.is_opener.get(terminal.0 as usize) == Some(&true) {
            self.stack.note_opener(self.span);
        }
        if K::NEEDS_STARTS {
            self.stack.note_start(Some(self.span.start));
        }
        (self.lookahead, self.last) = (Terminal::UNDECIDED, self.span);
        let below = self.stack.below(K::READS_STATES);
        if let Err(fault) = self.sink.shift(self.machine, terminal, take(self.source), self.last, below, code) {
            self.sink.note_loss(Some(self.last.start));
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
        if K::NEEDS_STARTS && length == 0 {
            self.stack.note_start(None);
        } else if K::NEEDS_STARTS && length > 1 && M::TABLE.has_empty_bodies {
            self.stack.merge_starts(length);
        }
        let below = self.stack.below(K::READS_STATES);
        if let Err(fault) = self.sink.reduce(self.machine, reduction, length, self.last, below, code) {
            if K::RECOVERS {
                self.sink.note_loss(self.stack.start());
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

    /// `next` is the token in hand, or `UNDECIDED`.
    #[inline(always)]
    pub(super) fn reduce_by_table(&mut self, reduction: Reduction, next: Terminal) -> Result<(), Stop<M::Error>> {
        self.take_step(M::TABLE.step(reduction), next)
    }

    #[inline(always)]
    fn take_step(&mut self, step: Step, next: Terminal) -> Result<(), Stop<M::Error>> {
        let (reduction, length) = (step.reduction(), step.length());
        // The jump to the action is often mispredicted. What is looked up before it is not done over.
        let target = M::TABLE.target(step, || self.stack.exposed_by(length), K::ALLOWS_LEAPS.then_some(next));
        self.reduce(reduction, length, reduce_code(M::TABLE.written(reduction)))?;
        self.enter(target);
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

    /// Whether the token in hand must be viable before a reduction pops a recovery point. Merged states may reduce on
    /// a token that is wrong, and recovery would then lose the whole phrase.
    #[inline(always)]
    pub(super) fn guards_recovery_points(&self) -> bool {
        K::RECOVERS && M::TABLE.recovers && self.lookahead != Terminal::UNDECIDED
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
                let action = if M::TABLE.ignores_lookahead(self.stack.top) {
                    Action::Reduce(M::TABLE.usual_step(self.stack.top))
                } else {
                    let terminal = if self.lookahead == Terminal::UNDECIDED { self.read() } else { self.lookahead };
                    M::TABLE.choice(self.stack.top, terminal)
                };
                let lookahead = self.lookahead;
                match action {
                    Action::Shift(target) => break self.shift(lookahead, target, shift_code(lookahead))?,
                    Action::Reduce(step)
                        if self.guards_recovery_points()
                            && step.pops_recovery_point()
                            && !self.stack.viable(M::TABLE, lookahead) =>
                    {
                        return Err(Stop::Unexpected(lookahead));
                    }
                    Action::Reduce(step) => self.take_step(step, lookahead)?,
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
