//! Counts what a parse allocates. It is a program of its own, because counting slows allocation.
//!
//!     cargo run --release --bin memory

use sdt_benches::arithmetic::{Plain, PlainGraph, PlainLl, PlainTree, Scaled};
use sdt_benches::statements::{self, Deferring, Walking};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<std::alloc::System> = &INSTRUMENTED_SYSTEM;

type Parser = fn(&str) -> bool;

fn main() {
    let nested = |depth: usize| format!("{}1{}", "(".repeat(depth), ")".repeat(depth));
    let flat = sdt_benches::inputs::arithmetic;
    let inputs = [
        ("4 MB", flat(4_000_000)),
        ("40 MB", flat(40_000_000)),
        ("depth 10^5", nested(100_000)),
        ("depth 10^6", nested(1_000_000)),
    ];
    let parsers: [(&str, Parser); 5] = [
        ("lr", |text| Plain::parse(text).is_ok()),
        ("lr, scaled", |text| Scaled::parse(text, 1).is_ok()),
        ("ll", |text| PlainLl::parse(text).is_ok()),
        ("tree", |text| PlainTree::parse(text).is_ok()),
        ("graph", |text| PlainGraph::parse(text).is_ok()),
    ];
    println!("{:12}{:12}{:>12}{:>14}", "", "input", "allocations", "bytes");
    measure(&parsers, &inputs);

    println!("\nwith code that waits in every statement:");
    let parsers: [(&str, Parser); 2] = [
        ("deferred", |text| Deferring::parse(text, &mut 0).is_ok()),
        ("tree", |text| Walking::parse(text, &mut 0).is_ok()),
    ];
    measure(&parsers, &[("4 MB", statements::input(4_000_000)), ("40 MB", statements::input(40_000_000))]);
}

fn measure(parsers: &[(&str, Parser)], inputs: &[(&str, String)]) {
    for (parser, parse) in parsers {
        for (input, text) in inputs {
            let region = Region::new(ALLOCATOR);
            assert!(parse(text));
            let used = region.change();
            println!("{parser:12}{input:12}{:12}{:14}", used.allocations + used.reallocations, used.bytes_allocated);
        }
    }
}
