//! The actions and gotos of an LR table, as the runtime's `Table` encodes them.

use super::grid::{Grid, Row};
use super::overlay::SparseRow;
use super::packing::{commonest, exceptions, records};
use crate::analysis::{End, UnitChains};
use crate::automaton::{self, Action, StateIndex};
use crate::support::cfg::{NonterminalIndex, ReductionIndex, TerminalIndex};
use crate::support::index::{Idx, IndexVec};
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
    let (actions, gotos) = (actions(table, &usual_reductions), Gotos::new(table, chains));
    // A state without reductions never has its own looked up.
    let usual = usual_reductions.iter().map(|usual| usual.unwrap_or(ReductionIndex(0)));
    let reductions = Vec::from_iter(usual.chain(table.cfg.rules.indices()));
    let productions = records(reductions.iter().map(|&reduction| {
        let rule = &table.cfg.rules[reduction];
        let [start, usual] = gotos.without_token[rule.head];
        [written(reduction).0, rule.body.len() as u32, start, usual]
    }));
    let unit_chains = if chains.chains.is_empty() {
        quote!(__sdt::None)
    } else {
        let rows = records(reductions.iter().map(|&reduction| gotos.with_token[table.cfg.rules[reduction].head]));
        let ends = chain_ends(chains, table.cfg.terminals.len());
        quote!(__sdt::Some(__sdt::UnitChains { goto_rows: #rows, ends: #ends }))
    };
    let (goto_rows, gotos) = (records(gotos.plain.iter().copied()), gotos.exceptions);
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
        goto_rows: #goto_rows,
        gotos: #gotos,
        unit_chains: #unit_chains,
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

/// The start of a row's exceptions, and its usual value.
type GotoRows = IndexVec<NonterminalIndex, [u32; 2]>;

struct Gotos {
    exceptions: TokenStream,
    plain: GotoRows,
    /// These skip unit chains.
    without_token: GotoRows,
    with_token: GotoRows,
}

impl Gotos {
    fn new(LrTable { cfg, automaton, .. }: &LrTable, UnitChains { chains, ends }: &UnitChains) -> Self {
        let (count, state_count) = (cfg.nonterminal_count, automaton.rows.len() as u32);
        let mut rows = vec![SparseRow::new(); 3 * count];
        for (below, row) in automaton.rows.enumerated() {
            for &(head, StateIndex(target)) in &row.gotos {
                let goto = |end| row.goto(end).map_or(target, |state| state.0);
                let targets = match ends.get(&(below, head)) {
                    None => [target; 3],
                    Some(&End::Always(end)) => [target, goto(end), goto(end)],
                    Some(&End::ByToken(chain)) => [target, goto(chains[chain].usual_end), state_count + chain.0],
                };
                (0..3).for_each(|kind| rows[kind * count + head.index()].push((below.0, targets[kind])));
            }
        }
        let usual = Vec::from_iter(rows.iter_mut().map(|row| {
            let usual = commonest(row.iter().map(|cell| cell.1).collect()).unwrap_or(0);
            row.retain(|cell| cell.1 != usual);
            usual
        }));
        let (exceptions, starts) = exceptions(&rows, state_count);
        let mut rows = starts.into_iter().zip(usual).map(Into::into);
        let [plain, without_token, with_token] = [(); 3].map(|()| rows.by_ref().take(count).collect());
        Self { exceptions, plain, without_token, with_token }
    }
}

fn chain_ends(UnitChains { chains, .. }: &UnitChains, terminal_count: usize) -> TokenStream {
    let rows = Vec::from_iter(chains.iter().map(|chain| {
        Some(Row { filler: chain.usual_end.0, cells: chain.ends.iter().map(|(next, end)| (next.0, end.0)).collect() })
    }));
    Grid::new(&rows, terminal_count).constant()
}
