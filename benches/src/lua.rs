//! The Lua example.

#[path = "../../examples/lua/grammar.rs"]
pub mod grammar;
#[path = "../../examples/lua/jumps.rs"]
mod jumps;
#[path = "../../examples/lua/lexical.rs"]
pub mod lexical;
#[path = "../../examples/support/report.rs"]
pub mod report;
#[path = "../../examples/lua/scope.rs"]
pub mod scope;

use grammar::Lua;
use report::Mistake;
use sdt_runtime::Error;

pub fn is_valid(text: &str) -> bool {
    let (scope, context, mut globals) = Default::default();
    Lua::parse(text, text.as_bytes(), &mut globals, scope, context).is_ok()
}

/// The value and the syntax errors.
pub fn repair(text: &str) -> (Option<()>, Vec<Error<Mistake>>) {
    let (scope, context, mut globals) = Default::default();
    let (value, mut errors) = Lua::Chunk.repair(text, text.as_bytes(), &mut globals, scope, context);
    errors.retain(|error| error.action_error().is_none());
    (value, errors)
}
