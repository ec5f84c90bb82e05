//! Where each chain of reductions ends that only rename a symbol. The runtime's `Leaps` describes the table.

use super::packing::{SparseRow, exceptions, grid};
use crate::automaton::{Action, StateIndex};
use crate::support::cfg::{NonterminalIndex, ReductionIndex, TerminalIndex};
use crate::support::index::{IndexVec, define_index};
use crate::table::LrTable;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::HashMap;

define_index! {
    /// A row that gives, for each terminal, where the chain ends.
    ChainIndex;
}

const NO_CHAIN: ChainIndex = ChainIndex(0);
/// A longer chain takes a second leap. This also ends the cycles that precedence can leave in a table.
const MAX_LENGTH: usize = 64;

/// The terminals on which a state renames its symbol to `head`.
struct Renaming {
    head: NonterminalIndex,
    terminals: Vec<TerminalIndex>,
}

struct Chains<'a> {
    table: &'a LrTable,
    renamings: IndexVec<StateIndex, Vec<Renaming>>,
    rows: IndexVec<ChainIndex, SparseRow>,
    by_row: HashMap<SparseRow, ChainIndex>,
    /// A row depends only on its first state, and on the rows that follow each of that state's renamings.
    by_parts: HashMap<(StateIndex, Vec<ChainIndex>), ChainIndex>,
}

impl Chains<'_> {
    /// The chains that start with `head` on top of the state `below`. `known` has those of `below` so far.
    fn chain(
        &mut self,
        below: StateIndex,
        head: NonterminalIndex,
        length: usize,
        known: &mut HashMap<NonterminalIndex, ChainIndex>,
    ) -> ChainIndex {
        let top = self.table.automaton.rows[below].goto(head);
        let Some(top) = top.filter(|&top| !self.renamings[top].is_empty() && length < MAX_LENGTH) else {
            return NO_CHAIN;
        };
        if let Some(&chain) = known.get(&head) {
            return chain;
        }
        known.insert(head, NO_CHAIN);
        let heads: Vec<_> = self.renamings[top].iter().map(|renaming| renaming.head).collect();
        let onwards: Vec<_> = heads.into_iter().map(|next| self.chain(below, next, length + 1, known)).collect();
        let Self { renamings, rows, by_row, by_parts, .. } = self;
        let chain = *by_parts.entry((top, onwards)).or_insert_with_key(|(_, onwards)| {
            let mut row = SparseRow::new();
            for (Renaming { head, terminals }, &rest) in renamings[top].iter().zip(onwards) {
                let end = |terminal: u32| rows[rest].binary_search_by_key(&terminal, |cell| cell.0).ok();
                row.extend(terminals.iter().map(|it| end(it.0).map_or((it.0, head.0 + 1), |at| rows[rest][at])));
            }
            row.sort_unstable();
            *by_row.entry(row).or_insert_with_key(|row| rows.push(row.clone()))
        });
        known.insert(head, chain);
        chain
    }
}

/// `is_silent` tells the reductions that only rename. Also gives the nonterminals that can start a chain.
pub fn leaps(
    table: &LrTable,
    is_silent: &IndexVec<ReductionIndex, bool>,
) -> (TokenStream, IndexVec<NonterminalIndex, bool>) {
    let LrTable { cfg, automaton, .. } = table;
    // One more column stands for a token that has not been read.
    let columns = (0..=cfg.terminals.len() as u32).map(TerminalIndex);
    let renamings = automaton.rows.map(|row| {
        let forced = row.forced.filter(|&rule| is_silent[rule]);
        let mut renamings = Vec::from_iter(
            forced.map(|rule| Renaming { head: cfg.rules[rule].head, terminals: columns.clone().collect() }),
        );
        for &(terminal, action) in row.actions.iter().filter(|_| row.symbol.is_some_and(|it| it.terminal().is_none())) {
            if let Action::Reduce(rule) = action
                && is_silent[rule]
            {
                let head = cfg.rules[rule].head;
                match renamings.iter_mut().find(|renaming| renaming.head == head) {
                    Some(renaming) => renaming.terminals.push(terminal),
                    None => renamings.push(Renaming { head, terminals: vec![terminal] }),
                }
            }
        }
        renamings
    });
    let (by_row, by_parts) = Default::default();
    let mut chains = Chains { table, renamings, rows: IndexVec::filled(Vec::new(), 1), by_row, by_parts };
    let mut starts = IndexVec::filled(Vec::new(), cfg.nonterminal_count);
    for (below, row) in automaton.rows.enumerated() {
        let mut known = HashMap::new();
        row.gotos.iter().for_each(|&(head, _)| starts[head].push((below, chains.chain(below, head, 0, &mut known))));
    }
    let can_leap = starts.map(|own: &Vec<_>| own.iter().any(|start| start.1 != NO_CHAIN));
    if !can_leap.contains(&true) {
        return (quote!(__sdt::None), can_leap);
    }
    let (ends, numbers) = grid(&chains.rows, columns.count());
    let cell = |&(below, chain): &(StateIndex, ChainIndex)| (below.0, numbers[chain.0 as usize]);
    let starts = exceptions(starts.iter().map(|own| own.iter().map(cell).collect()).collect());
    (quote!(__sdt::Some(__sdt::UnitChains { chains: #starts, ends: #ends })), can_leap)
}
