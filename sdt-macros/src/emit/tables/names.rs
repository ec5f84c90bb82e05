//! The tables behind `#[name]`. The runtime's `Names` describes them.

use crate::analysis::{Phrase, named_phrases, starting_phrases};
use crate::emit::emitter::Emitter;
use crate::emit::literals::slice;
use crate::support::cfg::Symbol;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::BTreeSet;

impl Emitter<'_> {
    /// The item `WORDS` of `Machine`, if any symbol has a name.
    pub fn names(&self) -> Option<TokenStream> {
        let grammar = Some(self.grammar).filter(|grammar| !grammar.titles.is_empty())?;
        let tokens =
            grammar.terminals.indices().map(|terminal| match grammar.titles.get(&Symbol::Terminal(terminal)) {
                Some(name) => quote!(__sdt::Some(#name)),
                None => quote!(__sdt::None),
            });
        let (phrases, starting) = (named_phrases(grammar), starting_phrases(grammar, self.table));
        let numbers = |heads: &BTreeSet<_>| slice((0..phrases.len()).filter(|&it| heads.contains(&phrases[it].head)));
        let starting = slice(starting.iter().map(numbers));
        let phrases = phrases.iter().enumerate().map(|(index, Phrase { name, leading, alone, .. })| {
            let inner = slice(
                (index + 1..phrases.len()).filter(|&it| leading.contains(&Symbol::Nonterminal(phrases[it].head))),
            );
            let [first, alone] =
                [leading, alone].map(|it| slice(it.iter().filter_map(|symbol| Some(symbol.terminal()?.0))));
            quote!(__sdt::Phrase { name: #name, first: #first, alone: #alone, inner: #inner })
        });
        Some(quote! {
            const WORDS: __sdt::Option<&'static __sdt::Names> = __sdt::Some(&__sdt::Names {
                tokens: &[#(#tokens),*],
                phrases: &[#(#phrases),*],
                starting: #starting,
            });
        })
    }
}
