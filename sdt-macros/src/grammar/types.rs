//! The types of attributes. A macro cannot see what a type is, so two are the same if they are
//! spelled the same; where they are not, the generated code lets rustc decide.

use crate::support::gathering::Gather;
use crate::support::index::{IndexVec, define_index};
use crate::support::tokens::{FUNCTIONS, Peek, regrouped};
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use std::collections::HashMap;

define_index! { TypeIndex; }

pub struct Type {
    pub tokens: TokenStream,
    /// Known to be `Copy` from its spelling, so it is never moved out of the stack or lent.
    pub plain: bool,
}

pub struct Types {
    types: IndexVec<TypeIndex, Type>,
    by_spelling: HashMap<String, TypeIndex>,
}

const PRIMITIVES: [&str; 17] = [
    "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128",
    "usize", "()",
];

impl Types {
    /// How the stack holds a span.
    pub const SPAN: TypeIndex = TypeIndex(0);
    pub const TEXT: TypeIndex = TypeIndex(1);
    /// How an `Option` or a `Vec` holds a span.
    const RANGE: TypeIndex = TypeIndex(2);

    pub(super) fn new() -> Self {
        let mut types = Self { types: IndexVec::new(), by_spelling: HashMap::new() };
        types.add(quote!(__sdt::Span), true);
        types.intern(&syn::parse_quote!(&'input str));
        types.add(quote!(__sdt::Range<usize>), false);
        types
    }

    fn add(&mut self, tokens: TokenStream, plain: bool) -> TypeIndex {
        let spelling = tokens.to_string().split_whitespace().collect::<String>();
        *self.by_spelling.entry(spelling).or_insert_with(|| self.types.push(Type { tokens, plain }))
    }

    pub(super) fn intern(&mut self, ty: &syn::Type) -> TypeIndex {
        let tokens = ty.to_token_stream();
        let plain = matches!(ty, syn::Type::Reference(reference) if reference.mutability.is_none())
            || PRIMITIVES.contains(&tokens.to_string().as_str());
        self.add(tokens, plain)
    }

    pub(super) fn option_of(&mut self, inner: TypeIndex) -> TypeIndex {
        let inner = self.element(inner);
        self.add(quote!(__sdt::Option<#inner>), false)
    }

    pub(super) fn vec_of(&mut self, inner: TypeIndex) -> TypeIndex {
        let inner = self.element(inner);
        self.add(quote!(__sdt::Vec<#inner>), false)
    }

    fn element(&self, ty: TypeIndex) -> TokenStream {
        self[if ty == Self::SPAN { Self::RANGE } else { ty }].tokens.clone()
    }

    pub fn all(&self) -> impl Iterator<Item = TypeIndex> + use<> {
        self.types.indices()
    }
}

impl std::ops::Index<TypeIndex> for Types {
    type Output = Type;

    fn index(&self, index: TypeIndex) -> &Type {
        &self.types[index]
    }
}

/// A `&` without a lifetime, outside the arguments of a function type.
pub(super) fn elided_reference(tokens: TokenStream) -> Option<proc_macro2::Span> {
    let tokens: Vec<TokenTree> = tokens.into_iter().gather();
    (0..tokens.len()).take_while(|&index| !tokens.is_any_word(index, &FUNCTIONS)).find_map(|index| {
        match &tokens[index] {
            TokenTree::Group(group) => elided_reference(group.stream()),
            token => (tokens.punct(index) == Some('&') && tokens.punct(index + 1) != Some('\'')).then(|| token.span()),
        }
    })
}

/// The type with `'input` for each lifetime that is left out, if it then has no `_`.
pub(super) fn spelled_out(ty: &syn::Type) -> Option<syn::Type> {
    fn mend(tokens: TokenStream) -> Option<TokenStream> {
        let tokens: Vec<TokenTree> = tokens.into_iter().gather();
        let mend_one = |(index, token): (usize, &TokenTree)| match token {
            _ if (0..index).any(|earlier| tokens.is_any_word(earlier, &FUNCTIONS)) => Some(quote!(#token)),
            TokenTree::Group(group) => Some(regrouped(group, mend(group.stream())?).into()),
            _ if tokens.is_word(index, "_") => tokens.follows(index, "'").then(|| quote!(input)),
            _ if tokens.punct(index) == Some('&') && tokens.punct(index + 1) != Some('\'') => Some(quote!(&'input)),
            _ => Some(quote!(#token)),
        };
        tokens.iter().enumerate().map(mend_one).collect()
    }
    syn::parse2(mend(ty.to_token_stream())?).ok()
}
