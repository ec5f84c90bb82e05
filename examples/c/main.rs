//! Parses preprocessed C11, and prints the names that each file declares at file scope, with their kinds. A tag is listed
//! if it is defined.
//!
//!     cc -E hello.c > hello.i && cargo run --example c -- hello.i

mod declarations;
#[path = "../support/files.rs"]
mod files;
mod grammar;
mod scopes;
#[cfg(test)]
mod tests;

use std::io::Write;

fn main() -> std::process::ExitCode {
    files::check_each(|name, bytes| {
        // Bytes of another encoding can only stand in literals and comments, whose text does not matter.
        let source = String::from_utf8_lossy(bytes);
        let bindings = grammar::parse(&source).map_err(|error| {
            let origin =
                origin(&source[..error.span().start]).map(|origin| format!("\n  = note: this is from {origin}"));
            files::report(name, &error, &error.snippet(name, &source)) + &origin.unwrap_or_default()
        })?;
        let mut out = std::io::BufWriter::new(std::io::stdout().lock());
        let listed = bindings.iter().try_for_each(|binding| writeln!(out, "{} {}", binding.kind, binding.name));
        listed.and_then(|()| out.flush()).map_err(|error| error.to_string())
    })
}

/// The file and the line before preprocessing, by the last line marker `before` a place.
fn origin(before: &str) -> Option<String> {
    before.rsplit('\n').skip(1).enumerate().find_map(|(distance, line)| {
        let marker = line.trim_start().strip_prefix('#')?.trim_start().trim_start_matches("line");
        let (number, rest) = marker.split_once('"')?;
        let line = number.trim().parse::<usize>().ok()?.checked_add(distance)?;
        Some(format!("{}:{line}", rest.rsplit_once('"')?.0.escape_debug()))
    })
}
