//! The actions and gotos of an LR table, as the runtime's `Table` encodes them.

use super::grid::{Grid, Row};
use super::overlay::SparseRow;
use super::packing::{commonest, exceptions, records};
use crate::analysis::{End, UnitChains};
use crate::automaton::{self, Action, StateIndex};
use crate::support::cfg::{Cfg, NonterminalIndex, ReductionIndex, TerminalIndex};
use crate::support::index::IndexVec;
use crate::table::LrTable;
use proc_macro2::TokenStream;
use quote::quote;

/// The runtime has the same numbers.
const USUAL: u32 = 0;
const ACCEPT: u32 = 1;
const REJECT: u32 = 2;
const FIRST_TEST: u32 = 3;

fn after_reductions(LrTable { cfg, automaton, .. }: &LrTable, number: u32) -> u32 {
    (automaton.rows.len() + cfg.rules.len()) as u32 + number
}

/// An action as a cell of the table, unless it is the state's usual reduction.
pub(super) fn cell(table: &LrTable, action: Option<Action>) -> u32 {
    match action {
        Some(Action::Shift(target)) => target.0,
        Some(Action::Reduce(rule)) => table.automaton.rows.len() as u32 + rule.0,
        Some(Action::Accept) => after_reductions(table, ACCEPT),
        Some(Action::Test(test)) => after_reductions(table, FIRST_TEST + test.0),
        None => after_reductions(table, REJECT),
    }
}

/// The fields of the table that say how the parser moves. `written` gives the machine's number for a reduction.
pub(super) fn moves(
    table: &LrTable,
    chains: &UnitChains,
    written: impl Fn(ReductionIndex) -> ReductionIndex,
) -> TokenStream {
    let usual_reductions = table.automaton.rows.map(usual_reduction);
    let (actions, Gotos { fields: gotos, rows }) = (actions(table, &usual_reductions), gotos(table, chains));
    // A state without reductions never has its own looked up.
    let usual = usual_reductions.iter().map(|usual| usual.unwrap_or(ReductionIndex(0)));
    let reductions = Vec::from_iter(usual.chain(table.cfg.rules.indices()));
    let productions = records(reductions.iter().map(|&reduction| {
        let rule = &table.cfg.rules[reduction];
        let [start, usual] = rows[rule.head];
        [written(reduction).0, rule.body.len() as u32, start, usual]
    }));
    let is_renumbered = table.cfg.rules.indices().any(|reduction| written(reduction) != reduction);
    let reductions = records(reductions.iter().take_while(|_| is_renumbered).map(|reduction| [reduction.0]));
    let [terminal_count, state_count, reduction_count] =
        [table.cfg.terminals.len(), usual_reductions.len(), table.cfg.rules.len()].map(|count| count as u32);
    quote! {
            terminal_count: #terminal_count,
            state_count: #state_count,
            reduction_count: #reduction_count,
            actions: #actions,

            productions: #productions,
    reductions: #reductions,
            #gotos
        }
}

fn usual_reduction(row: &automaton::Row) -> Option<ReductionIndex> {
    let reductions =
        row.actions.iter().filter_map(|cell| if let Action::Reduce(rule) = cell.1 { Some(rule) } else { None });
    row.forced.or(commonest(reductions.collect()))
}

fn actions(table: &LrTable, usual_reductions: &IndexVec<StateIndex, Option<ReductionIndex>>) -> TokenStream {
    let of_states = table.automaton.rows.enumerated().map(|(state, row)| {
        let usual = usual_reductions[state].map(Action::Reduce);
        let own_cell = |&(terminal, action): &(TerminalIndex, Action)| match usual == Some(action) {
            true => (terminal.0, after_reductions(table, USUAL)),
            false => (terminal.0, cell(table, Some(action))),
        };
        let cells = row.actions.iter().take_while(|_| row.forced_test.is_none()).map(own_cell);
        row.forced
            .is_none()
            .then(|| Row { filler: cell(table, row.forced_test.map(Action::Test)), cells: cells.collect() })
    });
    // With as many rows as there are productions, one mask serves both.
    let rows = Vec::from_iter(of_states.chain(table.cfg.rules.iter().map(|_| None)));
    Grid::new(&rows, table.cfg.terminals.len()).constant()
}

struct Gotos {
    fields: TokenStream,
    /// The start and the usual value of the row for the productions of each nonterminal.
    rows: IndexVec<NonterminalIndex, [u32; 2]>,
}

fn gotos(LrTable { cfg, automaton, .. }: &LrTable, chains: &UnitChains) -> Gotos {
    let mut plain = IndexVec::<NonterminalIndex, _>::filled(SparseRow::new(), cfg.nonterminal_count);
    for (state, row) in automaton.rows.enumerated() {
        row.gotos.iter().for_each(|&(head, target)| plain[head].push((state.0, target.0)));
    }
    let state_count = automaton.rows.len() as u32;
    let with_chains = Vec::from_iter(plain.enumerated().map(|(head, row)| {
        let skip = |&(below, target): &(u32, u32)| match chains.ends.get(&(StateIndex(below), head)) {
            Some(&End::Always(end)) => (below, automaton.rows[StateIndex(below)].goto(end).map_or(target, |it| it.0)),
            Some(End::ByToken(chain)) => (below, state_count + chain.0),
            None => (below, target),
        };
        row.iter().map(skip).collect()
    }));
    let mut rows = [plain.to_vec(), with_chains].concat();
    let usual = Vec::from_iter(rows.iter_mut().map(|row| {
        let usual = commonest(row.iter().map(|cell| cell.1).collect()).unwrap_or(0);
        row.retain(|cell| cell.1 != usual);
        usual
    }));
    let (gotos, starts) = exceptions(&rows, state_count);
    let mut rows = starts.into_iter().zip(usual).map(Into::into);
    let (goto_rows, unit_chains) = (records(rows.by_ref().take(cfg.nonterminal_count)), unit_chains(chains, cfg));
    Gotos { fields: quote!(goto_rows: #goto_rows, gotos: #gotos, unit_chains: #unit_chains,), rows: rows.collect() }
}

fn unit_chains(UnitChains { chains, .. }: &UnitChains, cfg: &Cfg) -> TokenStream {
    if chains.is_empty() {
        return quote!(__sdt::None);
    }
    let rows = Vec::from_iter(chains.iter().map(|chain| {
        Some(Row { filler: chain.usual_end.0, cells: chain.ends.iter().map(|(next, end)| (next.0, end.0)).collect() })
    }));
    let grid = Grid::new(&rows, cfg.terminals.len() + 1).constant();
    quote!(__sdt::Some(#grid))
}
