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
    let (scope, context, mut globals) = Default::default();
    let parsed = grammar::Lua::parse(source, source, &mut globals, &mut Vec::new(), scope, context);
    let mut mistakes = Vec::new();
    let (_, errors) = grammar::repair(source, &mut Default::default(), &mut mistakes);
    assert_eq!(parsed.is_ok(), errors.is_empty());
    assert!(errors.iter().all(|error| source.get(error.span()).is_some()));
    assert!(mistakes.iter().all(|mistake| source.get(mistake.span.clone()).is_some()));
    let _ = report::report("file", source, errors, mistakes, |error| error.snippet_of_bytes("file", source));
});
