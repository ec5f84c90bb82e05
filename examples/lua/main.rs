//! Checks Lua 5.4 files in one pass, and prints all their mistakes, or else the global names that they read or write.
//!
//!     cargo run --example lua -- FILE...

#[path = "../support/files.rs"]
#[allow(dead_code)]
mod files;
mod grammar;
mod jumps;
mod lexical;
#[path = "../support/report.rs"]
mod report;
mod scope;

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::io::Write;

fn main() -> std::process::ExitCode {
    let mut all = BTreeSet::new();
    let status = files::check_each(|name, bytes| {
        let source = lexical::without_shebang(bytes);
        let (text, mut globals) = (lexical::as_text(source), BTreeSet::new());
        report::report(name, &grammar::check(&text, source, &mut globals), |error| {
            error.snippet_of_bytes(name, source)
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
