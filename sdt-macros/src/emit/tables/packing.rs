//! Tables as constants. The runtime's `Packed` and `Table` describe the encodings.

use crate::automaton::Action;
use crate::emit::literals::{optional, slice};
use crate::inlining::InlineEnd;
use crate::lexer::{ModeStep, mode_steps};
use crate::support::cfg::{NonterminalIndex, ReductionIndex};
use crate::support::index::IndexVec;
use crate::table::LrTable;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::BTreeMap;

/// Keys and values, sorted by key.
pub type SparseRow = Vec<(u32, u32)>;

/// The search for a gap looks at no more than this many places, which keeps packing linear.
const PLACES_TRIED: usize = 400;
const VACANT: u32 = u32::MAX;

pub fn packed(rows: &[SparseRow]) -> TokenStream {
    let (mut keys, mut values, mut is_start) = (Vec::<u32>::new(), Vec::<u32>::new(), Vec::<bool>::new());
    let mut known: BTreeMap<&[(u32, u32)], usize> = BTreeMap::new();
    let mut place = |row: &[(u32, u32)]| {
        let mut start = keys.len().saturating_sub(PLACES_TRIED + row.first().map_or(0, |cell| cell.0 as usize));
        let (taken, starts) = (keys.as_slice(), is_start.as_slice());
        let mut index = 0;
        while index < row.len() || (start < starts.len() && starts[start]) {
            let collides = index == row.len() || {
                let cell = start + row[index].0 as usize;
                cell < taken.len() && taken[cell] != VACANT
            };
            (start, index) = if collides { (start + 1, 0) } else { (start, index + 1) };
        }
        let length = keys.len().max(start + row.last().map_or(0, |cell| cell.0 as usize) + 1);
        keys.resize(length, VACANT);
        values.resize(length, 0);
        is_start.resize(length, false);
        is_start[start] = true;
        for &(key, value) in row {
            (keys[start + key as usize], values[start + key as usize]) = (key, value);
        }
        start
    };
    let starts: Vec<usize> = rows.iter().map(|row| *known.entry(row).or_insert_with(|| place(row))).collect();
    let (starts, keys, values) = (slice(starts), slice(keys), slice(values));
    quote!(__sdt::Packed { starts: #starts, keys: #keys, values: #values })
}

/// The value that occurs most often; of several, the least.
fn commonest<T: Ord + Copy>(mut values: Vec<T>) -> Option<T> {
    values.sort_unstable();
    values.chunk_by(T::eq).rev().max_by_key(|run| run.len()).map(|run| run[0])
}

/// `builds_tree` says that the nodes of inline symbols have to be put back.
pub fn lr_table(LrTable { inlined, cfg, automaton, .. }: &LrTable, recovers: bool, builds_tree: bool) -> TokenStream {
    let (mut actions, mut usual_reductions) = (Vec::new(), Vec::new());
    let mut targets: IndexVec<NonterminalIndex, Vec<u32>> = IndexVec::filled(Vec::new(), cfg.nonterminal_count);
    for row in automaton.rows.iter() {
        let reductions = row
            .actions
            .iter()
            .filter_map(|(_, action)| if let Action::Reduce(rule) = action { Some(*rule) } else { None });
        let usual = row.forced.or(commonest(reductions.collect())).unwrap_or(ReductionIndex(0));
        usual_reductions.push(usual.0 << 1 | u32::from(row.forced.is_some()));
        let cell = |action: Action| match action {
            Action::Shift(target) => target.0 << 2,
            Action::Reduce(rule) if rule == usual => 1,
            Action::Reduce(rule) => rule.0 << 2 | 2,
            Action::Accept => 3,
        };
        actions.push(row.actions.iter().map(|&(terminal, action)| (terminal.0, cell(action))).collect());
        row.gotos.iter().for_each(|&(head, target)| targets[head].push(target.0));
    }
    let usual_gotos = targets.map(|targets| commonest(targets.clone()).unwrap_or(0));
    let unusual = automaton.rows.iter().map(|row| {
        let mut cells: SparseRow = row
            .gotos
            .iter()
            .filter(|(head, target)| usual_gotos[*head] != target.0)
            .map(|(head, target)| (head.0, target.0))
            .collect();
        cells.sort_unstable();
        cells
    });
    let (actions, gotos) = (packed(&actions), packed(&unusual.collect::<Vec<_>>()));
    let (usual_reductions, usual_gotos) = (slice(usual_reductions), slice(usual_gotos.iter()));
    let (heads, lengths) =
        (slice(cfg.rules.iter().map(|rule| rule.head.0)), slice(cfg.rules.iter().map(|rule| rule.body.len())));
    let symbols =
        slice(automaton.rows.iter().map(|row| row.symbol.map_or(0, |symbol| symbol.number(cfg.terminals.len()))));
    let has_empty_bodies = cfg.rules.iter().any(|rule| rule.body.is_empty());
    let has_modes = !cfg.modes.is_empty();
    let modes = slice(automaton.rows.iter().take_while(|_| has_modes).map(|row| row.mode(cfg).0));
    let steps = if has_modes && recovers { mode_steps(cfg) } else { IndexVec::new() };
    let mode_steps = slice(steps.iter().map(mode_step));
    let meanings = if inlined.has_new_rules() { &*inlined.meanings } else { &[] };
    let written = slice(meanings.iter().map(|meaning| meaning.written.0));
    let end = |InlineEnd { position, variant, .. }: &InlineEnd| {
        format!("__sdt::InlineEnd({position}, __sdt::Reduction({}))", variant.0)
    };
    let inline_ends =
        slice(meanings.iter().filter(|_| builds_tree).map(|meaning| slice(meaning.inner.iter().map(end))));
    quote!(__sdt::Table {
        actions: #actions,
        usual_reductions: #usual_reductions,
        gotos: #gotos,
        usual_gotos: #usual_gotos,
        heads: #heads,
        lengths: #lengths,
        symbols: #symbols,
        written: #written,
        inline_ends: #inline_ends,
        modes: #modes,
        mode_steps: #mode_steps,
        recovers: #recovers,
        has_empty_bodies: #has_empty_bodies,
    })
}

fn mode_step(&ModeStep { own, next, closer }: &ModeStep) -> String {
    let (next, closer) =
        (optional("Mode", next.map(|mode| mode.0)), optional("Terminal", closer.map(|closer| closer.0)));
    format!("__sdt::ModeStep {{ own: __sdt::Mode({}), next: {next}, closer: {closer} }}", own.0)
}
