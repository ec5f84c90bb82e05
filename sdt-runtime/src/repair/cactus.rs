//! A cactus stack: many stacks of states that branch off the real one, and share what they have in common.

use super::guide::RepairMachine;
use crate::parser::trial::{Outcome, StateStack, try_token};
use crate::source::work;
use crate::table::Table;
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

/// What has come of feeding a token.
pub(super) enum Fed<T> {
    Shifted(T),
    Accepted,
    /// Also if the fuel has run out.
    Rejected,
}

pub(super) struct Cactus<'a, M> {
    real: &'a [State],
    links: Vec<Link>,
    /// The steps that are left. Each look at the table is one.
    pub fuel: usize,
    /// No branch has popped the real states below this height.
    pub untouched: usize,
    machine: PhantomData<M>,
}

impl<'a, M: RepairMachine> Cactus<'a, M> {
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
        // Invariant: a stack has only one form, in which it shares all that it can. `fingerprint` relies on that.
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
    pub fn feed(&mut self, branch: Branch, terminal: Terminal) -> Fed<Branch> {
        let (mut stack, mut next) = (OnBranch { cactus: self, branch }, terminal);
        if !stack.cactus.burn() {
            return Fed::Rejected;
        }
        loop {
            match try_token(M::TABLE, &mut stack, next, |stack, _| stack.cactus.burn()) {
                Outcome::Shifted if M::TABLE.ignores_lookahead(stack.branch.top) => next = Terminal::UNDECIDED,
                Outcome::Shifted => return Fed::Shifted(stack.branch),
                Outcome::Rejected if next == Terminal::UNDECIDED => return Fed::Shifted(stack.branch),
                Outcome::Accepted => return Fed::Accepted,
                Outcome::Rejected | Outcome::Stopped => return Fed::Rejected,
            }
        }
    }

    /// Takes the fuel for one step, if there is any.
    #[inline(always)]
    pub fn burn(&mut self) -> bool {
        work::count(1);
        self.fuel.checked_sub(1).map(|fuel| self.fuel = fuel).is_some()
    }

    pub fn is_viable(&mut self, branch: Branch, terminal: Terminal) -> bool {
        !matches!(self.feed(branch, terminal), Fed::Rejected)
    }
}

struct OnBranch<'a, 'real, M> {
    cactus: &'a mut Cactus<'real, M>,
    branch: Branch,
}

impl<M: RepairMachine> StateStack for OnBranch<'_, '_, M> {
    #[inline(always)]
    fn top(&self) -> State {
        self.branch.top
    }

    #[inline(always)]
    fn push(&mut self, state: State) {
        self.branch = self.cactus.push(self.branch, state);
    }

    #[inline(always)]
    fn reduce(&mut self, _: &Table, length: usize, head: Nonterminal) {
        self.branch = self.cactus.reduce(self.branch, length, head);
    }
}

impl<T> Fed<T> {
    pub fn shifted(self) -> Option<T> {
        if let Self::Shifted(next) = self { Some(next) } else { None }
    }
}
