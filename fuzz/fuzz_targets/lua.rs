//! Checks arbitrary bytes as the Lua example does.
#![no_main]
#![allow(dead_code)]

#[path = "../../examples/lua/grammar.rs"]
mod grammar;
#[path = "../../examples/lua/jumps.rs"]
mod jumps;
#[path = "../../examples/lua/lexical.rs"]
mod lexical;
#[path = "../../examples/support/report.rs"]
mod report;
#[path = "../../examples/lua/scope.rs"]
mod scope;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let source = lexical::without_shebang(bytes);
    let text = lexical::as_text(source);
    let (scope, context, mut globals) = Default::default();
    let parsed = grammar::Lua::parse(&text, source, &mut globals, scope, context);
    let (scope, context) = Default::default();
    let (tree, _, errors) = grammar::Lua::Chunk.syntax_tree(&text, source, &mut globals, scope, context);
    assert_eq!(tree.to_string(), text);
    assert_eq!(parsed.is_ok(), errors.is_empty());
    assert!(errors.iter().all(|error| source.get(error.span()).is_some()));
    let _ = report::report("file", &errors, |error| error.snippet_of_bytes("file", source));
});
