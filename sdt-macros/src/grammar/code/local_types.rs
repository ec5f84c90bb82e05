//! The types that `let`s are declared with.

use super::scope::Scope;
use crate::grammar::{Statement, ValueIndex};
use crate::rust::spelled_out;
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;

impl Scope<'_, '_> {
    pub fn type_lets(&mut self) {
        for index in self.code.statements.indices() {
            let statement = &self.code.statements[index];
            let Some(details) = statement.as_let() else { continue };
            let values = statement.defines.iter().map(|defined| defined.value);
            let values: Vec<ValueIndex> = values.filter(|&value| self.code.values[value].is_let()).collect();
            for (value, binding) in values.into_iter().zip(&details.bindings) {
                let Some(ty) = binding.ty.as_ref().and_then(spelled_out) else { continue };
                // The stack is declared outside the production, and whatever its `#[cfg]`s say.
                let is_local = self.code.items(statement.origin).any(|item| names_any(ty.to_token_stream(), item));
                let types = &mut self.resolver.grammar.types;
                self.code.values[value].ty = Some(match is_local || details.condition.is_some() {
                    true => types.add_inferred(Some(&ty)),
                    false => types.intern_elided(&ty),
                });
            }
        }
    }
}

/// Whether `item` may declare a name in the type.
fn names_any(ty: TokenStream, item: &Statement) -> bool {
    ty.into_iter().any(|token| match token {
        TokenTree::Group(group) => names_any(group.stream(), item),
        TokenTree::Ident(name) => item.declares(&name.to_string()) != Some(false),
        _ => false,
    })
}
