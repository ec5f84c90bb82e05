//! How the driver comes by the token in hand.

use super::driver::{Driver, LrMachine};
use super::guards;
use super::sink::Sink;
use crate::source::Source;
use crate::values::index::Terminal;

impl<M: LrMachine, S: Source<M>, K: Sink<M>> Driver<'_, M, S, K> {
    #[inline(always)]
    pub(crate) fn read(&mut self) -> Terminal {
        self.checkpoint();
        self.read_token::<false>()
    }

    /// Puts a token in hand that is not from the input, or with `UNDECIDED` none.
    #[inline(always)]
    pub(crate) fn hold(&mut self, terminal: Terminal) {
        (self.lookahead, self.is_guarded) = (terminal, false);
    }

    /// Remembers the stack, so that an error can tell what was expected of the token just read.
    #[inline(always)]
    pub fn checkpoint(&mut self) {
        self.stack.checkpoint(M::TABLE, M::WORDS.is_some());
    }

    /// `IN_LOOP` says that this is the table's own loop, which reads every token unless rows are compiled.
    #[inline(always)]
    pub(super) fn read_token<const IN_LOOP: bool>(&mut self) -> Terminal {
        let (mode, mut stack) = (M::TABLE.mode(self.stack.reader()), self.stack.copy());
        if (M::GUARDS_VARY || M::TABLE.has_tests()) && S::CONTEXTUAL {
            stack.memory.ruled_out.clear();
        }
        let viable = move |asked| guards::can_be::<M>(M::TABLE, &mut stack, asked);
        let found = if const { !S::CONTEXTUAL } {
            self.source.next(self.machine, mode, |_| true)
        } else if const { IN_LOOP && !M::ADVANCES && !cfg!(debug_assertions) } {
            self.source.next_inlined(self.machine, mode, viable)
        } else {
            self.source.next(self.machine, mode, viable)
        };
        self.hold_read(found);
        found
    }

    /// Puts the token in hand that the source has just given.
    #[inline(always)]
    pub(super) fn hold_read(&mut self, found: Terminal) {
        (self.lookahead, self.span) = (found, self.source.span());
        self.is_guarded = M::GUARDS_VARY && self.source.guarded_from().is_some();
    }
}
