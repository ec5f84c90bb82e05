//! The types with which `let`s wait on the stack.
//!
//! The stack is declared outside the production. So a type that only the production can spell, or
//! that depends on a `#[cfg]`, reaches it under another name: an associated type.

use super::scope::Scope;
use crate::grammar::{LocalType, Meaning, Role, Statement, ValueIndex};
use crate::rust::spelled_out;
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};

impl Scope<'_, '_> {
    pub fn type_lets(&mut self) {
        for index in self.code.statements.indices() {
            let statement = &self.code.statements[index];
            let Some(details) = statement.as_let().cloned() else { continue };
            let values = statement.defines.iter().map(|defined| defined.value);
            let values: Vec<ValueIndex> = values.filter(|&value| self.code.values[value].is_let()).collect();
            for (value, binding) in values.into_iter().zip(&details.bindings) {
                let Some(ty) = binding.ty.as_ref().and_then(spelled_out) else { continue };
                let statement = &self.code.statements[index];
                let is_local = self.code.items(statement.origin).any(|item| names_any(ty.to_token_stream(), item));
                let definition = match &details.condition {
                    Some(condition) => {
                        let otherwise = self.type_without(value, statement).unwrap_or(quote!(type Type = #ty;));
                        let otherwise = with_condition(&quote!(not(#condition)), otherwise);
                        quote!(#[cfg(#condition)] type Type = #ty; #otherwise)
                    }
                    None if is_local => quote!(type Type = #ty;),
                    None => {
                        self.code.values[value].ty = Some(self.resolver.grammar.types.intern_elided(&ty));
                        continue;
                    }
                };
                let grammar = &mut self.resolver.grammar;
                let ty = grammar.types.add_local(&ty, &grammar.header.generic_arguments());
                self.code.values[value].ty = Some(ty);
                self.code.local_types.push(LocalType { value, ty, definition });
            }
        }
    }

    /// The definition of the type that the name of `value` has if a `#[cfg]` removes its `statement`.
    fn type_without(&self, value: ValueIndex, statement: &Statement) -> Option<TokenStream> {
        let Role::Let { name, .. } = &self.code.values[value].role else { return None };
        match statement.hidden_by_condition(name) {
            Meaning::Item => Some(quote!(
                type Type = ();
            )),
            Meaning::Parameter(_) => None,
            Meaning::Let(hidden) => match self.code.local_type(hidden) {
                Some(local) => Some(local.definition.clone()),
                None => {
                    let ty = &self.resolver.grammar.types[self.code.values[hidden].ty?].tokens;
                    Some(quote!(type Type = #ty;))
                }
            },
        }
    }
}

/// Puts `#[cfg(condition)]` before each of `definitions`.
fn with_condition(condition: &TokenStream, definitions: TokenStream) -> TokenStream {
    let tokens: Vec<TokenTree> = definitions.into_iter().collect();
    let is_end = |token: &TokenTree| matches!(token, TokenTree::Punct(punct) if punct.as_char() == ';');
    tokens.split_inclusive(is_end).map(|definition| quote!(#[cfg(#condition)] #(#definition)*)).collect()
}

/// Whether `item` may declare a name in the type.
fn names_any(ty: TokenStream, item: &Statement) -> bool {
    ty.into_iter().any(|token| match token {
        TokenTree::Group(group) => names_any(group.stream(), item),
        TokenTree::Ident(name) => item.declares(&name.to_string()) != Some(false),
        _ => false,
    })
}
