//! The LR table as a constant. The runtime's `Table` describes it.

use super::leaps::leaps;
use super::packing::{SparseRow, array, commonest, exceptions, grid, numbers};
use super::pairs::Pairs;
use crate::automaton::Action;
use crate::emit::emitter::Emitter;
use crate::emit::literals::{optional, slice};
use crate::inlining::InlineEnd;
use crate::lexer::{ModeStep, mode_steps};
use crate::support::cfg::{ReductionIndex, Rule, Symbol};
use crate::support::index::IndexVec;
use crate::syntax::Evaluator;
use crate::table::LrTable;
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    pub fn lr_table(&self, table: &LrTable, pairs: &Pairs<'_>) -> TokenStream {
        let LrTable { inlined, cfg, automaton, .. } = table;
        let (recovers, builds_tree) = (self.grammar.uses_error(), self.grammar.settings.evaluator != Evaluator::Lr);
        let (actions, action_rows, usual_reductions) = actions(table);
        let mut gotos = IndexVec::filled(SparseRow::new(), cfg.nonterminal_count);
        for (state, row) in automaton.rows.enumerated() {
            row.gotos.iter().for_each(|&(head, target)| gotos[head].push((state.0, target.0)));
        }
        let pops_recovery_point = automaton.pops_recovery_point(cfg);
        let mut is_silent = self.silent_renamings(table);
        // A leap would pass over the check that comes before such a reduction.
        cfg.rules.indices().for_each(|index| is_silent[index] &= !pops_recovery_point[index]);
        let (leaps, can_leap) = leaps(table, &is_silent);
        let needs_no_node = slice(is_silent.iter().take_while(|_| builds_tree));
        let steps = cfg
            .rules
            .enumerated()
            .map(|(index, rule)| step(index, rule, &gotos[rule.head], can_leap[rule.head], pops_recovery_point[index]));
        let steps: IndexVec<ReductionIndex, u64> = steps.collect();
        let usual_steps = automaton
            .rows
            .iter()
            .zip(usual_reductions)
            .map(|(row, usual)| usual.map_or(0, |usual| steps[usual]) | u64::from(row.forced.is_some()));
        let (usual_steps, steps) = (array(8, usual_steps), array(8, steps.iter().copied()));
        let gotos = exceptions(gotos.to_vec());
        let heads = numbers(cfg.rules.iter().map(|rule| rule.head.0));
        let terminal_count = cfg.terminals.len() as u32;
        let symbol = |symbol: Symbol| symbol.number(cfg.terminals.len()) as u32;
        let symbols = numbers(automaton.rows.iter().map(|row| row.symbol.map_or(0, symbol)));
        let has_empty_bodies = cfg.rules.iter().any(|rule| rule.body.is_empty());
        let has_modes = !cfg.modes.is_empty();
        let modes = numbers(automaton.rows.iter().take_while(|_| has_modes).map(|row| row.mode(cfg).0));
        let mode_steps = if has_modes && recovers { mode_steps(cfg) } else { IndexVec::new() };
        let mode_steps = slice(mode_steps.iter().map(mode_step));
        let meanings = if inlined.has_new_rules() { &*inlined.meanings } else { &[] };
        let written = numbers(meanings.iter().map(|meaning| meaning.written.0));
        let end = |InlineEnd { position, variant, .. }: &InlineEnd| {
            format!("__sdt::InlineEnd({position}, __sdt::Reduction({}))", variant.0)
        };
        let inline_ends =
            slice(meanings.iter().filter(|_| builds_tree).map(|meaning| slice(meaning.inner.iter().map(end))));
        let (is_opener, closings) = (slice(pairs.openers().iter()), pairs.closings(table));
        quote!(__sdt::Table {
            terminal_count: #terminal_count,
            actions: #actions,
            action_rows: #action_rows,
            usual_productions: #usual_steps,
            productions: #steps,
            gotos: #gotos,
            unit_chains: #leaps,
            heads: #heads,
            symbols: #symbols,
            written: #written,
            inline_ends: #inline_ends,
            needs_no_node: #needs_no_node,
            modes: #modes,
            mode_changes: #mode_steps,
            is_opener: #is_opener,
            closings: #closings,
            recovers: #recovers,
            has_empty_bodies: #has_empty_bodies,
        })
    }

    /// Whether each reduction only renames one nonterminal, and nothing needs to know of it.
    fn silent_renamings(&self, LrTable { inlined, cfg, deferral, .. }: &LrTable) -> IndexVec<ReductionIndex, bool> {
        let is_silent = |(index, rule): (ReductionIndex, &Rule)| {
            let written = inlined.meanings[index].written;
            let is_unit = matches!(rule.body[..], [Symbol::Nonterminal(_)]);
            let can_go_unseen = match self.grammar.settings.evaluator {
                Evaluator::Lr => deferral.is_none(),
                Evaluator::Tree => !inlined.has_new_rules() && self.layout.bodies[written].len() == 1,
                Evaluator::Ll | Evaluator::Graph => false,
            };
            is_unit && can_go_unseen && self.representatives[written].is_none()
        };
        cfg.rules.enumerated().map(is_silent).collect()
    }
}

/// The runtime's `Step`. `gotos` are those of the rule's head. The stage `table` has checked that the numbers fit.
fn step(reduction: ReductionIndex, rule: &Rule, gotos: &SparseRow, can_leap: bool, pops_recovery_point: bool) -> u64 {
    let only = gotos.first().map(|first| first.1).filter(|&first| !can_leap && gotos.iter().all(|it| it.1 == first));
    let flags = u64::from(only.is_some()) << 1 | u64::from(can_leap) << 2 | u64::from(pops_recovery_point) << 3;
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
        let cell = |action: Action| match action {
            Action::Shift(target) => target.0 << 1 | 1,
            Action::Accept => 2,
            Action::Reduce(rule) if Some(rule) == usual => 4,
            Action::Reduce(rule) => (rule.0 + 3) << 1,
        };
        rows.push(row.actions.iter().map(|&(terminal, action)| (terminal.0, cell(action))).collect());
    }
    let (actions, row_numbers) = grid(&rows, cfg.terminals.len());
    (actions, numbers(row_numbers), usual_reductions)
}

fn mode_step(&ModeStep { own, next, closer }: &ModeStep) -> String {
    let (next, closer) =
        (optional("Mode", next.map(|mode| mode.0)), optional("Terminal", closer.map(|closer| closer.0)));
    format!("__sdt::ModeChange {{ own: __sdt::Mode({}), next: {next}, closer: {closer} }}", own.0)
}
