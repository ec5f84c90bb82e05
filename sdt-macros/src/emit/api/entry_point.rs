//! The signature of a `pub` symbol.

use crate::grammar::{AttributeIndex, Grammar, NonterminalKind};
use crate::support::cfg::{NonterminalIndex, Symbol};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The arguments and the result of one entry point.
pub struct EntryPoint {
    pub number: usize,
    pub symbol: Symbol,
    pub inherited: Vec<Argument>,
    /// `name: Type,` for each of those.
    pub declarations: TokenStream,
    pub result: TokenStream,
}

/// An inherited attribute of an entry point.
pub struct Argument {
    pub attribute: AttributeIndex,
    pub name: Ident,
}

impl EntryPoint {
    pub fn new(grammar: &Grammar, number: usize, start: NonterminalIndex) -> Self {
        let symbol = Symbol::Nonterminal(start);

        let arguments = if let NonterminalKind::Entry { arguments, .. } = &grammar.nonterminals[start].kind {
            &arguments[..]
        } else {
            &[]
        };
        // The suffix keeps a keyword, or a name of our own, from being the argument's name.
        let inherited: Vec<_> = arguments
            .iter()
            .map(|&attribute| Argument { attribute, name: format_ident!("{}_", grammar.attributes[attribute].name) })
            .collect();
        let (names, types) = (
            inherited.iter().map(|argument| &argument.name),
            inherited.iter().map(|argument| &grammar.attributes[argument.attribute].written_type),
        );
        let declarations = quote!(#(#names: #types,)*);
        let result = tuple(
            grammar.synthesized(symbol).map(|attribute| grammar.attributes[attribute].written_type.clone()).collect(),
        );
        Self { number, symbol, inherited, declarations, result }
    }

    /// The machine's method that parses it.
    pub fn runner(&self) -> Ident {
        format_ident!("run{}", self.number)
    }
}

/// `()`, the one part, or a tuple.
pub fn tuple(parts: Vec<TokenStream>) -> TokenStream {
    if parts.len() == 1 { quote!(#(#parts)*) } else { quote!((#(#parts),*)) }
}
