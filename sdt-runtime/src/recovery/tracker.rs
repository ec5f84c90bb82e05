//! Follows the parser's moves for what recovery needs to know of them.

use super::nesting::Nesting;
use crate::api::span::Span;
use crate::parser::LrMachine;
use crate::parser::sink::{Reduce, Shift, Sink};
use crate::values::index::{Reduction, State, Symbol, Terminal};
use crate::values::machine::{Outcome, ReduceCode, ShiftCode};
use alloc::vec::Vec;

/// For an entry without tokens.
const NO_START: usize = usize::MAX;

pub(crate) struct Tracker<'a, K> {
    sink: &'a mut K,
    /// By height, the offset at which each entry of the stack starts. Those above the top are stale.
    starts: Vec<usize>,
    /// The start of what has been lost since the last `error` was shifted.
    pub(super) lost: Option<usize>,
    /// Whether a token has been consumed since then.
    pub(super) has_advanced: bool,
    pub(super) nesting: Nesting,
}

impl<'a, K> Tracker<'a, K> {
    pub(super) fn new(sink: &'a mut K) -> Self {
        Self { sink, starts: Vec::new(), lost: None, has_advanced: true, nesting: Nesting::default() }
    }

    #[inline(always)]
    fn set_start(&mut self, height: usize, start: usize) {
        match self.starts.get_mut(height) {
            Some(entry) => *entry = start,
            None => self.grow(height, start),
        }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, height: usize, start: usize) {
        self.starts.resize(height + 1, start);
    }

    /// The entry at `height` is lost, by a failed move or by a pop.
    pub(super) fn lose(&mut self, height: usize) {
        self.lost = Some(self.starts[height]).filter(|&start| start != NO_START).or(self.lost);
    }
}

impl<M: LrMachine, K: Sink<M>> Sink<M> for Tracker<'_, K> {
    const RECOVERS: bool = true;
    const READS_STATES: bool = K::READS_STATES;

    #[inline(always)]
    fn skips_unit_reductions(&self, length: usize) -> bool {
        self.sink.skips_unit_reductions(length)
    }

    #[inline(always)]
    fn shift(&mut self, machine: &mut M, shift: Shift<'_, M::Token>, code: impl ShiftCode<M>) -> Outcome<M::Error> {
        let (height, start) = (shift.below.height, shift.span.start);
        self.set_start(height, start);
        self.has_advanced = shift.terminal != Terminal::ERROR;
        if !M::TABLE.mode_changes.is_empty() {
            self.nesting.pass(M::TABLE.mode_changes, shift.terminal, start);
        }
        self.sink.shift(machine, shift, code).inspect_err(|_| self.lose(height))
    }

    #[inline(always)]
    fn reduce(&mut self, machine: &mut M, reduce: Reduce<'_>, code: impl ReduceCode<M>) -> Outcome<M::Error> {
        let (height, length) = (reduce.below.height, reduce.length);
        if length == 0 {
            self.set_start(height, NO_START);
        } else if length > 1
            && M::TABLE.has_empty_bodies
            && let Some([first @ NO_START, others @ ..]) = self.starts.get_mut(height..)
        {
            *first = others.iter().take(length - 1).copied().find(|&start| start != NO_START).unwrap_or(NO_START);
        }
        self.sink.reduce(machine, reduce, code).inspect_err(|_| self.lose(height))
    }

    fn discard(&mut self, machine: &mut M, symbol: Symbol) {
        self.sink.discard(machine, symbol);
    }

    fn skip(&mut self, terminal: Terminal, span: Span) {
        self.sink.skip(terminal, span);
    }

    fn can_resume(&mut self, below: &[State], top: State) -> bool {
        self.sink.can_resume(below, top)
    }

    #[inline(always)]
    fn prepare_test(&mut self) -> Outcome<M::Error> {
        self.sink.prepare_test()
    }

    #[inline(always)]
    fn note_answer(&mut self, machine: &M, reduction: Reduction, answer: usize) {
        self.sink.note_answer(machine, reduction, answer);
    }

    fn is_caught_up(&self) -> bool {
        self.sink.is_caught_up()
    }
}
