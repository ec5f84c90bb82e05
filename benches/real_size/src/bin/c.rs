//! Parses a preprocessed C file: the C example beside lang-c and tree-sitter-c.
//!
//!     cc -E -P '-D__attribute__(x)=' sqlite3.c > sqlite3.i && cargo run --release --bin c -- sqlite3.i
//!
//! They build different things, so no result is compared: the example a table of names, lang-c an abstract syntax tree,
//! and tree-sitter a concrete one. Dropping those is not timed.

// The example's own program and the other benchmarks use what is left over.
#![allow(dead_code)]

#[path = "../../../../examples/c/declarations.rs"]
mod declarations;
#[path = "../../../../examples/c/grammar.rs"]
mod grammar;
#[path = "../../../src/race.rs"]
mod race;
#[path = "../../../../examples/c/scopes.rs"]
mod scopes;

use lang_c::driver::{Config, parse_preprocessed};
use race::{Contestant, race, timed_work};
use std::time::Duration;

fn with_sdt(text: &str) -> Option<Duration> {
    let (time, names) = timed_work(|| grammar::parse(text));
    names.is_ok().then_some(time)
}

fn with_lang_c(text: &str) -> Option<Duration> {
    let (config, source) = (Config::with_gcc(), text.to_owned());
    let (time, tree) = timed_work(|| parse_preprocessed(&config, source));
    tree.inspect_err(|error| eprintln!("lang-c: {error}")).is_ok().then_some(time)
}

/// The time, and whether the tree has error nodes.
fn with_tree_sitter(text: &str) -> Option<(Duration, bool)> {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_c::LANGUAGE.into()).ok()?;
    let (time, tree) = timed_work(|| parser.parse(text, None));
    Some((time, tree?.root_node().has_error()))
}

fn contestant(name: &'static str, parse: fn(&str) -> Option<Duration>) -> Contestant {
    Contestant::new(name, move |text| Some((parse(text)?, 0)))
}

fn main() -> Result<(), String> {
    let path = std::env::args().nth(1).ok_or("give a preprocessed C file")?;
    let text = std::fs::read_to_string(&path).map_err(|error| format!("{path}: {error}"))?;
    if with_tree_sitter(&text).is_some_and(|(_, has_errors)| has_errors) {
        println!("tree-sitter's tree has error nodes, and its time includes their recovery");
    }
    let contestants = vec![
        contestant("sdt!", with_sdt),
        contestant("lang-c", with_lang_c),
        contestant("tree-sitter-c", |text| Some(with_tree_sitter(text)?.0)),
    ];
    race(&path, &text, contestants).map(drop)
}
