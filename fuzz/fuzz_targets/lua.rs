//! Checks arbitrary bytes as the Lua example does.
#![no_main]
#![allow(dead_code)]

#[path = "../../examples/lua/grammar.rs"]
mod grammar;
#[path = "../../examples/lua/jumps.rs"]
mod jumps;
#[path = "../../examples/lua/lexical.rs"]
mod lexical;
#[path = "../../examples/lua/scope.rs"]
mod scope;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let source = lexical::without_shebang(bytes);
    if let Err(error) = grammar::Lua::parse(source, source, &mut Default::default()) {
        assert!(source.get(error.span()).is_some() && !error.snippet_of_bytes("file", source).is_empty());
        assert!(error.action_error().is_none_or(|problem| problem.offset <= source.len()));
    }
});
