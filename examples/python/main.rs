//! Parses Python 3.11 to a syntax tree, and prints each statement, expression and pattern as
//! `Kind line:column-line:column`, with the names and positions of CPython's `ast`. Nothing below an f-string is listed.
//! `--details` adds names, operators and the values of literals.
//!
//!     cargo run --example python -- [--details] FILE...
//!
//! An LR(1) grammar cannot say all that CPython's PEG does, so three things are done beside it:
//!
//! - Whether `match` is a keyword shows only at the end of its line. A guard looks there.
//! - Targets are parsed as expressions, and checked when the `=` has come.
//! - `with (a, b):` is parsed as a tuple, and taken apart.

mod ast;
mod children;
mod encoding;
#[path = "../support/files.rs"]
#[allow(dead_code)]
mod files;
mod fstrings;
mod grammar;
mod listing;
mod lists;
mod literals;
mod nodes;
mod outline;
#[cfg(test)]
mod tests;

use std::io::Write;

fn list(name: &str, bytes: &[u8], with_details: bool) -> Result<String, String> {
    let (text, objection) = encoding::decode(bytes);
    if let Some(error) = objection {
        return Err(files::report(name, &error, &error.snippet_of_bytes(name, &text)));
    }
    let source = String::from_utf8_lossy(&text);
    // `parse` is faster, and `repair` finds every mistake.
    let module = grammar::parse(&source)
        .map_err(|_| files::report_all(name, &grammar::repair(&source).1, |error| error.snippet(name, &source)))?;
    Ok(listing::listing(&source, &module, with_details))
}

fn main() -> std::process::ExitCode {
    let (flags, paths): (Vec<_>, _) = std::env::args_os().skip(1).partition(|argument| argument == "--details");
    files::check_paths(paths, |name, bytes| {
        let out = list(name, bytes, !flags.is_empty())?;
        std::io::stdout().write_all(out.as_bytes()).map_err(|error| error.to_string())
    })
}
