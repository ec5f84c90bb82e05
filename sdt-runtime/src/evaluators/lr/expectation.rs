//! What the stack tells about the place of an error.

use super::ghost::Ghost;
use super::stack::Stack;
use super::table::Table;
use crate::evaluators::report::{Expectation, Opener};
use crate::values::index::Terminal;
use crate::values::names::Names;
use alloc::vec::Vec;

pub(super) struct AtError<'a> {
    pub table: &'a Table,
    pub stack: Stack<'a>,
}

impl Expectation for AtError<'_> {
    fn is_viable(&mut self, terminal: Terminal) -> bool {
        self.stack.viable(self.table, terminal)
    }

    fn opener(&mut self, terminal: Terminal) -> Option<Opener> {
        let landing = self.stack.landing(self.table, terminal)?;
        let depth = landing.height - self.table.distance_to_opener(landing.state)?;
        Some(Opener { depth, span: self.stack.opener(depth)? })
    }

    /// A phrase may start in any state that the parser is in between the last token and this one.
    fn phrases(&mut self, names: &Names, terminal: Terminal) -> Vec<&'static str> {
        let (below, top) = (self.stack.below(true), self.stack.top);
        let mut states: Vec<u32> = below.iter().skip(self.stack.solid_at_checkpoint()).map(|state| state.0).collect();
        Ghost::new(self.table, below, top).feed_watched(terminal, |state| states.push(state.0));
        names.outermost(terminal, states.into_iter())
    }
}
