//! From a grammar to the rows of its table.

use super::items::Items;
use super::lookahead::{Claim, Lookaheads, NodeIndex};
use super::resolution::{Action, Resolution, contests};
use super::split::{Split, split};
use super::states::{StateIndex, States, lr0};
use crate::support::cfg::{Cfg, ModeIndex, NonterminalIndex, ReductionIndex, Symbol, TerminalIndex};
use crate::support::graph::reachable;
use crate::support::index::IndexVec;

pub struct Automaton {
    pub rows: IndexVec<StateIndex, Row>,
    /// In the states that a parse can reach.
    pub conflicts: Vec<Conflict>,
    /// True if splitting was given up, so that a conflict may be one of LALR(1) only.
    pub is_merged: bool,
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
    /// By terminal; any other is an error.
    pub actions: Vec<(TerminalIndex, Action)>,
    pub gotos: Vec<(NonterminalIndex, StateIndex)>,
    /// The rules that have lost a cell because they yield.
    pub yielded: Vec<ReductionIndex>,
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
    let outcome = split(cfg, &states, &lookaheads);
    let is_merged = matches!(outcome, Split::TooLarge);
    if let Split::Done(split) = outcome {
        states = split;
        lookaheads = Lookaheads::new(cfg, &items, &states);
    }
    let mut automaton =
        Automaton { rows: IndexVec::new(), conflicts: Vec::new(), is_merged, items, states, lookaheads };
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
    /// The mode in which this state reads a token.
    pub fn mode(&self, cfg: &Cfg) -> ModeIndex {
        self.actions.iter().find_map(|&(terminal, _)| cfg.mode(terminal)).unwrap_or(ModeIndex::MAIN)
    }

    pub fn successors(&self) -> impl Iterator<Item = StateIndex> {
        let shifts = self
            .actions
            .iter()
            .filter_map(|(_, action)| if let Action::Shift(target) = action { Some(*target) } else { None });
        shifts.chain(self.gotos.iter().map(|goto| goto.1))
    }

    pub fn goto(&self, head: NonterminalIndex) -> Option<StateIndex> {
        self.gotos.iter().find(|goto| goto.0 == head).map(|goto| goto.1)
    }
}

impl Automaton {
    /// Breadth first. Precedence removes shifts, and with them perhaps the only way to a state.
    pub fn live_states(&self, cfg: &Cfg) -> Vec<StateIndex> {
        let starts = self.rows.indices().take(cfg.starts.len());
        reachable(starts, self.rows.len(), |state| self.rows[state].successors().collect())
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
        if let ([], &[Claim { rule: only, .. }]) = (&shifts[..], &reductions[..]) {
            return Row { forced: Some(only), ..row };
        }
        let mut cells: IndexVec<TerminalIndex, Option<Action>> = IndexVec::filled(None, cfg.terminals.len());
        for &Claim { rule, node } in reductions {
            self.lookaheads
                .sets
                .members(node)
                .into_iter()
                .for_each(|terminal| cells[terminal] = Some(Action::Reduce(rule)));
        }
        shifts.into_iter().for_each(|(terminal, action)| cells[terminal] = Some(action));
        let mut rejects = false;
        for contest in contests(&self.states, &self.lookaheads, state) {
            let terminal = contest.terminal;
            let (verdict, losers) = contest.weighed(cfg);
            row.yielded.extend(losers);
            match verdict {
                Resolution::Shift => {}
                Resolution::Reduce(rule) => cells[terminal] = Some(Action::Reduce(rule)),
                Resolution::Reject => (cells[terminal], rejects) = (None, true),
                Resolution::Conflict { shifts, reductions } => {
                    let first = contest.reductions.iter().find(|claim| claim.rule == reductions[0]);
                    let node = first.unwrap_or(&contest.reductions[0]).node;
                    let shifting = shifts.then(|| self.rules_reading(state, Symbol::Terminal(terminal)));
                    self.conflicts.push(Conflict { state, terminal, shifting, reductions, node });
                }
            }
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
