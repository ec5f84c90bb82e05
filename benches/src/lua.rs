//! The Lua example.

#[path = "../../examples/lua/grammar.rs"]
mod grammar;
#[path = "../../examples/lua/jumps.rs"]
mod jumps;
#[path = "../../examples/lua/lexical.rs"]
pub mod lexical;
#[path = "../../examples/support/report.rs"]
pub mod report;
#[path = "../../examples/lua/scope.rs"]
mod scope;

use grammar::Lua;
use report::Mistake;
use sdt_runtime::Error;

pub fn is_valid(source: &[u8]) -> bool {
    let mut mistakes = Vec::new();
    let (scope, context, mut globals) = Default::default();
    Lua::parse(source, source, &mut globals, &mut mistakes, scope, context).is_ok() && mistakes.is_empty()
}

/// The value and the syntax errors.
pub fn repair(source: &[u8]) -> (Option<()>, Vec<Error<Mistake>>) {
    grammar::repair(source, &mut Default::default(), &mut Vec::new())
}
