//! Decides, for each move of the parser, whether it runs now or waits.

use super::commitments::Commitments;
use super::marked_stack::Timing;
use super::plan::{DeferringMachine, GapAction, GapState, Move};
use super::queue::Queue;
use super::replay::Replayer;
use crate::api::error::Error;
use crate::api::span::Span;
use crate::parser::observer::{Event, Observer};
use crate::parser::report;
use crate::parser::sink::{Reduce, Shift, Sink};
use crate::policy::{Options, Policy, drive};
use crate::sinks::direct::run_lr;
use crate::source::Source;
use crate::values::index::{Reduction, State, Symbol, Terminal};
use crate::values::machine::{Fault, Outcome, ReduceCode, ShiftCode};
use alloc::vec::Vec;

struct Deferring<M: DeferringMachine, O, const RECOVER: bool> {
    replayer: Replayer<M, O, RECOVER>,
    queue: Queue<M::Token>,
    /// What the lowest waiting entries, one after another, tell about the gap below them.
    gap_states: Vec<GapState>,
    /// Kept only under `recover`.
    commitments: Commitments,
}

/// The default evaluator, for a grammar that defers code: leaves the entry point's attributes on the value
/// stack.
#[inline]
pub fn run_deferred<M: DeferringMachine, O: Observer<M>, S: Source<M>, P: Policy<M, S>>(
    machine: &mut M,
    source: S,
    observer: O,
    options: Options<'_, M::Error, P>,
) -> Result<(), Error<M::Error>> {
    if const { P::RECOVERS } {
        run::<M, O, S, P, true>(machine, source, observer, options)
    } else {
        run::<M, O, S, P, false>(machine, source, observer, options)
    }
}

#[inline]
fn run<M: DeferringMachine, O: Observer<M>, S: Source<M>, P: Policy<M, S>, const RECOVER: bool>(
    machine: &mut M,
    mut source: S,
    mut observer: O,
    mut options: Options<'_, M::Error, P>,
) -> Result<(), Error<M::Error>> {
    observer.observe(machine, Event::Start);
    let (replayer, queue) = (Replayer::<M, O, RECOVER>::new(observer), Queue::new());
    let mut sink = Deferring { replayer, queue, gap_states: Vec::new(), commitments: Commitments::default() };
    let parsed = drive(machine, &mut source, &mut sink, &mut options);
    let Deferring { mut replayer, mut queue, .. } = sink;
    let outcome = parsed.and_then(|()| {
        // Accepting the input settles the last gap: it holds no more markers.
        let waiting = queue.entries.len();
        replayer.replay(machine, &mut queue, waiting).map_err(|fault| report::fault(&mut source, *fault))
    });
    if !RECOVER || (replayer.marked.failures.is_empty() && !replayer.marked.has_holes()) {
        return outcome;
    }
    let (has_value, errors) = (!replayer.marked.has_holes(), options.errors);
    for fault in replayer.marked.failures {
        // A missing value is only a sequel of the error before it.
        if !matches!(*fault, Fault::Gone) || errors.is_empty() {
            errors.push(report::fault(&mut source, *fault));
        }
    }
    outcome.and_then(|()| errors.pop_if(|_| !has_value).map_or(Ok(()), Err))
}

/// For a grammar that defers nothing, but has inline symbols and `error`. The machine's stack then has other
/// entries than the parser's, which only recovery has to know.
#[inline]
pub fn run_inlined<M: DeferringMachine, O: Observer<M>, S: Source<M>, P: Policy<M, S>>(
    machine: &mut M,
    source: S,
    observer: O,
    options: Options<'_, M::Error, P>,
) -> Result<(), Error<M::Error>> {
    if const { P::RECOVERS } {
        run_deferred(machine, source, observer, options)
    } else {
        run_lr(machine, source, observer, options)
    }
}

impl<M: DeferringMachine, O: Observer<M>, const RECOVER: bool> Deferring<M, O, RECOVER> {
    /// Whether a new entry for `symbol` has nothing to wait for.
    #[inline(always)]
    fn is_clear(&self, below: &[State], symbol: Symbol) -> bool {
        self.queue.entries.is_empty()
            && below
                .last()
                .is_none_or(|&state| matches!(M::DEFERRAL.first_action(state, symbol), GapAction::Settled([])))
    }

    /// The top entry of the queue is new.
    #[inline(always)]
    fn review(&mut self, machine: &mut M, below: &[State]) -> Outcome<M::Error> {
        if self.queue.entries.len() > self.gap_states.len() + 1 {
            return Ok(());
        }
        self.settle(machine, below)
    }

    /// Runs the waiting entries up to the first gap that is not settled.
    #[inline(never)]
    fn settle(&mut self, machine: &mut M, below: &[State]) -> Outcome<M::Error> {
        let waiting = self.queue.entries.len();
        let (gap, mut settled) = (below.len() - waiting, 0);
        self.gap_states.truncate(waiting - 1);
        while let Some(entry) = self.queue.entries.get(settled + self.gap_states.len()) {
            let action = match self.gap_states.last() {
                None => M::DEFERRAL.first_action(below[gap + settled], entry.symbol),
                Some(&gap_state) => M::DEFERRAL.next_action(gap_state, entry.symbol),
            };
            match action {
                GapAction::Undecided(gap_state) if self.gap_states.len() < M::DEFERRAL.max_lookahead => {
                    self.gap_states.push(gap_state)
                }
                GapAction::Undecided(_) | GapAction::Open => break,
                GapAction::Settled(markers) => {
                    self.queue.settle(settled, markers);
                    self.gap_states.clear();
                    settled += 1;
                }
            }
        }
        if settled == 0 {
            return Ok(());
        }
        if RECOVER {
            self.commitments.add(gap, below.len());
        }
        self.replayer.replay(machine, &mut self.queue, settled)
    }
}

impl<M: DeferringMachine, O: Observer<M>, const RECOVER: bool> Sink<M> for Deferring<M, O, RECOVER> {
    const READS_STATES: bool = true;

    #[inline(always)]
    fn skips_unit_reductions(&self, length: usize) -> bool {
        // The symbol of a waiting entry may settle a gap. With none waiting, only an empty body can make one wait.
        !O::WATCHES && length > 0 && self.queue.entries.is_empty()
    }

    #[inline(always)]
    fn shift(&mut self, machine: &mut M, shift: Shift<'_, M::Token>, code: impl ShiftCode<M>) -> Outcome<M::Error> {
        let (below, Shift { terminal, token, span, .. }) = (shift.below.states, shift);
        let symbol = Symbol(terminal.0);
        if self.is_clear(below, symbol) {
            return self.replayer.shift(machine, terminal, token, span, Timing::Prompt, code);
        }
        self.queue.shift(symbol, Move::Shift(terminal), token, span);
        self.replayer.observer.observe(machine, Event::QueueShift(terminal, span));
        self.review(machine, below)
    }

    #[inline(always)]
    fn reduce(&mut self, machine: &mut M, reduce: Reduce<'_>, code: impl ReduceCode<M>) -> Outcome<M::Error> {
        let (below, Reduce { reduction, length, .. }) = (reduce.below.states, reduce);
        if RECOVER {
            self.commitments.lower(below.len());
        }
        let (symbol, gaps) = (M::head_symbol(reduction), M::DEFERRAL.gaps[reduction.0 as usize]);
        let waiting = self.queue.entries.len();
        let ends_with_marker = gaps.last().is_some_and(|gap| gap.position == length);
        if !ends_with_marker && if length == 0 { self.is_clear(below, symbol) } else { waiting == 0 } {
            return self.replayer.reduce(machine, reduction, Timing::Prompt, code);
        }
        let matters = O::WATCHES || RECOVER || !M::DEFERRAL.is_idle[reduction.0 as usize];
        self.queue.reduce(symbol, matters.then_some(reduction), length, gaps);
        self.replayer.observer.observe(machine, Event::QueueReduce { reduction, entries: length.min(waiting) });
        if length <= waiting {
            return self.review(machine, below);
        }
        // The production reaches over every gap that was unsettled.
        self.gap_states.clear();
        self.replayer.replay(machine, &mut self.queue, 1)
    }

    fn discard(&mut self, machine: &mut M, _: Symbol) {
        if self.queue.discard() {
            self.gap_states.truncate(self.queue.entries.len());
        } else {
            self.replayer.marked.discard(machine);
        }
    }

    fn skip(&mut self, _: Terminal, _: Span) {}

    fn can_resume(&mut self, below: &[State], top: State) -> bool {
        self.commitments.allow_error(&mut self.replayer.marked, below, top, self.queue.entries.len())
    }

    #[inline(always)]
    fn prepare_test(&mut self) -> Outcome<M::Error> {
        if RECOVER { self.replayer.marked.require_values() } else { Ok(()) }
    }

    #[inline(always)]
    fn note_answer(&mut self, machine: &M, reduction: Reduction, answer: usize) {
        self.replayer.observer.observe(machine, Event::Answer { reduction, answer });
    }

    fn is_caught_up(&self) -> bool {
        self.queue.entries.is_empty() && self.replayer.marked.is_in_step()
    }
}
