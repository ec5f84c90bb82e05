//! The tests of an LR table as a constant. The runtime's `Tests` describes it.

use super::moves::cell;
use super::packing::numbers;
use crate::analysis::{Effect, Effects};
use crate::automaton::{Action, Test};
use crate::emit::emitter::Emitter;
use crate::emit::literals::{optional, slice};
use crate::layout::{Address, Cell, TestSource};
use crate::support::cfg::{ReductionIndex, Symbol, TerminalIndex, TestKind};
use crate::table::LrTable;
use proc_macro2::TokenStream;
use quote::quote;

/// Whether the token shifted last is on top of the stack whenever a test thinks so. Recovery can pop back to one.
pub(super) fn keeps_last(LrTable { automaton, .. }: &LrTable) -> bool {
    let mut cells = automaton.rows.iter().flat_map(|row| &row.actions);
    !cells.any(|cell| matches!(cell, (TerminalIndex::ERROR, Action::Test(_))))
}

impl Emitter<'_> {
    pub(super) fn tests(&self, table: &LrTable, effects: &Effects) -> TokenStream {
        let LrTable { inlined, cfg, automaton, .. } = table;
        let tests = slice(automaton.tests.iter().map(|&Test { rule, otherwise }| {
            let kind = self.kind(table, rule, effects);
            let otherwise = otherwise.map_or("__sdt::None".into(), |it| format!("__sdt::Some({})", cell(table, Some(it))));
            format!("__sdt::Test {{ kind: __sdt::TestKind::{kind}, reduction: __sdt::Reduction({}), otherwise: {otherwise} }}", rule.0)
        }));
        let symbols = |kind: TestKind| {
            let rules = cfg.rules.iter().filter(move |rule| rule.test == Some(kind));
            rules.map(|rule| Symbol::Nonterminal(rule.head).number(cfg.terminals.len()) as u32)
        };
        let counts = slice(symbols(TestKind::Count).map(|symbol| format!("__sdt::Symbol({symbol})")));
        let next_element: TokenStream =
            optional("Symbol", symbols(TestKind::NextElement).next()).parse().unwrap_or_default();
        let (first_marker, keeps_last) =
            ((cfg.terminals.len() + self.grammar.nonterminals.len()) as u32, keeps_last(table));
        let needs_spans = inlined.tests.values().flat_map(|test| &test.arguments).any(|argument| {
            matches!(argument.source, TestSource::Text(it) | TestSource::Span(it) if !(it.is_last_token && keeps_last))
        });
        let mut distinct = vec![Effect::default(), Effect { runs_code: true, ..Effect::default() }];
        let effect_indices = numbers(effects.effects.iter().map(|effect| {
            let index = distinct.iter().take_while(|known| *known != effect).count();
            distinct.extend((index == distinct.len()).then(|| effect.clone()));
            index as u32
        }));
        let effects = slice(distinct.iter().map(effect));
        quote!(__sdt::Tests {
            tests: #tests,
            first_marker: __sdt::Symbol(#first_marker),
            counts: #counts,
            next_element: #next_element,
            needs_spans: #needs_spans,
            effect_indices: #effect_indices,
            effects: #effects,
        })
    }

    /// The runtime's `TestKind`.
    fn kind(&self, LrTable { inlined, .. }: &LrTable, rule: ReductionIndex, effects: &Effects) -> &'static str {
        let Some((test, written)) = inlined.tests.get(&rule).and_then(|it| Some((it, it.site.test(self.grammar)?)))
        else {
            return "NextElement";
        };
        match written.kind {
            TestKind::Count => "Count",
            _ if written.statement.lookahead().is_some() => "ConditionOnLookahead",
            _ if written.statement.has_question_mark() || !effects.can_follow(test) => "ConditionInPlace",
            _ => "Condition",
        }
    }
}

fn effect(Effect { runs_code, pops, pushes }: &Effect) -> String {
    let source = |source: Option<Cell>| match source {
        Some(Cell { column, address: Address::Depth(depth) | Address::Input(depth) }) => {
            format!("__sdt::Some(__sdt::Cell {{ column: {}, depth: {depth} }})", column.0)
        }
        None => "__sdt::None".into(),
    };
    let pushes =
        slice(pushes.iter().map(|&(to, from)| format!("__sdt::Push {{ column: {}, source: {} }}", to.0, source(from))));
    format!("__sdt::Effect {{ runs_code: {runs_code}, pops: {}, pushes: {pushes} }}", slice(pops.iter().map(|it| it.0)))
}
