//! The user's code after an error, so that rustc and editors still check and complete it.

use super::functions::Function;
use super::signature::Signature;
use super::variables::Variables;
use crate::grammar::{Code, Grammar, Health, Matcher, Role};
use crate::scheme::Access;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// Whether it can be checked in its written order.
fn is_in_order(code: &Code) -> bool {
    code.statements.enumerated().all(|(index, statement)| {
        statement.reads.iter().all(|read| !code.values[read.value].is_let() || code.definer(read.value) < Some(index))
    })
}

pub fn sketches(grammar: &Grammar, signature: &Signature) -> TokenStream {
    let written = grammar
        .productions
        .iter()
        .filter(|production| production.health != Health::Unresolved && !grammar.is_helper(production.head));
    let tokens = grammar.patterns.iter().flat_map(|pattern| {
        let token = match (&grammar.settings.input_type, &pattern.matcher) {
            (Some(ty), Matcher::Rust(tokens)) => Some((quote!(#ty), tokens)),
            _ => None,
        };
        let guard =
            pattern.guard.as_ref().map(|guard| (guard, token.clone().map(|(ty, tokens)| (quote!(&#ty), tokens))));
        pattern.terminal.map(|terminal| (&grammar.terminals[terminal].code, token)).into_iter().chain(guard)
    });
    let codes = written
        .map(|production| (&production.code, None))
        .chain(tokens)
        .filter(|(code, _)| !code.statements.is_empty() && is_in_order(code));
    let sketch = |(number, (code, token)): (usize, (&Code, _))| {
        let attributes = code.values.enumerated().filter(|(_, value)| matches!(value.role, Role::Attribute(..)));
        let function = Function {
            name: format_ident!("sketch{number}"),
            variables: Variables { grammar, code, roots: &[], borrowed: Vec::new() },
            statements: code.statements.iter().collect(),
            inputs: attributes.map(|(value, _)| (value, Access::Owned)).collect(),
            outputs: Vec::new(),
            token,
        };
        function.sketch(signature)
    };
    // Naming them keeps their imports from being called unused.
    let extensions = grammar.patterns.iter().filter_map(|pattern| Some(&pattern.extend.as_ref()?.0));
    let extensions = quote!(fn extensions() { #(let _: fn(&str, &str) -> __sdt::Option<usize> = #extensions;)* });
    signature.implementation(None, codes.enumerate().map(sketch).chain([extensions]).collect())
}
