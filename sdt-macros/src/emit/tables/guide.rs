//! The tables for `repair`. The runtime's `Guide` describes them.

use crate::analysis::{Pairs, Shortest, fallible_states, insertions, parameters_of_actions, shortest_phrases};
use crate::automaton::Item;
use crate::emit::emitter::Emitter;
use crate::emit::literals::{slice, starts};
use crate::grammar::Code;
use crate::support::cfg::Symbol;
use crate::table::LrTable;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use std::collections::BTreeSet;

impl Emitter<'_> {
    pub fn guide(&self, table @ LrTable { cfg, automaton, .. }: &LrTable, pairs: &Pairs<'_>) -> TokenStream {
        let grammar = self.grammar;
        let (insertions, spellings, closers) = (insertions(grammar, cfg), grammar.spellings(), pairs.closers());
        let tokens = slice(grammar.terminals.indices().map(|terminal| {
            let spelling =
                spellings[terminal].map_or("None".into(), |it| format!("Some({})", Literal::byte_string(it)));
            let insertion = insertions[terminal];
            let (is_closer, has_text) = (closers[terminal], grammar.has_text(terminal));
            let fields = format!("spelling: __sdt::{spelling}, insertion: __sdt::Insertion::{insertion:?}");
            let mode = cfg.mode(terminal).map_or(0, |mode| mode.0);
            format!("__sdt::TokenTraits {{ {fields}, is_closer: {is_closer}, has_text: {has_text}, mode: __sdt::Mode({mode}) }}")
        }));
        let markers = BTreeSet::from_iter(cfg.rules.iter().filter(|rule| rule.is_marker).map(|rule| rule.head));
        let items = slice(automaton.all_items().map(|Item { rule, next, .. }| match next {
            Some(Symbol::Terminal(terminal)) => terminal.0 << 2,
            Some(Symbol::Nonterminal(nonterminal)) if markers.contains(&nonterminal) => nonterminal.0 << 2 | 3,
            Some(Symbol::Nonterminal(nonterminal)) => nonterminal.0 << 2 | 1,
            None => rule.map_or(0, |rule| rule.0 << 2 | 2),
        }));
        let kernels = || automaton.rows.indices().map(|state| automaton.kernel(state));
        let (kernel_starts, kernels) = (starts(kernels().map(<[_]>::len)), slice(kernels().flatten().map(|it| it.0)));
        let shortest = slice(shortest_phrases(grammar, table, &insertions).iter().map(|shortest| {
            shortest.map_or("__sdt::None".into(), |Shortest { length, body, .. }| {
                format!("__sdt::Some(({length}, {}))", body.0)
            })
        }));
        let fallible_states = slice(fallible_states(grammar, table).iter().map(|state| state.0));
        let of_actions = parameters_of_actions(grammar);
        let varying_modes = (0..=grammar.modes.len() as u32).map(|mode| {
            let patterns = || grammar.patterns.iter().filter(|pattern| pattern.mode.0 == mode);
            let of_guards = patterns().flat_map(|pattern| &pattern.guard).flat_map(Code::parameters);
            let of_extensions = patterns().flat_map(|pattern| &pattern.extend_code).flat_map(Code::parameters);
            self.can_vary(of_guards.filter(|index| of_actions.contains(index)).chain(of_extensions))
        });
        quote!(__sdt::Guide {
            tokens: #tokens,
            items: #items,
            kernel_starts: #kernel_starts,
            kernels: #kernels,
            shortest: #shortest,
            fallible_states: #fallible_states,
            varying_modes: &[#(#varying_modes),*],
        })
    }
}
