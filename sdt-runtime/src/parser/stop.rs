//! Why a parse has stopped, and the error that says so.

use super::report::{self, Expectation, Opener};
use super::stack::{Full, Stack};
use super::trial::Outcome;
use crate::api::error::Error;
use crate::source::Source;
use crate::table::Table;
use crate::values::index::Terminal;
use crate::values::machine::{Fault, Machine};
use crate::values::names::Names;
use alloc::{boxed::Box, vec::Vec};

/// Why the loop ended before the input was accepted.
pub enum Stop<E> {
    Unexpected(Terminal),
    /// The same, with the error as it was worded before the stack moved on.
    Refused(Terminal, Error<E>),
    TooDeep,
    Fault(Box<Fault<E>>),
}

impl<E> From<Full> for Stop<E> {
    #[inline(always)]
    fn from(_: Full) -> Self {
        Self::TooDeep
    }
}

impl<E> Stop<E> {
    /// The token that does not fit, if that is the reason.
    pub(crate) fn unexpected(&self) -> Option<Terminal> {
        if let Self::Unexpected(found) | Self::Refused(found, _) = *self { Some(found) } else { None }
    }

    /// `allows` tells whether conditions let a viable token come next.
    #[cold]
    #[inline(never)]
    pub(crate) fn explain<M: Machine<Error = E>>(
        self,
        table: &Table,
        source: &mut impl Source<M>,
        mut stack: Stack<'_>,
        allows: &mut dyn FnMut(&Stack<'_>, Terminal) -> bool,
    ) -> Error<E> {
        match self {
            Self::Unexpected(found) => stack.at_checkpoint(|stack| {
                report::unexpected(source, found, &mut AtError { table, stack: stack.copy(), allows })
            }),
            Self::Refused(_, error) => error,
            Self::TooDeep => report::too_deep(source, stack.limit()),
            Self::Fault(fault) => report::fault(source, *fault),
        }
    }
}

struct AtError<'a> {
    table: &'a Table,
    stack: Stack<'a>,
    allows: &'a mut dyn FnMut(&Stack<'_>, Terminal) -> bool,
}

impl Expectation for AtError<'_> {
    fn is_viable(&mut self, terminal: Terminal) -> bool {
        self.stack.viable(self.table, terminal) && (self.allows)(&self.stack, terminal)
    }

    fn is_chained(&mut self, terminal: Terminal) -> bool {
        let mut trial = self.stack.trial();
        !self.table.chained.is_empty()
            && trial.feed(self.table, terminal) == Outcome::Rejected
            && self.table.chained.binary_search(&(trial.top.0, terminal.0)).is_ok()
    }

    fn opener(&mut self, terminal: Terminal) -> Option<Opener> {
        let landing = self.stack.landing(self.table, terminal)?;
        let depth = landing.height - self.table.distance_to_opener(landing.state)?;
        Some(Opener { depth, span: self.stack.opener(depth)? })
    }

    fn phrases(&mut self, names: &Names, terminal: Terminal) -> Vec<&'static str> {
        let passed = self.stack.trial().feed_noting_states(self.table, terminal);
        names.outermost(terminal, self.stack.states_since_token().chain(passed).map(|state| state.0))
    }
}
