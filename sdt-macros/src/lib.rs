//! The compiler behind `sdt!`. Depend on `sdt-runtime`, which re-exports the macro.
//!
//! `pipeline.rs` shows the stages in order. Each is a module that uses only earlier ones.

mod analysis;
mod automaton;
mod conflict;
mod deferral;
mod emit;
mod explain;
mod flow;
mod grammar;
mod inlining;
mod layout;
mod lexer;
mod manual;
mod pipeline;
mod predictive;
mod report;
mod rust;
mod scheme;
mod support;
mod syntax;
mod table;
#[cfg(test)]
mod tests;

use proc_macro::TokenStream;

/// Expands `path::to::runtime; grammar...`. Called by `sdt_runtime::sdt!` only.
#[doc(hidden)]
#[cfg_attr(feature = "proc-macro-error2", proc_macro_error2::proc_macro_error)]
#[proc_macro]
pub fn expand(input: TokenStream) -> TokenStream {
    let mut tokens = proc_macro2::TokenStream::from(input).into_iter();
    let runtime = tokens.by_ref().take_while(|token| token.to_string() != ";").collect();
    report::deliver(pipeline::compile(&runtime, tokens.collect())).into()
}

/// A page of the manual, for `#[doc = ...]`. Called by `sdt_runtime` only, and only under rustdoc.
#[doc(hidden)]
#[proc_macro]
pub fn manual_page(name: TokenStream) -> TokenStream {
    manual::page(name.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}
