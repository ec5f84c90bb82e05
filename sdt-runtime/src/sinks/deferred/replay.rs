//! Makes the moves of the marked grammar on the machine, at once or from the queue.

use super::marked_stack::{MarkedStack, Timing};
use super::plan::{DeferringMachine, Move};
use super::queue::Queue;
use crate::api::span::Span;
use crate::parser::observer::{Event, Observer};
use crate::values::index::{Reduction, Terminal};
use crate::values::machine::{Outcome, ReduceCode, ShiftCode, reduce_code, shift_code};

pub(super) struct Replayer<M: DeferringMachine, O, const RECOVER: bool> {
    pub observer: O,
    /// The token that the machine has shifted last.
    last: Span,
    /// Kept only if `RECOVER`.
    pub marked: MarkedStack<M>,
}

impl<M: DeferringMachine, O: Observer<M>, const RECOVER: bool> Replayer<M, O, RECOVER> {
    pub fn new(observer: O) -> Self {
        Self { observer, last: Span::default(), marked: MarkedStack::new() }
    }

    #[inline(always)]
    pub fn shift(
        &mut self,
        machine: &mut M,
        terminal: Terminal,
        token: Option<M::Token>,
        span: Span,
        timing: Timing,
        code: impl ShiftCode<M>,
    ) -> Outcome<M::Error> {
        self.last = span;
        if RECOVER {
            return self.marked.shift(machine, terminal, token, span, timing);
        }
        code(machine, token, span)?;
        self.observer.observe(machine, Event::Shift(terminal, span));
        Ok(())
    }

    #[inline(always)]
    pub fn reduce(
        &mut self,
        machine: &mut M,
        reduction: Reduction,
        timing: Timing,
        code: impl ReduceCode<M>,
    ) -> Outcome<M::Error> {
        if RECOVER {
            return self.marked.reduce(machine, reduction, self.last, timing);
        }
        code(machine, self.last)?;
        self.observer.observe(machine, Event::Reduce(reduction));
        Ok(())
    }

    /// Runs the lowest `count` entries of the queue.
    #[inline(never)]
    pub fn replay(&mut self, machine: &mut M, queue: &mut Queue<M::Token>, count: usize) -> Outcome<M::Error> {
        self.observer.observe(machine, Event::Resume { entries: count });
        let moves = queue.moves_of(count);
        for waiting in &mut queue.moves[moves] {
            let mut next = waiting.markers;
            while let Some(link) = queue.links.get(next.0) {
                for &marker in link.markers {
                    self.reduce(machine, marker, Timing::DeferredMarker, reduce_code(M::TABLE.written(marker)))?;
                }
                next = link.next;
            }
            match waiting.made_by {
                Move::Reduce(reduction) => {
                    self.reduce(machine, reduction, Timing::Late, reduce_code(M::TABLE.written(reduction)))?
                }
                Move::Shift(terminal) => self.shift(
                    machine,
                    terminal,
                    waiting.token.take(),
                    waiting.span,
                    Timing::Late,
                    shift_code(terminal),
                )?,
            }
        }
        self.observer.observe(machine, Event::CaughtUp);
        queue.forget(count);
        Ok(())
    }
}
