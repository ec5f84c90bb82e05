//! Declares variables that have the user's spans, so that rustc names them in its messages, and yet draw no lint.
//!
//! No lint is allowed for them, since a crate may forbid it. Each gets a use instead. `non_snake_case` passes over a
//! field's shorthand, so a name such as `E·val` is the field of a struct.

use crate::support::tokens::name_of;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

/// The struct that has `name` as its field, if the lint would object to the name.
pub fn holder(name: &Ident) -> Option<Ident> {
    let name = name_of(name);
    let is_unusual = name.chars().any(char::is_uppercase) || name.trim_matches('_').contains("__");
    is_unusual.then(|| format_ident!("__Sdt·{name}"))
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mutability {
    Immutable,
    Mutable,
}

impl Mutability {
    pub fn of(is_mutable: bool) -> Self {
        if is_mutable { Self::Mutable } else { Self::Immutable }
    }

    /// rustc names a variable in its messages only if all its pattern is the user's.
    pub fn pattern(self, name: &Ident) -> TokenStream {
        if self == Self::Mutable { quote_spanned!(name.span()=> mut #name) } else { quote!(#name) }
    }

    /// A statement that does all to `name` that its pattern promises.
    pub fn exercise(self, name: &Ident) -> TokenStream {
        if self == Self::Mutable { quote!(let _ = &mut #name;) } else { quote!(let _ = &#name;) }
    }
}

/// `let name = value;`
pub fn binding(mutability: Mutability, name: &Ident, value: &TokenStream) -> TokenStream {
    let (pattern, exercise, field) = (mutability.pattern(name), mutability.exercise(name), field(name));
    match holder(name) {
        Some(holder) => quote!(let #holder { #pattern } = #holder { #field: #value }; #exercise),
        None => quote!(let #pattern = #value; #exercise),
    }
}

/// `let mut name: ty;`, in a form that draws no advice to give it an initial value.
pub fn declaration(name: &Ident, ty: &TokenStream) -> TokenStream {
    let pattern = Mutability::Mutable.pattern(name);
    let declared = match holder(name) {
        Some(holder) => quote!(#holder { #pattern }: #holder<#ty>),
        None => quote!((#pattern,): (#ty,)),
    };
    quote!(let #declared; if false { #name = __sdt::any(); __sdt::diverge(&mut #name) })
}

pub fn field(name: &Ident) -> Ident {
    Ident::new(&name_of(name), Span::call_site())
}
