//! Many stacks of states that branch off the real one, and share what they have in common.

use crate::evaluators::lr::driver::LrMachine;
use crate::evaluators::lr::table::Action;
use crate::source::work;
use crate::values::index::{Mode, Nonterminal, State, Terminal};
use alloc::vec::Vec;
use core::marker::PhantomData;

#[derive(Clone, Copy)]
struct LinkIndex(u32);

struct Link {
    state: State,
    below: Option<LinkIndex>,
    /// Of all the states from here down.
    fingerprint: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Branch {
    /// How many of the real states lie at its bottom.
    shared: usize,
    /// Its own states between those and the top.
    own: Option<LinkIndex>,
    pub top: State,
}

pub(super) enum Outcome<T> {
    Shifted(T),
    Accepted,
    /// Also if the fuel has run out.
    Rejected,
}

pub(super) struct Branches<'a, M> {
    real: &'a [State],
    links: Vec<Link>,
    /// The steps that are left. Each look at the table is one.
    pub fuel: usize,
    /// No branch has popped the real states below this height.
    pub untouched: usize,
    machine: PhantomData<M>,
}

impl<'a, M: LrMachine> Branches<'a, M> {
    /// `real` are the states below the top.
    pub fn new(real: &'a [State], fuel: usize) -> Self {
        Self { real, links: Vec::new(), fuel, untouched: real.len(), machine: PhantomData }
    }

    pub fn trunk(&self, top: State) -> Branch {
        Branch { shared: self.real.len(), own: None, top }
    }

    pub fn real_height(&self) -> usize {
        self.real.len()
    }

    /// Equal for equal stacks. If it is for others too, which is most unlikely, only an edit goes untried.
    pub fn fingerprint(&self, branch: Branch) -> u64 {
        let below = branch.own.map_or(!(branch.shared as u64), |link| self.links[link.0 as usize].fingerprint);
        let mixed = (below.rotate_left(32) ^ u64::from(branch.top.0)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        mixed ^ mixed >> 29
    }

    /// The mode in which it reads.
    pub fn mode(branch: Branch) -> Mode {
        M::TABLE.mode(branch.top)
    }

    #[inline(always)]
    fn push(&mut self, branch: Branch, top: State) -> Branch {
        // So that a stack has only one form.
        if branch.own.is_none() && self.real.get(branch.shared) == Some(&branch.top) {
            return Branch { shared: branch.shared + 1, own: None, top };
        }
        self.links.push(Link { state: branch.top, below: branch.own, fingerprint: self.fingerprint(branch) });
        Branch { shared: branch.shared, own: Some(LinkIndex(self.links.len() as u32 - 1)), top }
    }

    #[inline(always)]
    fn pop(&self, Branch { shared, own, .. }: Branch) -> Branch {
        match own.map(|link| &self.links[link.0 as usize]) {
            Some(link) => Branch { shared, own: link.below, top: link.state },
            None => Branch { shared: shared - 1, own: None, top: self.real[shared - 1] },
        }
    }

    /// Replaces the top `length` entries by one for `head`.
    #[inline(always)]
    pub fn reduce(&mut self, mut branch: Branch, length: usize, head: Nonterminal) -> Branch {
        if length == 0 {
            return self.push(branch, M::TABLE.goto(branch.top, head));
        }
        for _ in 1..length {
            branch = self.pop(branch);
        }
        let exposed = self.pop(branch);
        self.untouched = self.untouched.min(exposed.shared);
        Branch { top: M::TABLE.goto(exposed.top, head), ..branch }
    }

    /// Shifts `terminal`, and then makes the reductions that need no token.
    #[inline]
    pub fn feed(&mut self, mut branch: Branch, terminal: Terminal) -> Outcome<Branch> {
        let mut is_shifted = false;
        while !is_shifted || M::TABLE.ignores_lookahead(branch.top) {
            let Some(fuel) = self.fuel.checked_sub(1) else { return Outcome::Rejected };
            self.fuel = fuel;
            work::count(1);
            match M::TABLE.action(branch.top, terminal) {
                Action::Shift(target) => (branch, is_shifted) = (self.push(branch, target), true),
                Action::Reduce(by) => branch = self.reduce(branch, M::TABLE.length(by), M::TABLE.head(by)),
                Action::Accept => return Outcome::Accepted,
                Action::Reject => return Outcome::Rejected,
            }
        }
        Outcome::Shifted(branch)
    }

    pub fn is_viable(&mut self, branch: Branch, terminal: Terminal) -> bool {
        !matches!(self.feed(branch, terminal), Outcome::Rejected)
    }
}

impl<T> Outcome<T> {
    pub fn shifted(self) -> Option<T> {
        if let Self::Shifted(next) = self { Some(next) } else { None }
    }
}
