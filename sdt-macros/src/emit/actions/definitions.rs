//! A piece of the user's code with its signature, to be written as a function or as a closure.

use super::inference::witness;
use crate::grammar::TypeIndex;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

pub struct Definition {
    pub name: Ident,
    pub attributes: TokenStream,
    pub arguments: Vec<Argument>,
    pub result: ResultType,
    pub body: TokenStream,
}

pub struct Argument {
    /// The word `mut`.
    pub mutable: Option<TokenStream>,
    pub name: TokenStream,
    pub ty: ValueType,
}

pub enum ValueType {
    Declared(TokenStream),
    /// As tokens it is `_`.
    Inferred(TypeIndex),
}

pub enum ResultType {
    /// A tuple of these, or else the error.
    Values(Vec<ValueType>, TokenStream),
    Other(TokenStream),
}

impl Argument {
    pub fn new(name: TokenStream, ty: TokenStream) -> Self {
        Self { mutable: None, name, ty: ValueType::Declared(ty) }
    }
}

impl ToTokens for Argument {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { mutable, name, ty } = self;
        tokens.extend(quote!(#[allow(unused_mut, unused_variables, unused_assignments)] #mutable #name: #ty));
    }
}

impl ValueType {
    pub fn spelled(&self, inferred: &dyn Fn(TypeIndex) -> TokenStream) -> TokenStream {
        match self {
            Self::Declared(tokens) => tokens.clone(),
            Self::Inferred(ty) => inferred(*ty),
        }
    }

    fn witness(&self) -> Option<Ident> {
        if let Self::Inferred(ty) = self { Some(witness(*ty)) } else { None }
    }

    /// `value`, in a form that tells rustc that it has this type.
    pub fn checked(&self, value: TokenStream) -> TokenStream {
        self.witness().map(|witness| quote!(#witness.checked(#value))).unwrap_or(value)
    }
}

impl ToTokens for ValueType {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.spelled(&|_| quote!(_)));
    }
}

impl ResultType {
    pub fn spelled(&self, inferred: &dyn Fn(TypeIndex) -> TokenStream) -> TokenStream {
        match self {
            Self::Values(types, error) => {
                let types = types.iter().map(|ty| ty.spelled(inferred));
                quote!(__sdt::Result<(#(#types,)*), #error>)
            }
            Self::Other(tokens) => tokens.clone(),
        }
    }
}

impl ToTokens for ResultType {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.spelled(&|_| quote!(_)));
    }
}

impl Definition {
    pub fn function(&self) -> TokenStream {
        let Self { name, attributes, arguments, result, body } = self;
        quote!(#[inline] #attributes fn #name(#(#arguments),*) -> #result { #body })
    }

    /// The `let` that binds it to `variable`.
    pub fn closure(&self, variable: &Ident) -> TokenStream {
        let Self { attributes, arguments, result, body, .. } = self;
        let types = arguments
            .iter()
            .filter_map(|Argument { name, ty, .. }| ty.witness().map(|witness| quote!(#witness.is_type_of(&#name);)));
        quote!(#attributes let #variable = move |#(#arguments),*| -> #result { #(#types)* #body };)
    }
}
