//! From a grammar to the rows of its table.

use super::conditions::{Decision, View};
use super::items::Items;
use super::lookahead::{Claim, Lookaheads, NodeIndex};
use super::resolution::{Action, Resolution, TestIndex, contests};
use super::split::{Split, split};
use super::states::{StateIndex, States, lr0};
use crate::support::cfg::{
    Cfg, ModeIndex, NonterminalIndex, ReductionIndex, SiteIndex, Symbol, TerminalIndex, TestKind,
};
use crate::support::graph::reachable;
use crate::support::index::IndexVec;

pub struct Automaton {
    pub rows: IndexVec<StateIndex, Row>,
    /// In the states that a parse can reach.
    pub conflicts: Vec<Conflict>,
    /// True if splitting was given up, so that a conflict may be one of LALR(1) only.
    pub is_merged: bool,
    pub tests: IndexVec<TestIndex, Test>,
    /// In the order of the states.
    pub rivalries: Vec<Rivalry>,
    pub(super) items: Items,
    pub(super) states: States,
    pub(super) lookaheads: Lookaheads,
}

#[derive(Default)]
pub struct Row {
    /// The symbol that leads here; `None` in a start state.
    pub symbol: Option<Symbol>,
    /// The only move of this state, made without looking at a token. Then `actions` is empty.
    pub forced: Option<ReductionIndex>,
    /// The same for a count, and for the choice whether its list goes on.
    pub forced_test: Option<TestIndex>,
    /// By terminal; any other is an error.
    pub actions: Vec<(TerminalIndex, Action)>,
    pub gotos: Vec<(NonterminalIndex, StateIndex)>,
    /// The rules that have lost a cell because they yield, each with that cell's terminal.
    pub yielded: Vec<(ReductionIndex, TerminalIndex)>,
    /// The terminals that `nonassoc` has left without a move.
    pub chained: Vec<TerminalIndex>,
    /// Whether more than one move has claimed some cell.
    pub is_contested: bool,
}

#[derive(PartialEq)]
pub struct Test {
    /// Reduced if it is passed.
    pub rule: ReductionIndex,
    pub otherwise: Option<Action>,
}

/// A cell in which a true condition shuts out a move that precedence has left in.
pub struct Rivalry {
    pub state: StateIndex,
    pub terminal: TerminalIndex,
    pub conditions: Vec<ReductionIndex>,
    /// Whether all those moves would shift the token, and so might have no conflict.
    pub is_among_shifts: bool,
}

pub struct Conflict {
    pub state: StateIndex,
    pub terminal: TerminalIndex,
    /// The productions that would shift the terminal. Accepting the input has none.
    pub shifting: Option<Vec<ReductionIndex>>,
    pub reductions: Vec<ReductionIndex>,
    pub(super) node: NodeIndex,
}

pub fn build(cfg: &Cfg) -> Automaton {
    let items = Items::new(cfg);
    let mut states = lr0(cfg, &items);
    let mut lookaheads = Lookaheads::new(cfg, &items, &states);
    let outcome = split(View { cfg, items: &items, states: &states, lookaheads: &lookaheads });
    let is_merged = matches!(outcome, Split::TooLarge);
    if let Split::Done(split) = outcome {
        states = split;
        lookaheads = Lookaheads::new(cfg, &items, &states);
    }
    let mut automaton = Automaton {
        rows: IndexVec::new(),
        conflicts: Vec::new(),
        is_merged,
        tests: IndexVec::new(),
        rivalries: Vec::new(),
        items,
        states,
        lookaheads,
    };
    for state in automaton.states.indices() {
        let row = automaton.row(cfg, state);
        automaton.rows.push(row);
    }
    for &(symbol, target) in automaton.states.iter().flat_map(|state| &state.transitions) {
        automaton.rows[target].symbol = Some(symbol);
    }
    if !automaton.conflicts.is_empty() {
        let mut live = automaton.rows.map(|_| false);
        automaton.live_states(cfg).into_iter().for_each(|state| live[state] = true);
        automaton.conflicts.retain(|conflict| live[conflict.state]);
    }
    automaton
}

impl Row {
    pub fn action(&self, terminal: TerminalIndex) -> Option<Action> {
        self.actions.binary_search_by_key(&terminal, |cell| cell.0).ok().map(|index| self.actions[index].1)
    }

    /// The mode in which this state reads a token.
    pub fn mode(&self, cfg: &Cfg) -> ModeIndex {
        self.actions.iter().find_map(|&(terminal, _)| cfg.mode(terminal)).unwrap_or(ModeIndex::MAIN)
    }

    /// The move that it makes without a token.
    pub fn forced_move(&self) -> Option<Action> {
        self.forced.map(Action::Reduce).or(self.forced_test.map(Action::Test))
    }

    pub fn goto(&self, head: NonterminalIndex) -> Option<StateIndex> {
        self.gotos.iter().find(|goto| goto.0 == head).map(|goto| goto.1)
    }
}

impl Automaton {
    /// Breadth first. Precedence removes shifts, and with them perhaps the only way to a state.
    pub fn live_states(&self, cfg: &Cfg) -> Vec<StateIndex> {
        let starts = self.rows.indices().take(cfg.starts.len());
        reachable(starts, self.rows.len(), |state| {
            let shifts = self
                .moves(state)
                .filter_map(|action| if let Action::Shift(target) = action { Some(target) } else { None });
            shifts.chain(self.rows[state].gotos.iter().map(|goto| goto.1)).collect()
        })
    }

    /// What `action` can come to, with any answers.
    pub fn outcomes(&self, action: Action) -> impl Iterator<Item = Action> {
        let chain = std::iter::successors(Some(action), |action| {
            if let Action::Test(test) = action { self.tests[*test].otherwise } else { None }
        });
        chain.map(|action| if let Action::Test(test) = action { Action::Reduce(self.tests[test].rule) } else { action })
    }

    /// All that `state` can do.
    pub fn moves(&self, state: StateIndex) -> impl Iterator<Item = Action> {
        let row = &self.rows[state];
        row.actions.iter().map(|cell| cell.1).chain(row.forced_move()).flat_map(|action| self.outcomes(action))
    }

    /// Where the test `head` is written in the bodies that have it next in `state`.
    pub fn sites<'a>(
        &'a self,
        cfg: &'a Cfg,
        state: StateIndex,
        head: NonterminalIndex,
    ) -> impl Iterator<Item = SiteIndex> {
        self.view(cfg).sites(state, head)
    }

    pub(super) fn view<'a>(&'a self, cfg: &'a Cfg) -> View<'a> {
        View { cfg, items: &self.items, states: &self.states, lookaheads: &self.lookaheads }
    }

    fn row(&mut self, cfg: &Cfg, state: StateIndex) -> Row {
        let mut row = Row::default();
        let mut shifts = Vec::from_iter(self.lookaheads.accepts[state].then_some((TerminalIndex::END, Action::Accept)));
        for &(symbol, target) in &self.states[state].transitions {
            match symbol {
                Symbol::Terminal(terminal) => shifts.push((terminal, Action::Shift(target))),
                Symbol::Nonterminal(nonterminal) => row.gotos.push((nonterminal, target)),
            }
        }
        let reductions = &self.lookaheads.reductions[state];
        let kind = |rule: ReductionIndex| cfg.rules[rule].test;
        match (&shifts[..], &reductions[..]) {
            ([], &[Claim { rule, .. }]) if kind(rule) == Some(TestKind::Count) => {
                return Row { forced_test: Some(test(&mut self.tests, rule, None)), ..row };
            }
            ([], &[Claim { rule, .. }]) if kind(rule) != Some(TestKind::Condition) => {
                return Row { forced: Some(rule), ..row };
            }
            (_, &[one, other]) if self.lookaheads.is_counting[state] => {
                let (next, end) =
                    if kind(one.rule) == Some(TestKind::NextElement) { (one, other) } else { (other, one) };
                return Row {
                    forced_test: Some(test(&mut self.tests, next.rule, Some(Action::Reduce(end.rule)))),
                    ..row
                };
            }
            _ => {}
        }
        let mut cells: IndexVec<TerminalIndex, Option<Action>> = IndexVec::filled(None, cfg.terminals.len());
        for &Claim { rule, node } in reductions {
            let action = match kind(rule) {
                Some(TestKind::Condition | TestKind::Count) => Action::Test(test(&mut self.tests, rule, None)),
                _ => Action::Reduce(rule),
            };
            self.lookaheads.sets.members(node).into_iter().for_each(|terminal| cells[terminal] = Some(action));
        }
        shifts.into_iter().for_each(|(terminal, action)| cells[terminal] = Some(action));
        let mut rejects = false;
        for contest in contests(&self.states, &self.lookaheads, state) {
            let terminal = contest.terminal;
            let Decision { conditions, otherwise, yielded, rivals_shift } = self.view(cfg).decide(state, &contest);
            row.yielded.extend(yielded.into_iter().map(|rule| (rule, terminal)));
            row.is_contested = true;
            match otherwise {
                Resolution::Shift => {}
                Resolution::Reduce(rule) => cells[terminal] = Some(Action::Reduce(rule)),
                Resolution::Reject => {
                    (cells[terminal], rejects) = (None, true);
                    row.chained.extend(conditions.is_empty().then_some(terminal));
                }
                Resolution::Conflict { shifts, reductions } => {
                    let first = contest.reductions.iter().find(|claim| claim.rule == reductions[0]);
                    let node = first.unwrap_or(&contest.reductions[0]).node;
                    let shifting = shifts.then(|| self.rules_reading(state, Symbol::Terminal(terminal)));
                    self.conflicts.push(Conflict { state, terminal, shifting, reductions, node });
                }
            }
            for &rule in conditions.iter().rev() {
                cells[terminal] = Some(Action::Test(test(&mut self.tests, rule, cells[terminal])));
            }
            self.rivalries.extend(rivals_shift.map(|is_among_shifts| Rivalry {
                state,
                terminal,
                conditions,
                is_among_shifts,
            }));
        }
        for (terminal, cell) in (0..).map(TerminalIndex).zip(cells.iter()) {
            if let Some(action) = cell {
                row.actions.push((terminal, *action));
            }
        }
        // A `nonassoc` cell is an error only if the token is looked at.
        if let Some(&(_, first @ Action::Reduce(only))) = row.actions.first()
            && !rejects
            && row.actions.iter().all(|&(_, action)| action == first)
        {
            (row.forced, row.actions) = (Some(only), Vec::new());
        }
        row
    }

    /// The productions that have `symbol` next in `state`.
    pub fn rules_reading(&self, state: StateIndex, symbol: Symbol) -> Vec<ReductionIndex> {
        self.items_reading(state, symbol).filter_map(|item| self.item(item).rule).collect()
    }
}

fn test(tests: &mut IndexVec<TestIndex, Test>, rule: ReductionIndex, otherwise: Option<Action>) -> TestIndex {
    let test = Test { rule, otherwise };
    tests.indices().find(|&known| tests[known] == test).unwrap_or_else(|| tests.push(test))
}
