//! The tables for `repair`. The runtime's `Guide` describes them.

use super::pairs::Pairs;
use crate::automaton::{Automaton, Item, ItemIndex};
use crate::emit::emitter::Emitter;
use crate::emit::literals::{slice, starts};
use crate::support::cfg::{Cfg, NonterminalIndex, Symbol, TerminalIndex};
use crate::support::index::IndexVec;
use crate::table::LrTable;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The runtime's `Insertion`.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Insertion {
    Unused,
    Never,
    Silent,
    Observed,
}

/// The shortest phrase of a nonterminal that can be inserted.
#[derive(Clone, Copy)]
struct Shortest {
    length: u32,
    body: ItemIndex,
}

impl Emitter<'_> {
    pub fn guide(&self, LrTable { cfg, automaton, .. }: &LrTable, pairs: &Pairs<'_>) -> TokenStream {
        let grammar = self.grammar;
        let (insertions, spellings, closers) = (insertions(self, cfg), grammar.spellings(), pairs.closers());
        let tokens = slice(grammar.terminals.indices().map(|terminal| {
            let spelling =
                spellings[terminal].map_or("None".into(), |it| format!("Some({})", Literal::byte_string(it)));
            let insertion = insertions[terminal];
            let is_closer = closers[terminal] || !grammar.has_text(terminal);
            let fields = format!("spelling: __sdt::{spelling}, insertion: __sdt::Insertion::{insertion:?}");
            format!("__sdt::TokenTraits {{ {fields}, is_closer: {is_closer} }}")
        }));
        let items = slice(automaton.all_items().map(|Item { rule, next, .. }| match next {
            Some(Symbol::Terminal(terminal)) => terminal.0 << 2,
            Some(Symbol::Nonterminal(nonterminal)) => nonterminal.0 << 2 | 1,
            None => rule.map_or(0, |rule| rule.0 << 2 | 2),
        }));
        let kernels = || automaton.rows.indices().map(|state| automaton.kernel(state));
        let (kernel_starts, kernels) = (starts(kernels().map(<[_]>::len)), slice(kernels().flatten().map(|it| it.0)));
        let shortest = slice(shortest(cfg, automaton, &insertions).iter().map(|shortest| {
            shortest.map_or("__sdt::None".into(), |Shortest { length, body }| {
                format!("__sdt::Some(({length}, {}))", body.0)
            })
        }));
        let has_guards = grammar.patterns.iter().any(|pattern| pattern.guard.is_some());
        let lexing_varies =
            self.can_vary(grammar.patterns.iter().flat_map(|it| it.guard.iter().chain(&it.extend_code)));
        quote!(__sdt::Guide {
            tokens: #tokens,
            items: #items,
            kernel_starts: #kernel_starts,
            kernels: #kernels,
            shortest: #shortest,
            has_guards: #has_guards,
            lexing_varies: #lexing_varies,
        })
    }
}

fn insertions(emitter: &Emitter<'_>, cfg: &Cfg) -> IndexVec<TerminalIndex, Insertion> {
    let (grammar, mut insertions) = (emitter.grammar, cfg.terminals.map(|_| Insertion::Unused));
    for terminal in cfg.rules.iter().flat_map(|rule| &rule.body).filter_map(|symbol| symbol.terminal()) {
        if insertions[terminal] != Insertion::Unused {
            continue;
        }
        let has_attributes = grammar.synthesized(Symbol::Terminal(terminal)).next().is_some();
        let needs_token =
            grammar.settings.input_type.is_some() && !grammar.terminals[terminal].code.statements.is_empty();
        insertions[terminal] = if terminal == TerminalIndex::ERROR || has_attributes || needs_token {
            Insertion::Never
        } else if emitter.is_shifted_silently(terminal) {
            Insertion::Silent
        } else {
            Insertion::Observed
        };
    }
    insertions
}

/// A body is replaced only by a shorter one, so none leads back to its own head.
fn shortest(
    cfg: &Cfg,
    automaton: &Automaton,
    insertions: &IndexVec<TerminalIndex, Insertion>,
) -> IndexVec<NonterminalIndex, Option<Shortest>> {
    let (mut shortest, mut changed) = (IndexVec::filled(None::<Shortest>, cfg.nonterminal_count), true);
    while std::mem::take(&mut changed) {
        for head in shortest.indices().rev() {
            for &body in automaton.initial_items(head) {
                let Some(rule) = automaton.item(body).rule else { continue };
                let length = cfg.rules[rule].body.iter().try_fold(0u32, |sum, &symbol| match symbol {
                    Symbol::Terminal(terminal) => {
                        sum.checked_add((insertions[terminal] >= Insertion::Silent).then_some(1)?)
                    }
                    Symbol::Nonterminal(inner) => sum.checked_add(shortest[inner]?.length),
                });
                if let Some(length) = length.filter(|&length| shortest[head].is_none_or(|known| length < known.length))
                {
                    (shortest[head], changed) = (Some(Shortest { length, body }), true);
                }
            }
        }
    }
    shortest
}
