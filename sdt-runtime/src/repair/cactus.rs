//! A cactus stack: many stacks of states that branch off the real one, and share what they have in common.
//!
//! No condition can be asked here, so a branch goes on with every answer, and may be several stacks at once.

use super::guide::RepairMachine;
use super::weights::{MAX_STACKS, SPARE_LINKS};
use crate::parser::guesses::Guesses;
use crate::parser::trial::{Outcome, StateStack, try_token};
use crate::source::work;
use crate::table::{Production, Table, Test};
use crate::values::index::{Mode, Nonterminal, State, Terminal};
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::num::NonZeroU32;

#[derive(Clone, Copy)]
struct LinkIndex(u32);

/// Counted from 1.
#[derive(Clone, Copy)]
struct AlternativeIndex(NonZeroU32);

#[derive(Clone, Copy)]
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
    /// The next of the stacks that other answers would have led to.
    alternative: Option<AlternativeIndex>,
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
    alternatives: Vec<Branch>,
    /// Whether an answer has been guessed since this was last cleared.
    pub has_met_test: bool,
    /// The steps that are left. Each look at the table is one.
    pub fuel: usize,
    /// No branch has popped the real states below this height.
    pub untouched: usize,
    /// The state that the last token has led to.
    pub shifted: State,
    machine: PhantomData<M>,
}

impl<'a, M: RepairMachine> Cactus<'a, M> {
    /// `real` are the states below the top.
    pub fn new(real: &'a [State], fuel: usize) -> Self {
        Self {
            real,
            links: Vec::new(),
            alternatives: Vec::new(),
            has_met_test: false,
            fuel,
            untouched: real.len(),
            shifted: State(0),
            machine: PhantomData,
        }
    }

    pub fn trunk(&self, top: State) -> Branch {
        Branch { shared: self.real.len(), own: None, top, alternative: None }
    }

    pub fn real_height(&self) -> usize {
        self.real.len()
    }

    /// Equal for equal stacks. If it is for others too, which is most unlikely, only an edit goes untried.
    pub fn fingerprint(&self, branch: Branch) -> u64 {
        if !M::TABLE.has_tests() {
            return self.stack_fingerprint(branch);
        }
        self.stacks(branch).fold(0, |sum, stack| sum.wrapping_add(self.stack_fingerprint(stack)))
    }

    fn stacks(&self, branch: Branch) -> impl Iterator<Item = Branch> {
        core::iter::successors(Some(branch), |stack| Some(self.alternatives[stack.alternative?.0.get() as usize - 1]))
    }

    /// That of its first stack.
    fn stack_fingerprint(&self, branch: Branch) -> u64 {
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
            return Branch { shared: branch.shared + 1, own: None, top, alternative: None };
        }
        self.links.push(Link { state: branch.top, below: branch.own, fingerprint: self.stack_fingerprint(branch) });
        Branch { shared: branch.shared, own: Some(LinkIndex(self.links.len() as u32 - 1)), top, alternative: None }
    }

    #[inline(always)]
    fn pop(&self, Branch { shared, own, .. }: Branch) -> Branch {
        match own.map(|link| &self.links[link.0 as usize]) {
            Some(link) => Branch { shared, own: link.below, top: link.state, alternative: None },
            None => Branch { shared: shared - 1, own: None, top: self.real[shared - 1], alternative: None },
        }
    }

    /// Replaces the top `length` entries by one for `head`.
    #[inline(always)]
    pub fn reduce(&mut self, branch: Branch, length: usize, head: Nonterminal) -> Branch {
        let (first, exposed) = self.expose(branch, length);
        self.enter(first, length, M::TABLE.goto(exposed, head))
    }

    /// Pops all but the first of the top `length` entries, and gives the state below that.
    #[inline(always)]
    fn expose(&mut self, mut branch: Branch, length: usize) -> (Branch, State) {
        if length == 0 {
            return (branch, branch.top);
        }
        for _ in 1..length {
            branch = self.pop(branch);
        }
        let exposed = self.pop(branch);
        self.untouched = self.untouched.min(exposed.shared);
        (branch, exposed.top)
    }

    /// Follows [`Self::expose`].
    #[inline(always)]
    fn enter(&mut self, branch: Branch, length: usize, target: State) -> Branch {
        if length == 0 { self.push(branch, target) } else { Branch { top: target, ..branch } }
    }

    /// Shifts `terminal`, and then makes the reductions that need no token.
    #[inline]
    pub fn feed(&mut self, branch: Branch, terminal: Terminal) -> Fed<Branch> {
        if M::TABLE.has_tests() {
            return self.feed_with_every_answer(branch, terminal);
        }
        OnBranch { cactus: self, branch, next: terminal, guesses: Guesses::default() }.feed()
    }

    fn feed_with_every_answer(&mut self, branch: Branch, terminal: Terminal) -> Fed<Branch> {
        let mut fed: Vec<Branch> = Vec::new();
        for branch in Vec::from_iter(self.stacks(branch)) {
            let mut next = Some(Guesses::default());
            while let Some(guesses) = next.filter(|_| fed.len() < MAX_STACKS) {
                let mut stack = OnBranch { cactus: self, branch, next: terminal, guesses };
                let outcome = stack.feed();
                next = stack.guesses.next();
                let is_known = |new| fed.iter().any(|&it| self.stack_fingerprint(it) == self.stack_fingerprint(new));
                match outcome {
                    Fed::Shifted(new) if !is_known(new) => fed.push(Branch { alternative: None, ..new }),
                    Fed::Shifted(_) | Fed::Rejected => {}
                    Fed::Accepted => return Fed::Accepted,
                }
            }
        }
        let chain = fed.into_iter().rev().reduce(|later, stack| {
            self.alternatives.push(later);
            Branch { alternative: NonZeroU32::new(self.alternatives.len() as u32).map(AlternativeIndex), ..stack }
        });
        chain.map_or(Fed::Rejected, Fed::Shifted)
    }

    /// Drops the links from the `first` on that `branch` does not need, once there are many. No other branch may have
    /// them. So a long parse takes memory only for its depth.
    #[inline(always)]
    pub fn prune(&mut self, branch: &mut Branch, first: usize, limit: &mut usize) {
        if self.links.len() > *limit {
            self.compact(branch, first);
            *limit = 2 * self.links.len() + SPARE_LINKS;
        }
    }

    #[cold]
    fn compact(&mut self, branch: &mut Branch, first: usize) {
        let mut kept = Vec::new();
        while let Some(link) = branch.own.filter(|link| link.0 as usize >= first) {
            kept.push(self.links[link.0 as usize]);
            branch.own = self.links[link.0 as usize].below;
        }
        self.links.truncate(first);
        for link in kept.into_iter().rev() {
            self.links.push(Link { below: branch.own, ..link });
            branch.own = Some(LinkIndex(self.links.len() as u32 - 1));
        }
    }

    pub fn is_single(&self, branch: Branch) -> bool {
        branch.alternative.is_none()
    }

    pub fn link_count(&self) -> usize {
        self.links.len()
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
    /// The token in hand.
    next: Terminal,
    guesses: Guesses,
}

impl<M: RepairMachine> OnBranch<'_, '_, M> {
    #[inline(always)]
    fn feed(&mut self) -> Fed<Branch> {
        if !self.cactus.burn() {
            return Fed::Rejected;
        }
        loop {
            match try_token(M::TABLE, self, self.next, |stack, _| stack.cactus.burn()) {
                Outcome::Shifted if M::TABLE.needs_no_token(self.branch.top) => self.next = Terminal::UNDECIDED,
                Outcome::Shifted => return Fed::Shifted(self.branch),
                Outcome::Rejected if self.next == Terminal::UNDECIDED => return Fed::Shifted(self.branch),
                Outcome::Accepted => return Fed::Accepted,
                Outcome::Rejected | Outcome::Stopped => return Fed::Rejected,
            }
        }
    }
}

impl<M: RepairMachine> StateStack for OnBranch<'_, '_, M> {
    #[inline(always)]
    fn top(&self) -> State {
        self.branch.top
    }

    #[inline(always)]
    fn push(&mut self, state: State) {
        self.cactus.shifted = state;
        self.branch = self.cactus.push(self.branch, state);
    }

    #[inline(always)]
    fn reduce(&mut self, table: &Table, production: Production) {
        let (first, exposed) = self.cactus.expose(self.branch, production.length());
        self.branch = self.cactus.enter(first, production.length(), table.target(production, exposed, Some(self.next)));
    }

    fn passes(&mut self, _: &Table, test: &Test) -> bool {
        self.cactus.has_met_test = true;
        self.guesses.guess(test)
    }
}

impl<T> Fed<T> {
    pub fn shifted(self) -> Option<T> {
        if let Self::Shifted(next) = self { Some(next) } else { None }
    }
}
