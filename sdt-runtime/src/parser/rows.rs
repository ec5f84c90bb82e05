//! The driver's side of compiled rows: handing over to them and back, and what compiled code calls.

use super::driver::{Driver, LrMachine};
use super::sink::Sink;
use super::stack::{Memory, Stack};
use super::stop::Stop;
use crate::api::span::Span;
use crate::source::work;
use crate::source::{Lexicon, Source};
use crate::values::index::{Mode, State, Terminal};

/// The driver's plain fields.
struct Registers {
    top: State,
    height: usize,
    lookahead: Terminal,
    span: Span,
    last: Span,
}

impl<M: LrMachine, S: Source<M>, K: Sink<M>> Driver<'_, M, S, K> {
    /// Lets the rows move for as long as they can. No token may be in hand before; one may be after.
    #[inline(always)]
    pub(super) fn follow_rows(&mut self) -> Result<(), Stop<M::Error>> {
        if !self.source.allows_scanners() {
            return Ok(());
        }
        let Stack { top, height, .. } = self.stack;
        let mut registers =
            Registers { top, height, lookahead: self.lookahead, span: self.source.span(), last: self.last };
        let outcome = Self::rows(self.machine, self.source, self.sink, self.stack.memory, &mut registers);
        Registers {
            top: self.stack.top,
            height: self.stack.height,
            lookahead: self.lookahead,
            span: self.span,
            last: self.last,
        } = registers;
        self.source.seek(self.span);
        if outcome.is_ok() && self.lookahead == Terminal::SCANNED {
            self.source.seek(Span::empty(self.span.start));
            self.read_token::<false>();
        } else if M::GUARDS_VARY {
            self.is_guarded = self.lookahead != Terminal::UNDECIDED && self.source.guarded_from().is_some();
        }
        outcome
    }

    /// In a function of their own, the rows share no registers with the table's loop, and know
    /// that their arguments do not overlap.
    #[inline(never)]
    fn rows(
        machine: &mut M,
        source: &mut S,
        sink: &mut K,
        memory: &mut Memory,
        registers: &mut Registers,
    ) -> Result<(), Stop<M::Error>> {
        let Registers { top, height, span, last, .. } = *registers;
        let stack = Stack { top, height, memory };
        let mut driver = Driver {
            machine,
            source,
            sink,
            stack,
            lookahead: Terminal::UNDECIDED,
            is_guarded: false,
            span,
            last,
            last_mode: Mode::MAIN,
        };
        let outcome = M::advance(&mut driver);
        let Driver { stack: Stack { top, height, .. }, lookahead, span, .. } = driver;
        let last = if Self::KEEPS_LAST { driver.last } else { last };
        *registers = Registers { top, height, lookahead, span, last };
        outcome
    }

    #[inline(always)]
    pub fn machine(&self) -> &M {
        self.machine
    }

    #[inline(always)]
    pub fn state(&self) -> State {
        self.stack.top
    }

    /// The state below the top, or the top if it is the only one.
    #[inline(always)]
    pub fn below(&self) -> State {
        if self.stack.height == 0 { self.stack.top } else { self.stack.exposed() }
    }

    /// The state below the body that was just popped.
    #[inline(always)]
    pub fn exposed(&self) -> State {
        self.stack.exposed()
    }

    /// Whether the stack must grow for another entry. The rows leave that to the table, because a
    /// call would cost them the registers that it may overwrite.
    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.stack.is_full()
    }

    /// Whether a recovery point must stay, because the token in hand is wrong. If the rows have scanned it, `key` is
    /// their number for it, and `keys` are those for all terminals.
    #[inline(always)]
    pub fn keeps_recovery_point(&mut self, key: u32, keys: &[u32]) -> bool {
        if !self.checks_recovery_points() {
            false
        } else if self.lookahead == Terminal::SCANNED {
            // Tokens of several modes may share a key.
            !(0..).zip(keys).any(|(terminal, &own)| own == key && self.stack.viable(M::TABLE, Terminal(terminal)))
        } else {
            !self.stack.viable(M::TABLE, self.lookahead)
        }
    }

    /// Reads a token from the source. The rows have no move on `INVALID`, so they leave that to the table.
    #[inline(always)]
    pub fn next_token(&mut self) -> Terminal {
        let terminal = self.read();
        if self.is_guarded && self.needs_table(terminal) { Terminal::INVALID } else { terminal }
    }

    /// For a guarded token. Only the table asks the guard again after a reduction.
    #[inline(always)]
    fn needs_table(&self, terminal: Terminal) -> bool {
        M::GUARDS_VARY && !M::TABLE.shifts(self.stack.top, terminal)
    }

    /// With `lines`, the rows ask this before each token.
    #[inline(always)]
    pub fn allows_scanners(&self) -> bool {
        self.source.allows_scanners()
    }

    /// Where the next token is looked for.
    #[inline(always)]
    pub fn offset(&self) -> usize {
        self.span.end
    }

    /// Takes note of a token that the rows have scanned themselves, and passes on their number for
    /// it. [`Self::checkpoint`] must follow, unless the token is sure to be shifted and the grammar has
    /// no modes.
    #[inline(always)]
    pub fn scanned(&mut self, (key, span): (u32, Span)) -> u32 {
        work::count(span.end.saturating_sub(self.span.end));
        (self.lookahead, self.span) = (Terminal::SCANNED, span);
        key
    }
}

impl<M: LrMachine + Lexicon, S: Source<M>, K: Sink<M>> Driver<'_, M, S, K> {
    /// [`Lexicon::break_tie`] for the token that the rows have just scanned. `keys` are their numbers for the
    /// terminals.
    #[inline(always)]
    pub fn break_tie(&mut self, key: u32, keys: &[u32]) -> u32 {
        if key < Terminal::FIRST_TIE.0 {
            return key;
        }
        let mut stack = self.stack.copy();
        let terminal = self.machine.break_tie(
            Terminal(key),
            self.span,
            #[inline(always)]
            move |asked| stack.viable(M::TABLE, asked),
        );
        if M::has_guard(Terminal(key)) && self.needs_table(terminal) {
            return Terminal::UNDECIDED.0;
        }
        keys.get(terminal.0 as usize).copied().unwrap_or(terminal.0)
    }
}

/// Whether `members` has the bit for `value`, counted from `first`.
#[inline(always)]
pub fn is_among(value: u32, first: u32, members: u64) -> bool {
    members.checked_shr(value.wrapping_sub(first)).is_some_and(|bits| bits & 1 == 1)
}

/// Whether `input` is not empty. Asked this way, it also tells the optimiser that adding to an
/// offset cannot overflow, which saves a test for each token.
#[inline(always)]
pub fn has_bytes(input: &[u8]) -> bool {
    input.len().cast_signed() > 0
}
