//! The tables behind `#[name]`. The runtime's `Names` describes them.

use crate::emit::emitter::Emitter;
use crate::emit::literals::slice;
use crate::predictive::{Operation, Program, successors};
use crate::support::cfg::{NonterminalIndex, Symbol, leading_count};
use crate::support::graph::reachable;
use crate::support::index::IndexVec;
use crate::table::{LrTable, ParseTable};
use proc_macro2::TokenStream;
use quote::quote;
use std::cmp::Reverse;
use std::collections::BTreeSet;

/// A named nonterminal.
struct Phrase<'a> {
    head: NonterminalIndex,
    name: &'a str,
    /// The symbols that it can start with, itself included.
    leading: BTreeSet<Symbol>,
}

type Starting = Vec<BTreeSet<NonterminalIndex>>;

impl Emitter<'_> {
    /// The item `WORDS` of `Machine`, if any symbol has a name.
    pub fn names(&self) -> Option<TokenStream> {
        let grammar = Some(self.grammar).filter(|grammar| !grammar.titles.is_empty())?;
        let tokens =
            grammar.terminals.indices().map(|terminal| match grammar.titles.get(&Symbol::Terminal(terminal)) {
                Some(name) => quote!(__sdt::Some(#name)),
                None => quote!(__sdt::None),
            });
        let phrases = self.phrases();
        let starting = match self.table {
            ParseTable::Lr(table) => self.starting_in_states(table),
            ParseTable::Ll(program) => starting_at_operations(program),
        };
        let numbers = |heads: &BTreeSet<_>| slice((0..phrases.len()).filter(|&it| heads.contains(&phrases[it].head)));
        let starting = slice(starting.iter().map(numbers));
        let phrases = phrases.iter().enumerate().map(|(index, Phrase { name, leading, .. })| {
            let inner = slice(
                (index + 1..phrases.len()).filter(|&it| leading.contains(&Symbol::Nonterminal(phrases[it].head))),
            );
            let first = slice(leading.iter().filter_map(|symbol| Some(symbol.terminal()?.0)));
            quote!(__sdt::Phrase { name: #name, first: #first, inner: #inner })
        });
        Some(quote! {
            const WORDS: __sdt::Option<&'static __sdt::Names> = __sdt::Some(&__sdt::Names {
                tokens: &[#(#tokens),*],
                phrases: &[#(#phrases),*],
                starting: #starting,
            });
        })
    }

    /// Outermost first: a phrase can start with all that its inner ones can, and with more.
    fn phrases(&self) -> Vec<Phrase<'_>> {
        let bare = &self.grammar.bare;
        let (nullable, by_head) = (bare.nullable(), bare.rules_by_head());
        let corners = |head: NonterminalIndex| {
            let bodies = by_head[head].iter().map(|&rule| &bare.rules[rule].body);
            bodies.flat_map(|body| &body[..leading_count(body, &nullable)]).copied()
        };
        let named = self.grammar.titles.iter().filter_map(|(symbol, name)| Some((symbol.nonterminal()?, name)));
        let phrase = |(head, name): (NonterminalIndex, _)| {
            let inner =
                reachable([head], by_head.len(), |from| corners(from).filter_map(Symbol::nonterminal).collect());
            let leading = inner.into_iter().flat_map(&corners).chain([Symbol::Nonterminal(head)]).collect();
            Phrase { head, name: String::as_str(name), leading }
        };
        let mut phrases: Vec<Phrase<'_>> = named.map(phrase).collect();
        phrases.sort_by_key(|phrase| Reverse(phrase.leading.len()));
        phrases
    }

    fn starting_in_states(&self, LrTable { inlined, cfg, automaton, .. }: &LrTable) -> Starting {
        // Deferring takes markers out of a body, so places in it are compared without them.
        let solid = |symbols: &[Symbol]| symbols.iter().filter(|&&symbol| !self.grammar.is_marker(symbol)).count();
        let starting = |state| {
            let mut heads: BTreeSet<_> = automaton.rows[state].gotos.iter().map(|goto| goto.0).collect();
            let items = automaton.items_of(state).map(|item| automaton.item(item));
            for (rule, dot) in items.filter_map(|item| Some((item.rule?, item.dot))) {
                let inner = inlined.meanings[rule].inner.iter().filter(|end| {
                    solid(&inlined.cfg.rules[rule].body[..end.start]) == solid(&cfg.rules[rule].body[..dot])
                });
                heads.extend(inner.map(|end| cfg.rules[end.variant].head));
            }
            heads
        };
        automaton.rows.indices().map(starting).collect()
    }
}

fn starting_at_operations(program: &Program) -> Starting {
    let mut starting: IndexVec<_, BTreeSet<NonterminalIndex>> = program.operations.map(|_| BTreeSet::new());
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for label in program.operations.indices().rev() {
            let (mut heads, goes_on) = match program.operations[label] {
                Operation::Match(_) => continue,
                Operation::Call(called) => {
                    let routine = program.routines[called];
                    (starting[routine].iter().copied().chain([called]).collect(), program.nullable[routine])
                }
                _ => (BTreeSet::new(), true),
            };
            heads.extend(successors(program, label).into_iter().filter(|_| goes_on).flat_map(|next| &starting[next]));
            changed |= heads.len() > starting[label].len();
            starting[label] = heads;
        }
    }
    starting.to_vec()
}
