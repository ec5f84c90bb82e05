//! Under `recover`: which symbols have their values on the machine, and what to do when late code fails.
//!
//! When waiting code fails, the parser has read on, and cannot skip from the place of the failure. It need
//! not, since the input is sound. The failed symbol becomes a *hole*, which has no values, and no code runs
//! until a phrase around the hole is complete and has an `error` production to take its place:
//!
//! ```text
//! S -> Id "=" M E ";" | error ";"
//!
//! Id "=" M        M fails                Id "=" hole
//! E ";"           nothing runs           Id "=" hole hole hole
//! S               `Id "="` is dropped, and `S -> error ";"` gives the values of S
//! ```

use super::plan::{DeferringMachine, Move, Substitute};
use crate::api::span::Span;
use crate::values::index::{Reduction, Symbol, Terminal};
use crate::values::machine::{Fault, Outcome, gone};
use alloc::{boxed::Box, vec::Vec};

/// When a move is made on the machine.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Timing {
    /// As the parser makes it, so the parser recovers from a failure.
    Prompt,
    Late,
    /// Late, and the parser's stack has no entry for it.
    DeferredMarker,
}

struct Held {
    symbol: Symbol,
    /// How many entries of the parser's stack it stands for: none for a deferred marker, and any number for an
    /// inline symbol.
    entries: usize,
    /// Whether a deferred marker has made it. With `entries`, it is an inline symbol that this marker has ended.
    is_deferred: bool,
    /// The reduction that has made it. `None` for a token, and if its body held a deferred marker: making that
    /// reduction again would then not be the same move.
    made_by: Option<Reduction>,
    /// `None` for a symbol without tokens.
    start: Option<usize>,
}

impl Held {
    fn new(symbol: Symbol, start: Option<usize>) -> Self {
        Self { symbol, entries: 1, is_deferred: false, made_by: None, start }
    }

    fn is_deferred_marker(&self) -> bool {
        self.entries == 0
    }
}

pub(super) struct MarkedStack<M: DeferringMachine> {
    /// The stack of the marked grammar.
    stack: Vec<Held>,
    /// How many of its top entries have no values. Invariant: no entry with values lies above one without.
    holes: usize,
    /// How many of its top entries are markers of a symbol that recovery has popped. If the `error` that
    /// follows needs the same ones, they do not run again.
    leftovers: usize,
    /// How many of the parser's top entries belong to an inline symbol that is gone.
    orphans: usize,
    /// Whether the next reduction is the one that has made the inline symbol on top.
    is_repeating: bool,
    pub failures: Vec<Box<Fault<M::Error>>>,
}

impl<M: DeferringMachine> MarkedStack<M> {
    pub fn new() -> Self {
        Self { stack: Vec::new(), holes: 0, leftovers: 0, orphans: 0, is_repeating: false, failures: Vec::new() }
    }

    pub fn has_holes(&self) -> bool {
        self.holes > 0
    }

    /// Whether the machine has the values of the parser's entries, and no others.
    pub fn is_in_step(&self) -> bool {
        self.holes == 0 && self.leftovers == 0 && self.orphans == 0
    }

    /// If there are holes, hands the failure that made them to the parser, which then recovers as from any other.
    pub fn require_values(&mut self) -> Outcome<M::Error> {
        if self.is_in_step() { Ok(()) } else { Err(self.failures.pop().unwrap_or_else(gone)) }
    }

    /// Whether the parser can go on from its top entry, and no inline symbol has taken the `count` top ones. Ending
    /// such a symbol cannot be undone. So if a deferred marker has ended one on top, that must be the marker
    /// which is `due` again, and it then does not run twice.
    pub fn resume_within(&mut self, count: usize, due: Option<Reduction>) -> bool {
        let mut held = self.stack.iter().rev().filter(|held| !held.is_deferred_marker());
        let is_whole =
            self.orphans == 0 && held.by_ref().take(count).all(|held| held.entries == 1 && !held.is_deferred);
        let ended = held.next().filter(|held| held.is_deferred);
        let meaning = |marker: Reduction| (M::TABLE.written(marker), M::DEFERRAL.marked_lengths[marker.0 as usize]);
        self.is_repeating = is_whole
            && count == 0
            && ended.and_then(|held| held.made_by).is_some_and(|made_by| due.map(meaning) == Some(meaning(made_by)));
        is_whole && (ended.is_none() || self.is_repeating)
    }

    /// For each entry of the parser's stack from the top down, the deferred markers just below it.
    pub fn deferred_markers(&self) -> impl Iterator<Item = impl Iterator<Item = Symbol>> {
        self.stack
            .rsplit(|held| !held.is_deferred_marker())
            .skip(1)
            .map(|markers| markers.iter().map(|held| held.symbol))
    }

    pub fn shift(
        &mut self,
        machine: &mut M,
        terminal: Terminal,
        token: Option<M::Token>,
        span: Span,
        timing: Timing,
    ) -> Outcome<M::Error> {
        self.drop_leftovers(machine);
        if self.has_holes() {
            self.holes += 1;
        } else if let Err(fault) = machine.shift(terminal, token, span) {
            self.fail(fault, timing)?;
            self.holes = 1;
        }
        self.stack.push(Held::new(Symbol(terminal.0), Some(span.start)));
        Ok(())
    }

    pub fn reduce(&mut self, machine: &mut M, reduction: Reduction, last: Span, timing: Timing) -> Outcome<M::Error> {
        let (symbol, is_deferred) = (M::written_symbol(reduction), timing == Timing::DeferredMarker);
        let first_leftover = self.stack.len() - self.leftovers;
        if core::mem::take(&mut self.is_repeating) {
            let ended = &mut self.stack[first_leftover - 1];
            (ended.entries, ended.is_deferred) = (ended.entries + usize::from(!is_deferred), is_deferred);
            return Ok(());
        }
        if let Some(leftover) = self.stack.get_mut(first_leftover).filter(|held| held.symbol == symbol) {
            (leftover.entries, leftover.is_deferred) = (usize::from(!is_deferred), is_deferred);
            self.leftovers -= 1;
            return Ok(());
        }
        self.drop_leftovers(machine);
        debug_assert!(self.holes <= self.stack.len());
        let length = M::DEFERRAL.marked_lengths[reduction.0 as usize] as usize;
        let base = self.stack.len() - length;
        let (start, written) = (self.start_above(base), M::TABLE.written(reduction));
        // The entries that the parser keeps, where this is a marker that ends an inline symbol.
        let taken = self.stack[base..].iter().map(|held| held.entries).sum::<usize>() - M::TABLE.length(reduction);
        let made_by = self.stack[base..].iter().all(|held| !held.is_deferred).then_some(reduction);
        let head = || Held { symbol, entries: taken + usize::from(!is_deferred), is_deferred, made_by, start };
        if length < self.holes {
            self.holes = self.holes - length + 1;
        } else if self.has_holes() {
            self.substitute(machine, written, base, last);
        } else if let Err(fault) = machine.reduce(written, last) {
            self.stack.truncate(base);
            self.orphans = if timing == Timing::Prompt { taken } else { 0 };
            self.fail(fault, timing)?;
            self.stack.push(head());
            self.holes = 1;
            self.substitute(machine, written, base, last);
        }
        self.stack.truncate(base);
        self.stack.push(head());
        Ok(())
    }

    /// Drops the symbol of the parser's top entry.
    pub fn discard(&mut self, machine: &mut M) {
        self.is_repeating = false;
        if self.orphans == 0 {
            self.drop_leftovers(machine);
            self.orphans = self.stack.last().map_or(1, |held| held.entries);
            self.drop_to(machine, self.stack.len() - 1);
            self.leave_markers();
        }
        self.orphans -= 1;
    }

    fn fail(&mut self, fault: Box<Fault<M::Error>>, timing: Timing) -> Outcome<M::Error> {
        if timing == Timing::Prompt {
            self.leave_markers();
            return Err(fault);
        }
        self.failures.push(fault);
        Ok(())
    }

    fn start_above(&self, height: usize) -> Option<usize> {
        self.stack[height..].iter().find_map(|held| held.start)
    }

    fn leave_markers(&mut self) {
        while self.has_holes() && self.stack.pop_if(|held| held.is_deferred_marker()).is_some() {
            self.holes -= 1;
        }
        self.leftovers = self.stack.iter().rev().take_while(|held| held.is_deferred_marker()).count();
    }

    #[inline]
    fn drop_leftovers(&mut self, machine: &mut M) {
        if self.leftovers > 0 {
            self.drop_to(machine, self.stack.len() - self.leftovers);
            self.leftovers = 0;
        }
    }

    fn drop_to(&mut self, machine: &mut M, height: usize) {
        for held in self.stack.drain(height..).rev() {
            match self.holes.checked_sub(1) {
                Some(holes) => self.holes = holes,
                None => machine.discard(held.symbol),
            }
        }
    }

    /// Replaces the values of the entries above `base`, the body of `failed`, by those of its head. If no
    /// `error` production gives them, the head is a hole.
    #[cold]
    fn substitute(&mut self, machine: &mut M, failed: Reduction, base: usize, last: Span) {
        let intact = &self.stack[base..self.stack.len() - self.holes];
        let first_hole = self.stack[self.stack.len() - self.holes].symbol;
        let would_repeat = |&next: &Move| {
            let Move::Reduce(reduction) = next else { return false };
            let is_empty = M::DEFERRAL.marked_lengths[reduction.0 as usize] == 0;
            reduction == failed || (is_empty && M::head_symbol(reduction) == first_hole)
        };
        let fits = |substitute: &&Substitute| {
            substitute.kept.iter().eq(intact.iter().map(|held| &held.symbol).take(substitute.kept.len()))
                && !substitute.moves.iter().any(would_repeat)
        };
        let candidates = M::DEFERRAL.substitutes.get(M::TABLE.head(failed).0 as usize).copied().unwrap_or_default();
        if let Some(Substitute { kept, moves }) = candidates.iter().find(fits) {
            let has_run = |&(next, held): &(&Move, &Held)| match *next {
                Move::Reduce(marker) => M::head_symbol(marker) == held.symbol,
                _ => false,
            };
            let markers = moves.iter().zip(&intact[kept.len()..]).take_while(has_run).count();
            let height = base + kept.len() + markers;
            let lost = Span { start: self.start_above(height).unwrap_or(last.end), end: last.end };
            self.drop_to(machine, height);
            match self.make_moves(machine, &moves[markers..], lost) {
                Ok(()) => return,
                Err(fault) => self.failures.push(fault),
            }
        }
        self.drop_to(machine, base);
        self.holes = 1;
    }

    /// `error` covers what is `lost`, and the tokens after it are empty.
    fn make_moves(&mut self, machine: &mut M, moves: &[Move], lost: Span) -> Outcome<M::Error> {
        let mut last = Span::empty(lost.start);
        for &next in moves {
            let symbol = match next {
                Move::Shift(terminal) => {
                    last = if terminal == Terminal::ERROR { lost } else { Span::empty(lost.end) };
                    machine.shift(terminal, None, last)?;
                    Symbol(terminal.0)
                }
                Move::Reduce(reduction) => {
                    self.stack.truncate(self.stack.len() - M::DEFERRAL.marked_lengths[reduction.0 as usize] as usize);
                    machine.reduce(reduction, last)?;
                    M::head_symbol(reduction)
                }
            };
            self.stack.push(Held::new(symbol, None));
        }
        Ok(())
    }
}
