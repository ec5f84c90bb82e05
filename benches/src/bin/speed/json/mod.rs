//! JSON to a tree that borrows its strings and numbers from the input. Every contestant checks
//! the whole syntax, escapes included. Summing up and dropping the tree are not timed.

mod by_hand;
pub mod lalrpop_logos;
mod with_peg;
mod with_sdt;
mod with_winnow;

use sdt_benches::race::{Contestant, timed_work};

pub enum Value<'a> {
    Null,
    Bool(bool),
    Number(&'a str),
    /// With its quotes and escapes.
    Text(&'a str),
    Array(Vec<Value<'a>>),
    Object(Vec<(&'a str, Value<'a>)>),
}

/// The Bison grammar has the same function.
fn checksum(value: &Value<'_>) -> u64 {
    let mix = |hash: u64, more: u64| hash.wrapping_mul(1_000_003).wrapping_add(more);
    let text = |kind: u64, text: &str| text.bytes().map(u64::from).fold(kind, mix);
    match value {
        Value::Null => 0,
        Value::Bool(truth) => 1 + u64::from(*truth),
        Value::Number(number) => text(3, number),
        Value::Text(string) => text(4, string),
        Value::Array(elements) => elements.iter().map(checksum).fold(5, mix),
        Value::Object(members) => members.iter().flat_map(|(key, value)| [text(4, key), checksum(value)]).fold(6, mix),
    }
}

pub fn contestants() -> Vec<Contestant> {
    let contestant = |name, parse: fn(&str) -> Option<Value<'_>>| {
        let run = move |text: &str| {
            let (time, value) = timed_work(|| std::hint::black_box(parse)(text));
            Some((time, checksum(&value?)))
        };
        Contestant::new(name, run)
    };
    let rust = [
        contestant("hand-written", by_hand::parse),
        contestant("sdt!", with_sdt::parse),
        contestant("winnow", with_winnow::parse),
        contestant("rust-peg", with_peg::parse),
        contestant("LALRPOP + logos", lalrpop_logos::parse),
    ];
    rust.into_iter().chain(sdt_benches::bison::contestant("json", "")).collect()
}
