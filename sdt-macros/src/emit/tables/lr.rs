//! The LR table as a constant. The runtime's `Table` describes it.

use super::moves::moves;
use super::packing::{numbers, records};
use crate::analysis::{Effects, Pairs, UnitChains, idle_unit_reductions};
use crate::emit::emitter::Emitter;
use crate::emit::literals::{optional, slice};
use crate::inlining::InlineEnd;
use crate::lexer::{ModeChange, mode_changes};
use crate::support::cfg::Symbol;
use crate::support::index::IndexVec;
use crate::syntax::Evaluator;
use crate::table::LrTable;
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    pub fn lr_table(&self, table: &LrTable, pairs: &Pairs<'_>, effects: Option<&Effects>) -> TokenStream {
        let LrTable { inlined, cfg, automaton, .. } = table;
        let (recovers, builds_tree) = (self.grammar.uses_error(), self.grammar.settings.evaluator != Evaluator::Lr);
        let pops_recovery_point = automaton.pops_recovery_point(cfg);
        let is_idle = idle_unit_reductions(self.grammar, self.layout, table, &pops_recovery_point);
        let chains = UnitChains::new(table, &is_idle);
        let needs_no_node = slice(is_idle.iter().take_while(|_| builds_tree));
        let heads = numbers(cfg.rules.iter().map(|rule| rule.head.0));
        let symbol = |symbol: Symbol| symbol.number(cfg.terminals.len()) as u32;
        let symbols = numbers(automaton.rows.iter().map(|row| row.symbol.map_or(0, symbol)));
        let has_empty_bodies = cfg.rules.iter().any(|rule| rule.body.is_empty());
        let has_modes = !cfg.modes.is_empty();
        let modes = records(automaton.rows.iter().take_while(|_| has_modes).map(|row| [row.mode(cfg).0]));
        let mode_changes = if has_modes && recovers { mode_changes(cfg) } else { IndexVec::new() };
        let mode_changes = slice(mode_changes.iter().map(mode_change));
        let meanings = if inlined.has_new_rules() { &*inlined.meanings } else { &[] };
        // Under `lr` the machine does nothing for a number that it does not know, so a test can keep its own.
        let names_tests = cfg.has_tests() && (builds_tree || table.deferral.is_some());
        let is_renumbered = names_tests || inlined.has_new_rules();
        let moves = moves(table, &chains, |it| if is_renumbered { inlined.meanings[it].written } else { it });
        let pops_recovery_point = slice(pops_recovery_point.iter().take_while(|_| recovers));
        let tests = effects
            .map(|effects| self.tests(table, effects))
            .map_or(quote!(__sdt::None), |it| quote!(__sdt::Some(#it)));
        let end = |InlineEnd { position, variant, .. }: &InlineEnd| {
            format!("__sdt::InlineEnd({position}, __sdt::Reduction({}))", variant.0)
        };
        let inline_ends =
            slice(meanings.iter().filter(|_| builds_tree).map(|meaning| slice(meaning.inner.iter().map(end))));
        let openers = records(pairs.openers().iter().map(|&is_opener| [is_opener.into()]));
        let closings =
            slice(pairs.closings(table).iter().map(|(state, distance)| format!("({}, {distance})", state.0)));
        let chained =
            automaton.rows.enumerated().flat_map(|(state, row)| row.chained.iter().map(move |it| (state.0, it.0)));
        let chained = slice(chained.map(|cell| format!("{cell:?}")));
        quote!(__sdt::Table {
            #moves
            heads: #heads,
            symbols: #symbols,
            pops_recovery_point: #pops_recovery_point,
            inline_ends: #inline_ends,
            needs_no_node: #needs_no_node,
            modes: #modes,
            mode_changes: #mode_changes,
            openers: #openers,
            closings: #closings,
            chained: #chained,
            recovers: #recovers,
            has_empty_bodies: #has_empty_bodies,
            tests: #tests,
        })
    }
}

fn mode_change(&ModeChange { own, next, closer }: &ModeChange) -> String {
    let (next, closer) =
        (optional("Mode", next.map(|mode| mode.0)), optional("Terminal", closer.map(|closer| closer.0)));
    format!("__sdt::ModeChange {{ own: __sdt::Mode({}), next: {next}, closer: {closer} }}", own.0)
}
