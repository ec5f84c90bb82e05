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
use std::borrow::Cow;
use std::collections::BTreeSet;
use std::io::Write;

fn main() -> std::process::ExitCode {
    let mut all = BTreeSet::new();
    let status = files::check_each(|name, bytes| {
        let (source, mut globals) = (lexical::without_shebang(bytes), BTreeSet::new());
        Lua::parse(source, source, &mut globals).map_err(|error| match error.action_error() {
            Some(problem) => {
                let before = String::from_utf8_lossy(&source[..problem.offset]);
                format!("{name}:{}: {}", Positions::new(&before).at(before.len()), problem.message)
            }
            None => files::report(name, &error, &error.snippet_of_bytes(name, source)),
        })?;
        all.extend(globals.into_iter().map(Cow::into_owned));
        Ok(())
    });
    let mut out = std::io::stdout().lock();
    if all.iter().try_for_each(|global| out.write_all(global).and_then(|()| writeln!(out))).is_ok() {
        status
    } else {
        std::process::ExitCode::FAILURE
    }
}
