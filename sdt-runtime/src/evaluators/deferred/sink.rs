//! Decides, for each move of the parser, whether it runs now or waits.

use super::commitments::Commitments;
use super::ledger::Timing;
use super::plan::{Debt, DeferringMachine, Move, Verdict};
use super::queue::Queue;
use super::replay::Player;
use crate::api::error::Error;
use crate::evaluators::entry::{Options, run_lr};
use crate::evaluators::observer::{Event, Observer};
use crate::evaluators::policy::Policy;
use crate::evaluators::report;
use crate::evaluators::sink::{Below, Sink};
use crate::source::Source;
use crate::values::index::{Reduction, State, Symbol, Terminal};
use crate::values::machine::{Fault, Outcome, ReduceCode, ShiftCode};
use crate::values::span::Span;
use alloc::vec::Vec;

struct Deferring<M: DeferringMachine, O, const RECOVER: bool> {
    player: Player<M, O, RECOVER>,
    queue: Queue<M::Token>,
    /// What the lowest waiting entries, one after another, tell about the gap below them.
    debts: Vec<Debt>,
    /// Kept only under `recover`.
    commitments: Commitments,
}

/// The default evaluator, for a grammar that defers code: leaves the entry point's attributes on the value
/// stack.
#[inline]
pub fn run_deferred<M: DeferringMachine, O: Observer<M>, S: Source<M>, P: Policy<M, S>>(
    machine: &mut M,
    source: S,
    options: Options<'_, M::Error, O, P>,
) -> Result<(), Error<M::Error>> {
    if const { P::RECOVERS && M::TABLE.recovers } {
        run::<M, O, S, P, true>(machine, source, options)
    } else {
        run::<M, O, S, P, false>(machine, source, options)
    }
}

#[inline]
fn run<M: DeferringMachine, O: Observer<M>, S: Source<M>, P: Policy<M, S>, const RECOVER: bool>(
    machine: &mut M,
    mut source: S,
    options: Options<'_, M::Error, O, P>,
) -> Result<(), Error<M::Error>> {
    let Options { entry, max_depth, mut observer, errors, .. } = options;
    observer.observe(machine, Event::Start);
    let (player, queue) = (Player::<M, O, RECOVER>::new(observer), Queue::new());
    let mut sink = Deferring { player, queue, debts: Vec::new(), commitments: Commitments::default() };
    let parsed = Options::<_, O, P>::drive(entry, max_depth, errors, machine, &mut source, &mut sink);
    let Deferring { mut player, mut queue, .. } = sink;
    let outcome = parsed.and_then(|()| {
        // Accepting the input settles the last gap: it holds no more markers.
        let waiting = queue.entries.len();
        player.replay(machine, &mut queue, waiting).map_err(|fault| report::fault(&mut source, *fault))
    });
    if !RECOVER || player.ledger.failures.is_empty() {
        return outcome;
    }
    let has_value = !player.ledger.has_holes();
    for fault in player.ledger.failures {
        // A missing value is only a sequel of the error before it.
        if !matches!(*fault, Fault::Gone) || errors.is_empty() {
            errors.push(report::fault(&mut source, *fault));
        }
    }
    errors.sort_by_key(|error| error.0.reached);
    outcome.and_then(|()| errors.pop_if(|_| !has_value).map_or(Ok(()), Err))
}

/// For a grammar that defers nothing, but has inline symbols and `error`. The machine's stack then has other
/// entries than the parser's, which only recovery has to know.
#[inline]
pub fn run_inlined<M: DeferringMachine, O: Observer<M>, S: Source<M>, P: Policy<M, S>>(
    machine: &mut M,
    source: S,
    options: Options<'_, M::Error, O, P>,
) -> Result<(), Error<M::Error>> {
    if P::RECOVERS { run_deferred(machine, source, options) } else { run_lr(machine, source, options) }
}

impl<M: DeferringMachine, O: Observer<M>, const RECOVER: bool> Deferring<M, O, RECOVER> {
    /// Whether a new entry for `symbol` has nothing to wait for.
    #[inline(always)]
    fn is_clear(&self, below: Below<'_>, symbol: Symbol) -> bool {
        self.queue.entries.is_empty()
            && below
                .last()
                .is_none_or(|&state| matches!(M::DEFERRAL.first_verdict(state, symbol), Verdict::Settled([])))
    }

    /// The top entry of the queue is new.
    #[inline(always)]
    fn review(&mut self, machine: &mut M, below: Below<'_>) -> Outcome<M::Error> {
        if self.queue.entries.len() > self.debts.len() + 1 {
            return Ok(());
        }
        self.settle(machine, below)
    }

    /// Runs the waiting entries up to the first gap that is not settled.
    #[inline(never)]
    fn settle(&mut self, machine: &mut M, below: Below<'_>) -> Outcome<M::Error> {
        let waiting = self.queue.entries.len();
        let (gap, mut settled) = (below.len() - waiting, 0);
        self.debts.truncate(waiting - 1);
        while let Some(entry) = self.queue.entries.get(settled + self.debts.len()) {
            let verdict = match self.debts.last() {
                None => M::DEFERRAL.first_verdict(below[gap + settled], entry.symbol),
                Some(&debt) => M::DEFERRAL.next_verdict(debt, entry.symbol),
            };
            match verdict {
                Verdict::Undecided(debt) if self.debts.len() < M::DEFERRAL.max_witnesses => self.debts.push(debt),
                Verdict::Undecided(_) | Verdict::Open => break,
                Verdict::Settled(markers) => {
                    self.queue.settle(settled, markers);
                    self.debts.clear();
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
        self.player.replay(machine, &mut self.queue, settled)
    }
}

impl<M: DeferringMachine, O: Observer<M>, const RECOVER: bool> Sink<M> for Deferring<M, O, RECOVER> {
    const READS_STATES: bool = true;

    #[inline(always)]
    fn shift(
        &mut self,
        machine: &mut M,
        terminal: Terminal,
        token: Option<M::Token>,
        span: Span,
        below: Below<'_>,
        code: impl ShiftCode<M>,
    ) -> Outcome<M::Error> {
        let symbol = Symbol(terminal.0);
        if self.is_clear(below, symbol) {
            return self.player.shift(machine, terminal, token, span, Timing::Prompt, code);
        }
        self.queue.shift(symbol, Move::Shift(terminal), token, span);
        self.player.observer.observe(machine, Event::QueueShift(terminal, span));
        self.review(machine, below)
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        machine: &mut M,
        reduction: Reduction,
        length: usize,
        _: Span,
        below: Below<'_>,
        code: impl ReduceCode<M>,
    ) -> Outcome<M::Error> {
        if RECOVER {
            self.commitments.lower(below.len());
        }
        let (symbol, gaps) = (M::head_symbol(reduction), M::DEFERRAL.gaps[reduction.0 as usize]);
        let waiting = self.queue.entries.len();
        let ends_with_marker = gaps.last().is_some_and(|gap| gap.position == length);
        if !ends_with_marker && if length == 0 { self.is_clear(below, symbol) } else { waiting == 0 } {
            return self.player.reduce(machine, reduction, Timing::Prompt, code);
        }
        let matters = O::WATCHES || RECOVER || !M::DEFERRAL.is_idle[reduction.0 as usize];
        self.queue.reduce(symbol, matters.then_some(reduction), length, gaps);
        self.player.observer.observe(machine, Event::QueueReduce { reduction, entries: length.min(waiting) });
        if length <= waiting {
            return self.review(machine, below);
        }
        // The production reaches over every gap that was unsettled.
        self.debts.clear();
        self.player.replay(machine, &mut self.queue, 1)
    }

    fn discard(&mut self, machine: &mut M, _: Symbol) {
        if self.queue.discard() {
            self.debts.truncate(self.queue.entries.len());
        } else {
            self.player.ledger.discard(machine);
        }
    }

    fn can_resume(&mut self, below: Below<'_>, top: State) -> bool {
        self.commitments.allow_error(&mut self.player.ledger, below, top, self.queue.entries.len())
    }
}
