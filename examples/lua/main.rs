//! Checks Lua 5.4 files in one pass, and prints the global names that they read or write.
//!
//!     cargo run --example lua -- FILE...

#[path = "../support/files.rs"]
mod files;
mod grammar;
mod jumps;
mod lexical;
#[path = "../support/positions.rs"]
mod positions;
mod scope;

use grammar::Lua;
use positions::Positions;
use std::collections::BTreeSet;
use std::io::Write;

fn main() -> std::process::ExitCode {
    let mut all = BTreeSet::new();
    let status = files::check_each(|name, bytes| {
        // Lua source is bytes. Those that are not UTF-8 are legal only in strings and comments,
        // where their values do not matter here.
        let text = String::from_utf8_lossy(bytes);
        let (source, mut globals) = (lexical::without_shebang(&text), BTreeSet::new());
        Lua::parse(source, source, &mut globals).map_err(|error| match error.action_error() {
            Some(problem) => format!("{name}:{}: {}", Positions::new(source).at(problem.offset), problem.message),
            None => files::report(name, source, &error),
        })?;
        all.extend(globals.into_iter().map(String::from));
        Ok(())
    });
    let mut out = std::io::stdout().lock();
    if all.iter().try_for_each(|global| writeln!(out, "{global}")).is_ok() {
        status
    } else {
        std::process::ExitCode::FAILURE
    }
}
