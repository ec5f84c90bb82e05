//! The enum that `syntax_tree` declares.

use crate::grammar::{Grammar, Kinds};
use crate::support::tokens::name_of;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// With the macro's hygiene, a name in lower case draws no lint.
pub fn variant(name: &str) -> Ident {
    Ident::new_raw(name, Span::call_site())
}

fn variants(kinds: &Kinds) -> Vec<Ident> {
    kinds.names.iter().map(|name| variant(name)).collect()
}

pub fn declaration(grammar: &Grammar) -> Option<TokenStream> {
    let (name, kinds) = (enum_name(grammar)?, grammar.kinds.as_ref()?);
    let docs = kinds.names.enumerated().map(|(kind, name)| match kind {
        Kinds::ERROR => "A node with text that the parser did not take, or a token for text that is no token.".into(),
        Kinds::SKIP => "Skipped text without a name.".into(),
        Kinds::LITERAL => "A literal without a name.".into(),
        _ => format!("What the grammar calls `{name}`."),
    });
    let summary = format!("The kinds of the nodes and tokens in a syntax tree of `{}`.", grammar.header.name);
    let (visibility, variants) = (&grammar.header.visibility, variants(kinds));
    Some(quote! {
        #[doc = #summary]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #visibility enum #name { #(#[doc = #docs] #variants,)* }
    })
}

/// Its `impl` of rowan's `Language`.
pub fn language(grammar: &Grammar) -> Option<TokenStream> {
    let (name, kinds) = (tree_name(grammar)?, grammar.kinds.as_ref()?);
    let variants = variants(kinds);
    Some(quote! {
        impl __sdt::rowan::Language for #name {
            type Kind = #name;

            #[inline]
            fn kind_from_raw(__raw: __sdt::rowan::SyntaxKind) -> #name {
                const __SDT_KINDS: &[#name] = &[#(#name::#variants),*];
                __SDT_KINDS.get(usize::from(__raw.0)).copied().unwrap_or(#name::ERROR)
            }

            #[inline]
            fn kind_to_raw(__kind: #name) -> __sdt::rowan::SyntaxKind {
                __sdt::rowan::SyntaxKind(__kind as u16)
            }
        }
    })
}

/// The name of the enum, if there is one and the runtime has rowan.
pub fn tree_name(grammar: &Grammar) -> Option<&Ident> {
    enum_name(grammar).filter(|_| cfg!(feature = "rowan"))
}

/// One that the grammar has too has been reported, and rustc would say it again.
fn enum_name(grammar: &Grammar) -> Option<&Ident> {
    grammar.settings.syntax_tree.as_ref().filter(|name| name_of(name) != name_of(&grammar.header.name))
}
