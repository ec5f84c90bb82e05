//! The unit reductions that the parser can skip, and where each chain of them ends. The runtime's `Table` has an example.

use crate::automaton::{Action, StateIndex};
use crate::deferral::substitutes;
use crate::grammar::Grammar;
use crate::inlining::Meaning;
use crate::layout::Layout;
use crate::support::cfg::{NonterminalIndex, ReductionIndex, Rule, Symbol, TerminalIndex};
use crate::support::index::{Idx, IndexVec, define_index};
use crate::syntax::Evaluator;
use crate::table::LrTable;
use std::collections::{BTreeSet, HashMap};

define_index! {
    ChainIndex;
    /// A row that gives, for each terminal, where a chain ends.
    EndsIndex;
}

const NO_CHAIN: EndsIndex = EndsIndex(0);
/// A longer chain is skipped in parts. This also ends the cycles that precedence can leave in a table.
const MAX_LENGTH: usize = 64;

/// In order, each token in hand and the nonterminal that a chain then ends in. One terminal past the last stands for a
/// token that has not been read.
type Ends = Vec<(TerminalIndex, NonterminalIndex)>;

/// One whose end depends on the token in hand.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Chain {
    /// How far it gets without a token, and before any that `ends` does not list.
    pub usual_end: NonterminalIndex,
    pub ends: Ends,
}

#[derive(Clone, Copy)]
pub enum End {
    Always(NonterminalIndex),
    ByToken(ChainIndex),
}

pub struct UnitChains {
    pub chains: IndexVec<ChainIndex, Chain>,
    /// For each nonterminal that starts a chain above a state.
    pub ends: HashMap<(StateIndex, NonterminalIndex), End>,
}

/// The terminals on which a state renames its symbol to `head`.
struct Renaming {
    head: NonterminalIndex,
    terminals: Vec<TerminalIndex>,
}

struct Chains<'a> {
    table: &'a LrTable,
    renamings: IndexVec<StateIndex, Vec<Renaming>>,
    rows: IndexVec<EndsIndex, Ends>,
    by_row: HashMap<Ends, EndsIndex>,
    /// A row depends only on its first state, and on the rows that follow each of that state's renamings.
    by_parts: HashMap<(StateIndex, Vec<EndsIndex>), EndsIndex>,
}

impl Chains<'_> {
    /// The chains that start with `head` on top of the state `below`. `known` has those of `below` so far.
    fn chain(
        &mut self,
        below: StateIndex,
        head: NonterminalIndex,
        length: usize,
        known: &mut HashMap<NonterminalIndex, EndsIndex>,
    ) -> EndsIndex {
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
            let mut row = Ends::new();
            for (Renaming { head, terminals }, &rest) in renamings[top].iter().zip(onwards) {
                let end = |terminal: TerminalIndex| rows[rest].binary_search_by_key(&terminal, |cell| cell.0).ok();
                row.extend(terminals.iter().map(|&it| end(it).map_or((it, *head), |at| rows[rest][at])));
            }
            row.sort_unstable();
            *by_row.entry(row).or_insert_with_key(|row| rows.push(row.clone()))
        });
        known.insert(head, chain);
        chain
    }
}

/// Whether each reduction only renames one nonterminal, and nothing needs to know of it.
pub fn idle_unit_reductions(
    grammar: &Grammar,
    layout: &Layout,
    LrTable { inlined, cfg, deferral, .. }: &LrTable,
    pops_recovery_point: &IndexVec<ReductionIndex, bool>,
) -> IndexVec<ReductionIndex, bool> {
    // Where deferred code has failed, the runtime goes by the symbols that it has been told of.
    let substitutes = (deferral.is_some() && grammar.uses_error()).then(|| substitutes(grammar, layout));
    let substitutes = substitutes.iter().flat_map(|all| all.enumerated()).filter(|(_, own)| !own.is_empty());
    let named: BTreeSet<Symbol> = substitutes
        .flat_map(|(head, own)| own.iter().flat_map(|it| it.kept.iter().copied()).chain([Symbol::Nonterminal(head)]))
        .collect();
    let is_idle = |(index, rule): (ReductionIndex, &Rule)| {
        let Meaning { written, length, inner, .. } = &inlined.meanings[index];
        let (written, [body @ Symbol::Nonterminal(_)]) = (*written, &rule.body[..]) else { return false };
        let runs_nothing = || layout.reductions[written].instructions.is_empty();
        let can_go_unseen = match (grammar.settings.evaluator, deferral) {
            (Evaluator::Lr, None) => runs_nothing(),
            (Evaluator::Lr, Some(deferral)) => {
                deferral.postponement.gaps[index].is_empty()
                    && *length == 1
                    && !grammar.is_marker(*body)
                    && !named.contains(body)
                    && !named.contains(&Symbol::Nonterminal(rule.head))
                    && runs_nothing()
            }
            (Evaluator::Tree, _) => inner.is_empty() && layout.bodies[written].len() == 1 && runs_nothing(),
            (Evaluator::Graph, _) => inner.is_empty() && layout.nodes[written].is_idle,
            (Evaluator::Ll, _) => false,
        };
        let makes_node =
            grammar.variants.get(written.index()).is_some() && grammar.production_of(written).node.is_some();
        // Skipping would also pass over the check that comes before a recovery point is popped.
        can_go_unseen && !makes_node && !pops_recovery_point[index]
    };
    cfg.rules.enumerated().map(is_idle).collect()
}

impl UnitChains {
    pub fn new(table: &LrTable, is_idle: &IndexVec<ReductionIndex, bool>) -> Self {
        let LrTable { cfg, automaton, .. } = table;
        let columns = (0..=cfg.terminals.len() as u32).map(TerminalIndex);
        let renamings = automaton.rows.map(|row| {
            let forced = row.forced.filter(|&rule| is_idle[rule]);
            let mut renamings = Vec::from_iter(
                forced.map(|rule| Renaming { head: cfg.rules[rule].head, terminals: columns.clone().collect() }),
            );
            for &(terminal, action) in
                row.actions.iter().filter(|_| row.symbol.is_some_and(|it| it.terminal().is_none()))
            {
                if let Action::Reduce(rule) = action
                    && is_idle[rule]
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
        let (mut all, mut indices) = (IndexVec::new(), HashMap::new());
        let mut end_of = |start: NonterminalIndex, row: &Ends| {
            let usual_end =
                row.last().filter(|cell| cell.0.index() == cfg.terminals.len()).map_or(start, |cell| cell.1);
            let chain = Chain { usual_end, ends: row.iter().copied().filter(|cell| cell.1 != usual_end).collect() };
            match chain.ends.is_empty() {
                true => End::Always(usual_end),
                false => End::ByToken(*indices.entry(chain).or_insert_with_key(|chain| all.push(chain.clone()))),
            }
        };
        let (mut ends, mut by_row) = (HashMap::new(), HashMap::new());
        for (below, row) in automaton.rows.enumerated() {
            let mut known = HashMap::new();
            for &(start, _) in &row.gotos {
                let row = chains.chain(below, start, 0, &mut known);
                if row != NO_CHAIN {
                    let end = by_row.entry((start, row)).or_insert_with(|| end_of(start, &chains.rows[row]));
                    ends.insert((below, start), *end);
                }
            }
        }
        Self { chains: all, ends }
    }
}
