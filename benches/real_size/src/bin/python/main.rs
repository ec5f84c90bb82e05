//! Parses the Python files of a folder to trees: the Python example beside Ruff's and RustPython's parsers.
//!
//!     cargo run --release --bin python -- /usr/lib/python3.11

// The example's own program and the other benchmarks use what is left over.
#![allow(dead_code)]

#[path = "../../../../../examples/python/ast.rs"]
mod ast;
mod checksums;
#[path = "../../../../../examples/python/children.rs"]
mod children;
#[path = "../../files.rs"]
mod files;
#[path = "../../../../../examples/python/fstrings.rs"]
mod fstrings;
#[path = "../../../../../examples/python/grammar.rs"]
mod grammar;
#[path = "../../../../../examples/python/lists.rs"]
mod lists;
#[path = "../../../../../examples/python/literals.rs"]
mod literals;
#[path = "../../../../../examples/python/nodes.rs"]
mod nodes;
#[path = "../../../../../examples/python/outline.rs"]
mod outline;
#[path = "../../../../src/race.rs"]
mod race;

use race::{Contestant, race, timed_work};
use rustpython_parser::Parse;
use std::path::Path;
use std::time::Duration;

/// Stands between the files, since no Python file has it.
const SEPARATOR: char = '\0';

/// Only `parse` is timed, and not the walk over its tree or the drop.
fn contestant(name: &'static str, parse: fn(&str) -> Option<(Duration, u64)>) -> Contestant {
    let run = move |text: &str| {
        text.split(SEPARATOR).try_fold((Duration::ZERO, 0u64), |(total, sum), file| {
            parse(file).map(|(time, checksum)| (total + time, sum.rotate_left(1) ^ checksum))
        })
    };
    Contestant::new(name, run)
}

fn main() -> Result<(), String> {
    let (folder, mut files) = (std::env::args().nth(1).ok_or("give a folder of Python files")?, Vec::new());
    files::gather(Path::new(&folder), "py", &mut files).map_err(|error| format!("{folder}: {error}"))?;
    let contestants = vec![
        contestant("Ruff", |file| {
            let (time, parsed) = timed_work(|| ruff_python_parser::parse_module(file));
            Some((time, checksums::of_ruff(&parsed.ok()?.syntax().body)))
        }),
        contestant("sdt!", |file| {
            let (time, parsed) = timed_work(|| grammar::parse(file));
            Some((time, checksums::of_example(&parsed.ok()?)))
        }),
        contestant("RustPython", |file| {
            let (time, parsed) = timed_work(|| rustpython_ast::Suite::parse(file, "file"));
            Some((time, checksums::of_rustpython(parsed.ok()?)))
        }),
    ];
    race(&format!("{} files of Python", files.len()), &files.join(&SEPARATOR.to_string()), contestants).map(drop)
}
