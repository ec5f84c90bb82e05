//! The shift/reduce loop. It takes tokens from a [`Source`], keeps the states, and tells each move to a [`Sink`].

use super::foresight::{Foresight, TrialPlace};
use super::guards;
use super::sink::{Reduce, Shift, Sink};
use super::stack::{Full, Stack};
use super::stop::Stop;
use crate::api::error::Error;
use crate::api::span::Span;
use crate::source::Source;
use crate::table::{Action, Production, Table};
use crate::values::conditions::Context;
use crate::values::index::{Mode, Reduction, State, Terminal};
use crate::values::machine::{Fault, Machine, ReduceCode, ShiftCode, gone, reduce_code, shift_code};
use alloc::boxed::Box;

pub trait LrMachine: Machine + Sized {
    const TABLE: &'static Table;

    /// Whether `advance` is overridden.
    const ADVANCES: bool = false;
    /// Whether a reduction may look at the token shifted last.
    const READS_LAST: bool;

    /// Runs the code of the test whose reduction this is. A condition gives 1 or 0.
    #[inline(always)]
    fn ask(&mut self, _: Reduction, _: &impl Context) -> Result<usize, Box<Fault<Self::Error>>> {
        Err(gone())
    }

    /// Unless the grammar is large, the table's rows as code: it reads tokens and makes the same
    /// calls to the driver as the table would, until it needs the table for a move.
    #[inline(always)]
    fn advance<S: Source<Self>, K: Sink<Self>>(_: &mut Driver<'_, Self, S, K>) -> Result<(), Stop<Self::Error>> {
        Ok(())
    }
}

/// What a [step](Driver::step) leaves to its caller.
pub(crate) enum Next {
    /// It has reduced, and may have to again.
    Step,
    /// The move depends on a token, and none is in hand or may be read.
    Read,
    Shift(State),
    Accept,
    Reject,
}

pub struct Driver<'a, M, S, K> {
    pub(crate) machine: &'a mut M,
    pub(crate) source: &'a mut S,
    pub(crate) sink: &'a mut K,
    pub(crate) stack: Stack<'a>,
    /// The token in hand, which has been read and not shifted. Without one, `UNDECIDED`.
    pub(crate) lookahead: Terminal,
    /// Whether code may yet change what the token in hand is; see `guards`.
    pub(super) is_guarded: bool,
    /// The token read last.
    pub(crate) span: Span,
    /// The token shifted last.
    pub(crate) last: Span,
    /// The mode that it was read in. Only `repair` keeps this.
    pub(crate) last_mode: Mode,
}

impl<'a, M: LrMachine, S: Source<M>, K: Sink<M>> Driver<'a, M, S, K> {
    /// Whether the stack is asked about tokens before the parse has ended.
    const ASKED: bool = S::CONTEXTUAL || K::RECOVERS;
    /// Whether anything looks at the token shifted last.
    pub(super) const KEEPS_LAST: bool = M::READS_LAST || K::RECOVERS || M::TABLE.has_tests();

    #[inline(always)]
    pub(crate) fn new(machine: &'a mut M, source: &'a mut S, sink: &'a mut K, stack: Stack<'a>) -> Self {
        let span = source.span();
        Self {
            machine,
            source,
            sink,
            stack,
            lookahead: Terminal::UNDECIDED,
            is_guarded: false,
            span,
            last: Span::default(),
            last_mode: Mode::MAIN,
        }
    }

    /// Parses up to the first error.
    #[inline(always)]
    pub(crate) fn parse(mut self) -> Result<(), Error<M::Error>> {
        self.run().map_err(|stop| self.explain(stop))
    }

    #[inline(always)]
    pub(crate) fn explain(&mut self, stop: Stop<M::Error>) -> Error<M::Error> {
        let (true, &Stop::Unexpected(found)) = (const { M::TABLE.has_tests() }, &stop) else {
            return stop.explain(M::TABLE, self.source, self.stack.copy(), &mut |_, _| true);
        };
        let ask = &mut |reduction, place: &TrialPlace<'_>| self.machine.ask(reduction, place).ok();
        let mut foresight = Foresight::new(M::TABLE, ask, &self.stack, self.last, self.sink.is_caught_up(), found);
        stop.explain(M::TABLE, self.source, self.stack.copy(), &mut |stack, asked| foresight.allows(stack, asked))
    }

    /// Moves until the input is accepted or something stops it.
    #[inline(always)]
    pub(crate) fn run(&mut self) -> Result<(), Stop<M::Error>> {
        self.hold(Terminal::UNDECIDED);
        loop {
            if M::ADVANCES {
                self.follow_rows()?;
            }
            // Two copies of the step, so that neither has to ask whether a token is in hand.
            if !M::ADVANCES || self.lookahead == Terminal::UNDECIDED {
                // It is so already, but the optimiser cannot tell that across the loop.
                self.hold(Terminal::UNDECIDED);
                match self.step(false)? {
                    Next::Step => continue,
                    Next::Read => {
                        self.checkpoint();
                        self.read_token::<true>();
                    }
                    _ => return Err(Stop::Unexpected(self.lookahead)),
                }
            }
            let target = loop {
                match self.step(true)? {
                    Next::Step => {}
                    Next::Shift(target) => break target,
                    Next::Accept => return Ok(()),
                    Next::Reject if self.read_otherwise() => {}
                    Next::Reject | Next::Read => return Err(Stop::Unexpected(self.lookahead)),
                }
            };
            // Taken afresh, the span need not be kept through the reductions.
            self.span = self.source.span();
            self.shift(self.lookahead, target, shift_code(self.lookahead))?;
        }
    }

    /// Looks up the move for the top state and the token in hand, if it `has_token`, and makes it if it is a reduction.
    /// Reading and shifting are left to the caller, who knows whether the token comes from the input.
    ///
    /// Invariant: no token is asked for until it decides a move, because code can tell when one is read.
    #[inline(always)]
    fn step(&mut self, has_token: bool) -> Result<Next, Stop<M::Error>> {
        let production = if M::TABLE.ignores_lookahead(self.stack.top) {
            M::TABLE.usual_production(self.stack.top)
        } else {
            let action = match M::TABLE.forced_test(self.stack.top) {
                Some(test) => Action::Test(test),
                None if has_token => M::TABLE.choice(self.stack.top, self.deciding_terminal()),
                None => return Ok(Next::Read),
            };
            match self.after_tests(action)? {
                Action::Reduce(production) => production,
                Action::Shift(target) => return Ok(Next::Shift(target)),
                Action::Accept => return Ok(Next::Accept),
                Action::Reject | Action::Test(_) => return Ok(Next::Reject),
            }
        };
        if self.checks_recovery_points() && M::TABLE.pops_recovery_point(production) && !self.fits() {
            return Ok(Next::Reject);
        }
        self.reduce_by(production)?;
        if M::GUARDS_VARY && self.is_guarded {
            let found = guards::read_again(M::TABLE, self.machine, self.source, self.stack.copy(), self.lookahead);
            self.hold_read(found);
        }
        Ok(Next::Step)
    }

    #[inline(always)]
    fn deciding_terminal(&mut self) -> Terminal {
        if M::GUARDS_VARY && self.is_guarded {
            return guards::deciding_terminal(M::TABLE, self.source, self.stack.copy(), self.lookahead);
        }
        self.lookahead
    }

    /// Whether the token in hand would be shifted, after any number of reductions.
    #[inline(always)]
    pub(crate) fn fits(&mut self) -> bool {
        let terminal = self.deciding_terminal();
        self.stack.viable(M::TABLE, terminal)
    }

    /// Makes all the reductions that are due. Callers off the main path share this one copy of the actions' code.
    #[inline(never)]
    pub(crate) fn reduce_all(&mut self) -> Result<Next, Stop<M::Error>> {
        loop {
            match self.step(self.lookahead != Terminal::UNDECIDED)? {
                Next::Step => {}
                next => return Ok(next),
            }
        }
    }

    /// Whether the token in hand must be viable before a reduction pops a recovery point. Merged states may reduce on
    /// a token that is wrong, and recovery would then lose the whole phrase.
    #[inline(always)]
    pub(super) fn checks_recovery_points(&self) -> bool {
        K::RECOVERS && M::TABLE.recovers && self.lookahead != Terminal::UNDECIDED
    }

    /// Shifts the token read last. `code` is the terminal's part of [`Machine::shift`].
    #[inline(always)]
    pub fn shift(&mut self, terminal: Terminal, target: State, code: impl ShiftCode<M>) -> Result<(), Stop<M::Error>> {
        self.push_token(terminal)?;
        let token = self.source.take(terminal, self.span);
        self.finish_shift(terminal, token, target, code)
    }

    /// Shifts a token that the input does not have.
    pub(crate) fn insert(&mut self, terminal: Terminal, span: Span, target: State) -> Result<(), Stop<M::Error>> {
        self.span = span;
        self.push_token(terminal)?;
        self.finish_shift(terminal, None, target, shift_code(terminal))
    }

    #[inline(always)]
    fn push_token(&mut self, terminal: Terminal) -> Result<(), Full> {
        if !M::TABLE.closings.is_empty() && M::TABLE.is_opener(terminal) {
            self.stack.note_opener(self.span);
        }
        self.stack.push(Self::ASKED)
    }

    #[inline(always)]
    fn finish_shift(
        &mut self,
        terminal: Terminal,
        token: Option<M::Token>,
        target: State,
        code: impl ShiftCode<M>,
    ) -> Result<(), Stop<M::Error>> {
        if M::WORDS.is_some() {
            self.stack.note_token();
        }
        self.hold(Terminal::UNDECIDED);
        self.last = self.span;
        self.note_shift();
        let shift = Shift { terminal, token, span: self.last, below: self.stack.below_for_sink(K::READS_STATES) };
        if let Err(fault) = self.sink.shift(self.machine, shift, code) {
            self.stack.height -= 1;
            return Err(Stop::Fault(fault));
        }
        self.stack.top = target;
        Ok(())
    }

    #[inline(always)]
    fn reduce_by(&mut self, production: Production) -> Result<(), Stop<M::Error>> {
        let (reduction, length) = (production.reduction(), production.length());
        let next = if M::GUARDS_VARY && self.is_guarded { Terminal::UNDECIDED } else { self.lookahead };
        let next = self.sink.skips_unit_reductions(length).then_some(next);
        self.pop_body(length)?;
        let exposed = if length > 0 { self.stack.exposed() } else { self.stack.top };
        // The jump to the action is often mispredicted. What is looked up before it is not done over.
        self.enter(M::TABLE.target(production, exposed, next));
        self.finish_reduction(reduction, length, reduce_code(production.written()))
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
        self.pop_body(length)?;
        self.finish_reduction(reduction, length, code)
    }

    /// Leaves an entry for the head.
    #[inline(always)]
    fn pop_body(&mut self, length: usize) -> Result<(), Full> {
        debug_assert!(length <= self.stack.height, "a body lies wholly on the stack");
        if length > 0 {
            self.stack.height -= length - 1;
            return Ok(());
        }
        if M::WORDS.is_some() {
            self.stack.note_empty_body();
        }
        // No error can ask about the last checkpoint before the next token brings a new one.
        if self.lookahead == Terminal::UNDECIDED {
            self.stack.push(Self::ASKED)
        } else {
            self.stack.push_undoably(Self::ASKED)
        }
    }

    #[inline(always)]
    fn finish_reduction(
        &mut self,
        reduction: Reduction,
        length: usize,
        code: impl ReduceCode<M>,
    ) -> Result<(), Stop<M::Error>> {
        self.note_reduction(reduction, length);
        let last = if Self::KEEPS_LAST { self.last } else { Span::default() };
        let reduce = Reduce { reduction, length, last, below: self.stack.below_for_sink(K::READS_STATES) };
        if let Err(fault) = self.sink.reduce(self.machine, reduce, code) {
            // The body is gone, and there is no head.
            self.stack.pop(usize::from(K::RECOVERS));
            return Err(Stop::Fault(fault));
        }
        Ok(())
    }

    #[inline(always)]
    pub fn enter(&mut self, target: State) {
        self.stack.top = target;
    }
}
