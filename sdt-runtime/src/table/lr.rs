//! The LR table, as the macro encodes it.

use super::conditions::{Test, TestIndex, Tests};
use super::packed::{Exceptions, Grid, Numbers, Records};
use crate::values::index::{Mode, Nonterminal, Reduction, State, Symbol, Terminal};

pub struct Table {
    pub terminal_count: u32,
    pub state_count: u32,
    pub reduction_count: u32,
    /// By state and terminal. The numbers run through the states to shift to, the reductions, `USUAL`, `ACCEPT`, `REJECT` and the
    /// tests. A state whose test needs no token has it in every cell, and one whose usual reduction is its only move has no row.
    pub actions: Grid,
    /// One for each state, and then one for each reduction. A state's is its commonest. Cells refer to that instead of
    /// naming it, so that more rows are equal.
    pub productions: Records<4>,
    /// For each of those, its reduction. Empty unless that differs from the written one, which the machine goes by.
    pub reductions: Records<1>,
    /// By nonterminal: the start of its `gotos`, and its usual one.
    pub goto_rows: Records<2>,
    /// By state.
    pub gotos: Exceptions,
    /// Skips unit reductions: those that only rename a symbol, and leave its attributes where they are.
    ///
    /// A grammar with a nonterminal for each level of precedence makes one of those for each level and each operand. In
    /// `f(x)`, the `x` is a `Primary`, which before `)` becomes a `Product`, a `Sum` and at last an `Argument`.
    ///
    /// A production's own gotos lead as far along such a chain as it goes without a token. This is for the rest.
    pub unit_chains: Option<UnitChains>,
    /// By reduction.
    pub heads: Numbers,
    /// The symbol that leads into each state.
    pub symbols: Numbers,
    /// By reduction: whether `error` could come next after some part of the body, or in place of an empty body. Empty
    /// unless the grammar uses `error`.
    pub pops_recovery_point: &'static [bool],
    /// By reduction, the inline symbols that are written out in it. Empty unless a tree is built.
    pub inline_ends: &'static [&'static [InlineEnd]],
    /// By reduction, whether a tree can do without its node. Empty unless a tree is built.
    pub needs_no_node: &'static [bool],
    /// The mode that each state reads in. Empty for a grammar without modes.
    pub modes: Records<1>,
    /// By terminal. Empty unless the grammar has modes and uses `error`.
    pub mode_changes: &'static [ModeChange],
    /// By terminal: 1 if it can open a pair of literals.
    pub openers: Records<1>,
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

/// The unit chains whose ends depend on the token in hand.
pub struct UnitChains {
    /// By production: the start and the usual value of other `gotos`, in which a row of `ends` may stand for a state. The
    /// rows are numbered after the last state.
    pub goto_rows: Records<2>,
    /// By that row and the token: the nonterminal that the chain ends in.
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

/// The cells of `actions` that follow those for reductions.
const USUAL: u32 = 0;
const ACCEPT: u32 = 1;
const REJECT: u32 = 2;
const FIRST_TEST: u32 = 3;

/// All that making a reduction needs.
#[derive(Clone, Copy)]
pub(crate) struct Production {
    index: u32,
    /// The written reduction, the length, and the start and the usual value of its gotos.
    record: Numbers,
    reduction: Reduction,
}

impl Production {
    #[inline(always)]
    pub fn reduction(self) -> Reduction {
        self.reduction
    }

    #[inline(always)]
    pub fn written(self) -> Reduction {
        Reduction(self.record.at(0))
    }

    #[inline(always)]
    pub fn length(self) -> usize {
        self.record.at(1) as usize
    }
}

impl Table {
    /// Whether `state` reduces whatever comes next.
    #[inline(always)]
    pub(crate) fn ignores_lookahead(&self, state: State) -> bool {
        !self.actions.has_row(state.0)
    }

    #[inline(always)]
    fn production_at(&self, index: u32) -> Production {
        let record = self.productions.at(index);
        let reduction = if self.reductions.is_empty() { record.at(0) } else { self.reductions.at(index).at(0) };
        Production { index, record, reduction: Reduction(reduction) }
    }

    #[inline(always)]
    pub(crate) fn usual_production(&self, state: State) -> Production {
        self.production_at(state.0)
    }

    #[inline(always)]
    pub(crate) fn production(&self, reduction: Reduction) -> Production {
        self.production_at(self.state_count + reduction.0)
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
        debug_assert!(!self.ignores_lookahead(state), "such a state has no row");
        self.decode(state, self.actions.get(state.0, terminal.0))
    }

    #[inline(always)]
    fn decode(&self, state: State, cell: u32) -> Action {
        if cell < self.state_count {
            return Action::Shift(State(cell));
        }
        match cell.checked_sub(self.state_count + self.reduction_count) {
            Some(USUAL) => Action::Reduce(self.usual_production(state)),
            None => Action::Reduce(self.production_at(cell)),
            Some(ACCEPT) => Action::Accept,
            Some(REJECT) => Action::Reject,
            Some(test) => Action::Test(TestIndex(test - FIRST_TEST)),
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
        self.tests.as_ref()?.next_element.filter(|_| !self.ignores_lookahead(state))?;
        if let Action::Test(index) = self.choice(state, Terminal::INVALID) { Some(index) } else { None }
    }

    /// The move of `state` once `test` has been made.
    #[inline(always)]
    pub(crate) fn after(&self, state: State, test: &Test, is_passed: bool) -> Action {
        match (is_passed, test.otherwise) {
            (true, _) => Action::Reduce(self.production(test.reduction)),
            (false, Some(cell)) => self.decode(state, cell),
            (false, None) => Action::Reject,
        }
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
        if self.modes.is_empty() { Mode::MAIN } else { Mode(self.modes.at(state.0).at(0) as u16) }
    }

    #[inline(always)]
    pub(crate) fn written(&self, reduction: Reduction) -> Reduction {
        if self.reductions.is_empty() { reduction } else { self.production(reduction).written() }
    }

    #[inline(always)]
    pub(crate) fn pops_recovery_point(&self, production: Production) -> bool {
        self.pops_recovery_point[production.reduction().0 as usize]
    }

    pub(crate) fn symbol(&self, state: State) -> Symbol {
        Symbol(self.symbols.at(state.0))
    }

    #[inline(always)]
    pub(crate) fn is_opener(&self, terminal: Terminal) -> bool {
        self.openers.at(terminal.0).at(0) != 0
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
        let row = self.goto_rows.at(head.0);
        State(self.gotos.get(row.at(0), state.0, row.at(1)))
    }

    /// Whether its next move is a reduction or a test, whatever token follows.
    #[inline(always)]
    pub(crate) fn needs_no_token(&self, state: State) -> bool {
        self.ignores_lookahead(state) || self.forced_test(state).is_some()
    }

    /// The state that `production` leads to from the one that it has `exposed`. Given the `next` token, or `UNDECIDED`, it
    /// goes on to the end of the [chain](Self::unit_chains) that starts there.
    #[inline(always)]
    pub(crate) fn target(&self, production: Production, exposed: State, next: Option<Terminal>) -> State {
        let Some(next) = next else { return self.goto(exposed, self.head(production.reduction())) };
        let (Some(UnitChains { goto_rows, ends }), true) = (&self.unit_chains, next.0 < self.terminal_count) else {
            return State(self.gotos.get(production.record.at(2), exposed.0, production.record.at(3)));
        };
        let row = goto_rows.at(production.index);
        let target = self.gotos.get(row.at(0), exposed.0, row.at(1));
        match target.checked_sub(self.state_count) {
            Some(chain) => self.goto(exposed, Nonterminal(ends.get(chain, next.0))),
            None => State(target),
        }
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
