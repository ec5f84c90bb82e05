//! Expands arbitrary text as a grammar. A procedural macro cannot be linked, so its stages are
//! compiled in here.
#![no_main]
#![allow(dead_code)]

extern crate proc_macro;

#[path = "../../sdt-macros/src/analysis/mod.rs"]
mod analysis;
#[path = "../../sdt-macros/src/automaton/mod.rs"]
mod automaton;
#[path = "../../sdt-macros/src/conflict/mod.rs"]
mod conflict;
#[path = "../../sdt-macros/src/deferral/mod.rs"]
mod deferral;
#[path = "../../sdt-macros/src/emit/mod.rs"]
mod emit;
#[path = "../../sdt-macros/src/explain/mod.rs"]
mod explain;
#[path = "../../sdt-macros/src/flow/mod.rs"]
mod flow;
#[path = "../../sdt-macros/src/grammar/mod.rs"]
mod grammar;
#[path = "../../sdt-macros/src/inlining/mod.rs"]
mod inlining;
#[path = "../../sdt-macros/src/layout/mod.rs"]
mod layout;
#[path = "../../sdt-macros/src/lexer/mod.rs"]
mod lexer;
#[path = "../../sdt-macros/src/pipeline.rs"]
mod pipeline;
#[path = "../../sdt-macros/src/predictive/mod.rs"]
mod predictive;
#[path = "../../sdt-macros/src/rust/mod.rs"]
mod rust;
#[path = "../../sdt-macros/src/scheme/mod.rs"]
mod scheme;
#[path = "../../sdt-macros/src/support/mod.rs"]
mod support;
#[path = "../../sdt-macros/src/syntax/mod.rs"]
mod syntax;
#[path = "../../sdt-macros/src/table.rs"]
mod table;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(tokens) = text.parse() {
        let pipeline::Compilation { expansion, errors } = pipeline::compile(&quote::quote!(runtime), tokens);
        assert!(!expansion.is_empty() || !errors.is_empty());
    }
});
