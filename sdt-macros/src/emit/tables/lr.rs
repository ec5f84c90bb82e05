//! The LR table as a constant. The runtime's `Table` describes it.

use super::conditions::cell;
use super::packing::{SparseRow, array, commonest, exceptions, grid, numbers};
use crate::analysis::{Effects, Pairs, UnitChains, idle_unit_reductions};
use crate::automaton::Action;
use crate::emit::emitter::Emitter;
use crate::emit::literals::{optional, slice};
use crate::inlining::InlineEnd;
use crate::lexer::{ModeChange, mode_changes};
use crate::support::cfg::{NonterminalIndex, ReductionIndex, Rule, Symbol, TerminalIndex};
use crate::support::index::{Idx, IndexVec};
use crate::syntax::Evaluator;
use crate::table::LrTable;
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    pub fn lr_table(&self, table: &LrTable, pairs: &Pairs<'_>, effects: Option<&Effects>) -> TokenStream {
        let LrTable { inlined, cfg, automaton, .. } = table;
        let (recovers, builds_tree) = (self.grammar.uses_error(), self.grammar.settings.evaluator != Evaluator::Lr);
        let (actions, action_rows, usual_reductions) = actions(table);
        let mut gotos = IndexVec::filled(SparseRow::new(), cfg.nonterminal_count);
        for (state, row) in automaton.rows.enumerated() {
            row.gotos.iter().for_each(|&(head, target)| gotos[head].push((state.0, target.0)));
        }
        let pops_recovery_point = automaton.pops_recovery_point(cfg);
        let is_idle = idle_unit_reductions(self.grammar, self.layout, table, &pops_recovery_point);
        let chains = UnitChains::new(table, &is_idle);
        let (unit_chains, starts_chain) = (unit_chains(&chains, cfg.terminals.len()), &chains.can_start);
        let needs_no_node = slice(is_idle.iter().take_while(|_| builds_tree));
        let productions = cfg.rules.enumerated().map(|(index, rule)| {
            production(index, rule, &gotos[rule.head], starts_chain[rule.head], pops_recovery_point[index])
        });
        let productions: IndexVec<ReductionIndex, u64> = productions.collect();
        let usual_productions = automaton
            .rows
            .iter()
            .zip(usual_reductions)
            .map(|(row, usual)| usual.map_or(0, |usual| productions[usual]) | u64::from(row.forced.is_some()));
        let (usual_productions, productions) = (array(8, usual_productions), array(8, productions.iter().copied()));
        let gotos = exceptions(gotos.to_vec());
        let heads = numbers(cfg.rules.iter().map(|rule| rule.head.0));
        let terminal_count = cfg.terminals.len() as u32;
        let symbol = |symbol: Symbol| symbol.number(cfg.terminals.len()) as u32;
        let symbols = numbers(automaton.rows.iter().map(|row| row.symbol.map_or(0, symbol)));
        let has_empty_bodies = cfg.rules.iter().any(|rule| rule.body.is_empty());
        let has_modes = !cfg.modes.is_empty();
        let modes = numbers(automaton.rows.iter().take_while(|_| has_modes).map(|row| row.mode(cfg).0));
        let mode_changes = if has_modes && recovers { mode_changes(cfg) } else { IndexVec::new() };
        let mode_changes = slice(mode_changes.iter().map(mode_change));
        let meanings = if inlined.has_new_rules() { &*inlined.meanings } else { &[] };
        // Under `lr` the machine does nothing for a number that it does not know, so a test can keep its own.
        let names_tests = cfg.has_tests() && (builds_tree || table.deferral.is_some());
        let written =
            numbers((if names_tests { &inlined.meanings } else { meanings }).iter().map(|meaning| meaning.written.0));
        let tests = effects
            .map(|effects| self.tests(table, effects))
            .map_or(quote!(__sdt::None), |it| quote!(__sdt::Some(#it)));
        let end = |InlineEnd { position, variant, .. }: &InlineEnd| {
            format!("__sdt::InlineEnd({position}, __sdt::Reduction({}))", variant.0)
        };
        let inline_ends =
            slice(meanings.iter().filter(|_| builds_tree).map(|meaning| slice(meaning.inner.iter().map(end))));
        let is_opener = slice(pairs.openers().iter());
        let closings =
            slice(pairs.closings(table).iter().map(|(state, distance)| format!("({}, {distance})", state.0)));
        let chained =
            automaton.rows.enumerated().flat_map(|(state, row)| row.chained.iter().map(move |it| (state.0, it.0)));
        let chained = slice(chained.map(|cell| format!("{cell:?}")));
        quote!(__sdt::Table {
            terminal_count: #terminal_count,
            actions: #actions,
            action_rows: #action_rows,
            usual_productions: #usual_productions,
            productions: #productions,
            gotos: #gotos,
            unit_chains: #unit_chains,
            heads: #heads,
            symbols: #symbols,
            written: #written,
            inline_ends: #inline_ends,
            needs_no_node: #needs_no_node,
            modes: #modes,
            mode_changes: #mode_changes,
            is_opener: #is_opener,
            closings: #closings,
            chained: #chained,
            recovers: #recovers,
            has_empty_bodies: #has_empty_bodies,
            tests: #tests,
        })
    }
}

/// The field `unit_chains`.
fn unit_chains(UnitChains { ends, starts, can_start }: &UnitChains, terminal_count: usize) -> TokenStream {
    if !can_start.contains(&true) {
        return quote!(__sdt::None);
    }
    let row =
        |ends: &Vec<(TerminalIndex, NonterminalIndex)>| ends.iter().map(|(next, end)| (next.0, end.0 + 1)).collect();
    let (ends, numbers) = grid(&Vec::from_iter(ends.iter().map(row)), terminal_count + 1);
    let cells = starts.iter().map(|own| own.iter().map(|(below, chain)| (below.0, numbers[chain.index()])).collect());
    let chains = exceptions(cells.collect());
    quote!(__sdt::Some(__sdt::UnitChains { chains: #chains, ends: #ends }))
}

/// The runtime's `Production`. `gotos` are those of the rule's head. The stage `table` has checked that the numbers
/// fit.
fn production(
    reduction: ReductionIndex,
    rule: &Rule,
    gotos: &SparseRow,
    starts_chain: bool,
    pops_recovery_point: bool,
) -> u64 {
    let only =
        gotos.first().map(|first| first.1).filter(|&first| !starts_chain && gotos.iter().all(|it| it.1 == first));
    let flags = u64::from(only.is_some()) << 1 | u64::from(starts_chain) << 2 | u64::from(pops_recovery_point) << 3;
    flags | (rule.body.len() as u64) << 4 | u64::from(reduction.0) << 20 | u64::from(only.unwrap_or(rule.head.0)) << 42
}

/// The fields `actions` and `action_rows`, and the commonest reduction of each state.
fn actions(LrTable { cfg, automaton, .. }: &LrTable) -> (TokenStream, TokenStream, Vec<Option<ReductionIndex>>) {
    let (mut rows, mut usual_reductions) = (Vec::<SparseRow>::new(), Vec::new());
    for row in automaton.rows.iter() {
        let reductions = row
            .actions
            .iter()
            .filter_map(|(_, action)| if let Action::Reduce(rule) = action { Some(*rule) } else { None });
        let usual = row.forced.or(commonest(reductions.collect()));
        usual_reductions.push(usual);
        let cell = |action: Action| if usual.map(Action::Reduce) == Some(action) { 4 } else { cell(cfg, action) };
        rows.push(match row.forced_test {
            Some(test) => cfg.terminals.indices().map(|terminal| (terminal.0, cell(Action::Test(test)))).collect(),
            None => row.actions.iter().map(|&(terminal, action)| (terminal.0, cell(action))).collect(),
        });
    }
    let (actions, row_numbers) = grid(&rows, cfg.terminals.len());
    (actions, numbers(row_numbers), usual_reductions)
}

fn mode_change(&ModeChange { own, next, closer }: &ModeChange) -> String {
    let (next, closer) =
        (optional("Mode", next.map(|mode| mode.0)), optional("Terminal", closer.map(|closer| closer.0)));
    format!("__sdt::ModeChange {{ own: __sdt::Mode({}), next: {next}, closer: {closer} }}", own.0)
}
