//! The LR table, as the macro encodes it.

use super::conditions::{Test, TestIndex, Tests};
use super::packed::{Exceptions, Grid, Numbers};
use crate::values::index::{Mode, Nonterminal, Reduction, State, Symbol, Terminal};
use core::hint::select_unpredictable;

pub struct Table {
    pub terminal_count: u32,
    /// By row and terminal: 0 rejects, 2 accepts and 4 makes the usual reduction. `2 * (r + 3)` makes the reduction
    /// `r`, and `2 * s + 1` shifts to the state `s`. The tests are numbered after the last reduction. A state whose test
    /// needs no token has it in every cell.
    pub actions: Grid,
    /// By state.
    pub action_rows: Numbers,
    /// The `Production` of each state's commonest reduction. Cells refer to it instead of naming it, so that more rows
    /// are equal.
    pub usual_productions: &'static [[u8; 8]],
    /// By reduction.
    pub productions: &'static [[u8; 8]],
    /// By nonterminal and state.
    pub gotos: Exceptions,
    pub unit_chains: Option<UnitChains>,
    /// By reduction.
    pub heads: Numbers,
    /// The symbol that leads into each state.
    pub symbols: Numbers,
    /// By reduction, the one of the written grammar that the machine makes for it. Empty if no symbol is inline.
    pub written: Numbers,
    /// By reduction, the inline symbols that are written out in it. Empty unless a tree is built.
    pub inline_ends: &'static [&'static [InlineEnd]],
    /// By reduction, whether a tree can do without its node. Empty unless a tree is built.
    pub needs_no_node: &'static [bool],
    /// The mode that each state reads in. Empty for a grammar without modes.
    pub modes: Numbers,
    /// By terminal. Empty unless the grammar has modes and uses `error`.
    pub mode_changes: &'static [ModeChange],
    /// By terminal: whether it can open a pair of literals.
    pub is_opener: &'static [bool],
    /// In order, each state that the closer of a pair leads to, and how many entries lower the opener lies.
    pub closings: &'static [(u32, u32)],
    /// In order, each state and terminal that `nonassoc` has left without a move.
    pub chained: &'static [(u32, u32)],
    /// Whether the grammar uses `error`.
    pub recovers: bool,
    pub has_empty_bodies: bool,
    /// `None` for a grammar without conditions and counts.
    pub tests: Option<Tests>,
}

/// Skips unit reductions: those that only rename a symbol, and leave its attributes where they are.
///
/// A grammar with a nonterminal for each level of precedence makes one of those for each level and each operand. In
/// `f(x)`, the `x` is a `Primary`, which before `)` becomes a `Product`, a `Sum` and at last an `Argument`.
pub struct UnitChains {
    /// By a nonterminal and the state below it: a row of `ends`.
    pub chains: Exceptions,
    /// By that row and the token in hand, with a last column for none: one more than the nonterminal that the chain
    /// ends in, or else 0.
    pub ends: Grid,
}

/// What a terminal does to the mode.
pub struct ModeChange {
    /// The one that it is read in.
    pub own: Mode,
    /// The one that follows it, unless that depends on where it stands.
    pub next: Option<Mode>,
    /// The terminal that always closes it, if that one can change the mode.
    pub closer: Option<Terminal>,
}

/// After so many symbols of a body, this production of an inline symbol ends.
pub struct InlineEnd(pub usize, pub Reduction);

#[derive(Clone, Copy)]
pub(crate) enum Action {
    Shift(State),
    Reduce(Production),
    Test(TestIndex),
    Accept,
    Reject,
}

/// All that making a reduction needs. A parser on a large table mostly waits for one load after another, and this
/// takes one.
///
/// From the lowest bit: four flags, the length in 16 bits, the reduction in 22, and in 22 the state that always follows
/// it, or else its head.
#[derive(Clone, Copy)]
pub(crate) struct Production(u64);

impl Production {
    /// For the usual production of a state: whether that is its only move.
    #[inline(always)]
    pub fn is_forced(self) -> bool {
        self.0 & 1 != 0
    }

    #[inline(always)]
    fn has_one_target(self) -> bool {
        self.0 & 2 != 0
    }

    #[inline(always)]
    fn starts_chain(self) -> bool {
        self.0 & 4 != 0
    }

    /// Whether `error` could come next after some part of the body, or in place of an empty body.
    #[inline(always)]
    pub fn pops_recovery_point(self) -> bool {
        self.0 & 8 != 0
    }

    #[inline(always)]
    pub fn length(self) -> usize {
        (self.0 >> 4) as usize & 0xFFFF
    }

    #[inline(always)]
    pub fn reduction(self) -> Reduction {
        Reduction((self.0 >> 20) as u32 & 0x3F_FFFF)
    }

    #[inline(always)]
    fn target_or_head(self) -> u32 {
        (self.0 >> 42) as u32
    }
}

impl Table {
    /// Whether `state` reduces whatever comes next.
    #[inline(always)]
    pub(crate) fn ignores_lookahead(&self, state: State) -> bool {
        self.usual_production(state).is_forced()
    }

    #[inline(always)]
    pub(crate) fn usual_production(&self, state: State) -> Production {
        Production(u64::from_le_bytes(self.usual_productions[state.0 as usize]))
    }

    #[inline(always)]
    pub(crate) fn production(&self, reduction: Reduction) -> Production {
        Production(u64::from_le_bytes(self.productions[reduction.0 as usize]))
    }

    /// What is no terminal of the grammar, such as `UNDECIDED`, gets only the moves that need no token.
    #[inline(always)]
    pub(crate) fn action(&self, state: State, terminal: Terminal) -> Action {
        if self.ignores_lookahead(state) {
            Action::Reduce(self.usual_production(state))
        } else if terminal.0 >= self.terminal_count {
            self.forced_test(state).map_or(Action::Reject, Action::Test)
        } else {
            self.choice(state, terminal)
        }
    }

    /// The action of a state that does not ignore the token.
    #[inline(always)]
    pub(crate) fn choice(&self, state: State, terminal: Terminal) -> Action {
        debug_assert!(terminal.0 < self.terminal_count, "a source gives only terminals of the grammar");
        self.decode(state, self.actions.get(self.action_rows.at(state.0), terminal.0))
    }

    #[inline(always)]
    fn decode(&self, state: State, cell: u32) -> Action {
        if cell & 1 == 1 {
            Action::Shift(State(cell >> 1))
        } else if cell == 4 {
            Action::Reduce(self.usual_production(state))
        } else if cell > 4 {
            let number = (cell >> 1) - 3;
            match self.productions.get(number as usize) {
                Some(&bytes) => Action::Reduce(Production(u64::from_le_bytes(bytes))),
                None => Action::Test(TestIndex(number - self.productions.len() as u32)),
            }
        } else if cell == 2 {
            Action::Accept
        } else {
            Action::Reject
        }
    }

    #[inline(always)]
    pub(crate) const fn has_tests(&self) -> bool {
        self.tests.is_some()
    }

    #[inline(always)]
    pub(crate) fn test(&self, index: TestIndex) -> &'static Test {
        &self.tests.as_ref().map_or(&[][..], |it| it.tests)[index.0 as usize]
    }

    /// The test that `state` makes without a token. No other state has a move on `INVALID`.
    #[inline(always)]
    pub(crate) fn forced_test(&self, state: State) -> Option<TestIndex> {
        self.tests.as_ref()?.next_element?;
        if let Action::Test(index) = self.choice(state, Terminal::INVALID) { Some(index) } else { None }
    }

    /// The move of `state` once `test` has been made.
    #[inline(always)]
    pub(crate) fn after(&self, state: State, test: &Test, is_passed: bool) -> Action {
        if is_passed { Action::Reduce(self.production(test.reduction)) } else { self.decode(state, test.otherwise) }
    }

    /// Whether a marker or a test leads into `state`. Only a table with tests knows.
    pub(crate) fn is_after_marker(&self, state: State) -> bool {
        self.tests.as_ref().is_some_and(|tests| self.symbol(state).0 >= tests.first_marker.0)
    }

    pub(crate) fn is_after_count(&self, state: State) -> bool {
        self.tests.as_ref().is_some_and(|tests| tests.counts.contains(&self.symbol(state)))
    }

    #[inline(always)]
    pub(crate) fn mode(&self, state: State) -> Mode {
        if self.modes.is_empty() { Mode::MAIN } else { Mode(self.modes.at(state.0) as u16) }
    }

    #[inline(always)]
    pub(crate) fn written(&self, reduction: Reduction) -> Reduction {
        if self.written.is_empty() { reduction } else { Reduction(self.written.at(reduction.0)) }
    }

    pub(crate) fn symbol(&self, state: State) -> Symbol {
        Symbol(self.symbols.at(state.0))
    }

    pub(crate) fn distance_to_opener(&self, state: State) -> Option<usize> {
        let index = self.closings.binary_search_by_key(&state.0, |closing| closing.0).ok()?;
        Some(self.closings[index].1 as usize)
    }

    pub(crate) fn reduction_on(&self, state: State, terminal: Terminal) -> Option<Reduction> {
        if let Action::Reduce(production) = self.action(state, terminal) { Some(production.reduction()) } else { None }
    }

    pub(crate) fn shifts(&self, state: State, terminal: Terminal) -> bool {
        matches!(self.action(state, terminal), Action::Shift(_))
    }

    #[inline(always)]
    pub(crate) fn goto(&self, state: State, head: Nonterminal) -> State {
        State(self.gotos.get(head.0, state.0))
    }

    /// Whether its next move is a reduction or a test, whatever token follows.
    #[inline(always)]
    pub(crate) fn needs_no_token(&self, state: State) -> bool {
        self.ignores_lookahead(state) || self.forced_test(state).is_some()
    }

    /// The state that `production` leads to from the one that it `exposes`. Given the `next` token, or `UNDECIDED`, it
    /// goes on to the end of the [chain](UnitChains) that starts there.
    #[inline(always)]
    pub(crate) fn target(
        &self,
        production: Production,
        exposes: impl FnOnce() -> State,
        next: Option<Terminal>,
    ) -> State {
        if production.has_one_target() {
            return State(production.target_or_head());
        }
        let (exposed, mut head) = (exposes(), production.target_or_head());
        if let (Some(UnitChains { chains, ends }), Some(next), true) =
            (&self.unit_chains, next, production.starts_chain())
        {
            let end = ends.get(chains.get(head, exposed.0), next.0.min(self.terminal_count));
            head = select_unpredictable(end == 0, head, end.wrapping_sub(1));
        }
        self.goto(exposed, Nonterminal(head))
    }

    #[inline(always)]
    pub(crate) fn head(&self, reduction: Reduction) -> Nonterminal {
        Nonterminal(self.heads.at(reduction.0))
    }

    #[inline(always)]
    pub(crate) fn length(&self, reduction: Reduction) -> usize {
        self.production(reduction).length()
    }
}
