//! A piece of the user's code with its signature, to be written as a function or as a closure.

use super::bindings::{Mutability, binding, holder};
use crate::emit::identifiers::type_witness;
use crate::grammar::TypeIndex;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

pub struct Definition {
    pub name: Ident,
    pub attributes: TokenStream,
    pub arguments: Vec<Argument>,
    pub result: ResultType,
    pub body: TokenStream,
}

pub struct Argument {
    pub mutability: Mutability,
    pub name: Ident,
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
    pub fn new(name: Ident, ty: TokenStream) -> Self {
        Self { mutability: Mutability::Immutable, name, ty: ValueType::Declared(ty) }
    }

    /// Its part of the signature, and the statements that start the body.
    fn declare(&self, position: usize) -> (TokenStream, TokenStream) {
        let Self { mutability, name, ty } = self;
        let (pattern, start) = match holder(name) {
            Some(_) => {
                let unnamed = format_ident!("__argument{position}").into_token_stream();
                (unnamed.clone(), binding(*mutability, name, &unnamed))
            }
            None => (mutability.pattern(name), mutability.exercise(name)),
        };
        let inferred = ty.type_witness().map(|type_witness| quote!(#type_witness.is_type_of(&#name);));
        (quote!(#pattern: #ty), quote!(#start #inferred))
    }
}

impl ValueType {
    pub fn spelled(&self, inferred: &dyn Fn(TypeIndex) -> TokenStream) -> TokenStream {
        match self {
            Self::Declared(tokens) => tokens.clone(),
            Self::Inferred(ty) => inferred(*ty),
        }
    }

    fn type_witness(&self) -> Option<Ident> {
        if let Self::Inferred(ty) = self { Some(type_witness(*ty)) } else { None }
    }

    /// `value`, in a form that tells rustc that it has this type.
    pub fn checked(&self, value: TokenStream) -> TokenStream {
        self.type_witness().map(|type_witness| quote!(#type_witness.checked(#value))).unwrap_or(value)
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
    /// The declarations of the arguments, and the whole body.
    fn parts(&self) -> (Vec<TokenStream>, TokenStream) {
        let declared = self.arguments.iter().enumerate().map(|(position, argument)| argument.declare(position));
        let (arguments, mut body): (Vec<TokenStream>, TokenStream) = declared.unzip();
        body.extend(self.body.clone());
        (arguments, body)
    }

    pub fn function(&self) -> TokenStream {
        let (Self { name, attributes, result, .. }, (arguments, body)) = (self, self.parts());
        quote!(#[inline] #attributes fn #name(#(#arguments),*) -> #result { #body })
    }

    /// The `let` that binds it to `variable`.
    pub fn closure(&self, variable: &Ident) -> TokenStream {
        let (Self { attributes, result, .. }, (arguments, body)) = (self, self.parts());
        quote!(#attributes let #variable = move |#(#arguments),*| -> #result { #body };)
    }
}
