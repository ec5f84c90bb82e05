//! Runs ahead of the parser, so that an error is known while the tokens before it can still be edited.

use super::branches::{Branch, Branches, Outcome};
use super::budget::Budget;
use crate::evaluators::lr::driver::LrMachine;
use crate::evaluators::lr::stack::Stack;
use crate::source::Editable;

/// How many tokens before an error can be edited.
const BACK_UP: usize = 8;
/// How many tokens are scouted at a time. The number doubles, since recovery from a failed action wastes them.
const SHORTEST_WAY: usize = 4 * BACK_UP;
pub(super) const LONGEST_WAY: usize = 2048;
pub(super) const STEPS_PER_TOKEN: usize = 256;
/// How many steps count as one byte read. A token that ends a long right-recursive list takes many.
const STEPS_AS_ONE_BYTE: usize = 4;

pub(super) enum Outlook {
    /// So many tokens fit, and no error is in sight.
    Clear(usize),
    /// So many tokens fit, and are too far before the error in sight to be edited.
    Approach(usize),
    /// Nothing is known of so many tokens.
    Unknown(usize),
    /// So many tokens fit, and the next does not.
    Error(usize),
}

pub(super) struct Scout {
    way: usize,
}

impl Scout {
    pub fn new() -> Self {
        Self { way: SHORTEST_WAY }
    }

    pub fn look<M: LrMachine, S: Editable<M>>(
        &mut self,
        machine: &mut M,
        source: &mut S,
        stack: &Stack<'_>,
        budget: &mut Budget,
    ) -> Outlook {
        if !(S::CAN_READ_EARLY && !M::GUIDE.has_guards && !M::GUIDE.lexing_varies) {
            return Outlook::Unknown(usize::MAX);
        } else if !budget.may_read() {
            return Outlook::Unknown(SHORTEST_WAY);
        }
        let (way, from, mut cost) = (self.way, source.offset(), 0);
        self.way = (2 * way).min(LONGEST_WAY);
        let branches = &mut Branches::<M>::new(stack.below(true), way * STEPS_PER_TOKEN);
        let trunk = branches.trunk(stack.top);
        let (outlook, reached) =
            source.explore(&mut cost, |source| (walk(machine, source, branches, trunk, way), source.reach()));
        budget.note_reading(from, reached, cost + (way * STEPS_PER_TOKEN - branches.fuel) / STEPS_AS_ONE_BYTE);
        outlook
    }
}

/// Reads up to `way` tokens from a source that is being explored.
pub(super) fn walk<M: LrMachine>(
    machine: &mut M,
    source: &mut impl Editable<M>,
    branches: &mut Branches<'_, M>,
    mut branch: Branch,
    way: usize,
) -> Outlook {
    for count in 0..way {
        let terminal = source.read(machine, Branches::<M>::mode(branch), |asked| branches.is_viable(branch, asked));
        match branches.feed(branch, terminal) {
            Outcome::Shifted(next) => branch = next,
            Outcome::Accepted => return Outlook::Clear(count + 1),
            Outcome::Rejected if branches.fuel == 0 => return Outlook::Unknown(count + 1),
            Outcome::Rejected if count <= BACK_UP => return Outlook::Error(count),
            Outcome::Rejected => return Outlook::Approach(count - BACK_UP),
        }
        source.take(terminal, source.span());
    }
    Outlook::Clear(way - BACK_UP)
}
