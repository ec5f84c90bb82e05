//! The rows of a small LR table as `match` arms, for optimised builds.
//!
//! Each state gets branches of its own for the processor to predict, and each move is a call to
//! the runtime's driver with constants, which the optimiser folds. Reductions that are certain to
//! follow a move are made at once, without going back through the `match`.

use super::cells::number;
use super::tables::commonest;
use crate::automaton::{Action, Automaton, Row, StateIndex};
use crate::support::cfg::{Cfg, NonterminalIndex, ReductionIndex, TerminalIndex};
use crate::support::index::IndexVec;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::{BTreeMap, BTreeSet};

/// A table with more distinct moves than this stays a table, to keep release builds quick.
const MAX_MOVES: usize = 300;
/// How many reductions one arm may make.
const MAX_CHAIN: usize = 4;

struct Rows<'a> {
    cfg: &'a Cfg,
    automaton: &'a Automaton,
    predecessors: IndexVec<StateIndex, Vec<StateIndex>>,
}

/// The distinct actions of a row, each with its lookaheads.
fn moves(row: &Row) -> Vec<(Action, Vec<TerminalIndex>)> {
    let mut moves: Vec<(Action, Vec<TerminalIndex>)> = Vec::new();
    for &(terminal, action) in row.actions.iter().filter(|cell| cell.0 != TerminalIndex::ERROR) {
        match moves.iter_mut().find(|known| known.0 == action) {
            Some(known) => known.1.push(terminal),
            None => moves.push((action, vec![terminal])),
        }
    }
    moves
}

/// The methods of `LrMachine`, unless the table is too large.
pub fn compiled(cfg: &Cfg, automaton: &Automaton) -> Option<TokenStream> {
    if automaton.rows.len() > MAX_MOVES
        || automaton.rows.iter().map(|row| moves(row).len().max(1)).sum::<usize>() > MAX_MOVES
    {
        return None;
    }
    let mut predecessors = automaton.rows.map(|_| Vec::new());
    for (state, row) in automaton.rows.enumerated() {
        row.successors().for_each(|target| predecessors[target].push(state));
    }
    let rows = Rows { cfg, automaton, predecessors };
    let (states, gotos) = (automaton.rows.indices().map(|state| rows.row(state)), rows.gotos());
    Some(quote! {
        #[cfg(not(debug_assertions))]
        #[inline(always)]
        fn step<__SdtSource: __sdt::Source<Self>, __SdtSink: __sdt::Sink<Self>>(
            driver: &mut __sdt::Driver<'_, Self, __SdtSource, __SdtSink>,
            state: __sdt::State,
            lookahead: __sdt::Terminal,
        ) -> __sdt::Result<__sdt::Move, __sdt::Stop<Self::Error>> {
            __sdt::Ok(match state.0 { #(#states)* _ => __sdt::Move::Rejected })
        }

        #[cfg(not(debug_assertions))]
        #[inline(always)]
        fn goto(state: __sdt::State, head: __sdt::Nonterminal) -> __sdt::State {
            __sdt::State(match head.0 { #gotos _ => 0 })
        }
    })
}

impl Rows<'_> {
    fn row(&self, state: StateIndex) -> TokenStream {
        let (row, index) = (&self.automaton.rows[state], number(state.0));
        if row.forced.is_some() {
            let reductions = self.chain(vec![state], row.forced);
            return quote!(#index => { #reductions __sdt::Move::Reduced });
        }
        let arms = moves(row).into_iter().map(|(action, terminals)| {
            let terminals: Vec<_> = terminals.iter().map(|terminal| number(terminal.0)).collect();
            let body = match action {
                Action::Accept => quote!(__sdt::Move::Accepted),
                Action::Reduce(rule) => {
                    let reductions = self.chain(vec![state], Some(rule));
                    quote!(#reductions __sdt::Move::Reduced)
                }
                Action::Shift(target) => {
                    let (reductions, target) = (self.chain(vec![state, target], self.automaton.rows[target].forced), number(target.0));
                    quote!(driver.shift(__sdt::Terminal(#(#terminals)*), __sdt::State(#target))?; #reductions __sdt::Move::Shifted)
                }
            };
            quote!(#(#terminals)|* => { #body })
        });
        quote!(#index => match lookahead.0 { #(#arms)* _ => __sdt::Move::Rejected },)
    }

    /// Reduces by `next` and by whatever is then forced, when `known` is the top of the stack.
    fn chain(&self, mut known: Vec<StateIndex>, mut next: Option<ReductionIndex>) -> TokenStream {
        let mut code = TokenStream::new();
        for _ in 0..MAX_CHAIN {
            let Some(reduction) = next else { break };
            let rule = &self.cfg.rules[reduction];
            let unknown = (rule.body.len() + 1).saturating_sub(known.len());
            let mut exposed = BTreeSet::from([known[known.len().saturating_sub(rule.body.len() + 1)]]);
            for _ in 0..unknown {
                exposed = exposed.iter().flat_map(|&state| &self.predecessors[state]).copied().collect();
            }
            let targets: BTreeSet<StateIndex> =
                exposed.iter().filter_map(|&state| self.automaton.rows[state].goto(rule.head)).collect();
            let target = targets.first().copied().filter(|_| targets.len() == 1);
            let (reduction, argument) = (number(reduction.0), target.map(|target| number(target.0)));
            let argument = argument.map_or(quote!(__sdt::None), |target| quote!(__sdt::Some(__sdt::State(#target))));
            code.extend(quote!(driver.reduce(__sdt::Reduction(#reduction), #argument)?;));
            known.truncate(known.len().saturating_sub(rule.body.len()));
            known.extend(target);
            next = target.and_then(|target| self.automaton.rows[target].forced);
        }
        code
    }

    fn gotos(&self) -> TokenStream {
        let mut by_head: BTreeMap<NonterminalIndex, Vec<(StateIndex, StateIndex)>> = BTreeMap::new();
        for (state, row) in self.automaton.rows.enumerated() {
            row.gotos.iter().for_each(|&(head, target)| by_head.entry(head).or_default().push((state, target)));
        }
        let arm = |(head, gotos): (NonterminalIndex, Vec<(StateIndex, StateIndex)>)| {
            let usual = commonest(gotos.iter().map(|goto| goto.1).collect()).unwrap_or(StateIndex(0));
            let (states, targets): (Vec<_>, Vec<_>) =
                gotos.iter().filter(|goto| goto.1 != usual).map(|goto| (number(goto.0.0), number(goto.1.0))).unzip();
            let (head, usual) = (number(head.0), number(usual.0));
            quote!(#head => match state.0 { #(#states => #targets,)* _ => #usual },)
        };
        by_head.into_iter().map(arm).collect()
    }
}
