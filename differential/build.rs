//! Writes the random definitions and lexicons as `sdt!` grammars, with a test for each.

#[allow(dead_code)]
#[path = "src/definition.rs"]
mod definition;
#[path = "src/editing/printer.rs"]
mod editing_printer;
#[path = "src/idle_features.rs"]
mod idle_features;
#[path = "src/lexer_printer.rs"]
mod lexer_printer;
#[allow(dead_code)]
#[path = "src/lexicon.rs"]
mod lexicon;
#[path = "src/node_printer.rs"]
mod node_printer;
#[allow(dead_code)]
#[path = "src/pattern.rs"]
mod pattern;
#[path = "src/printer.rs"]
mod printer;
#[path = "src/test_printer.rs"]
mod test_printer;

#[allow(dead_code)]
#[path = "src/steering"]
mod steering {
    pub mod contract;
    pub mod generator;
    pub mod grammar;
    pub mod printer;
}

/// The variables that say how many of a kind to test, each with its default.
const COUNTS: [(&str, u64); 9] = [
    ("SDT_DEFINITIONS", 16),
    ("SDT_DEFERRING", 16),
    ("SDT_RECOVERING", 8),
    ("SDT_IDLE", 12),
    ("SDT_LEXICONS", 16),
    ("SDT_LAYERS", 8),
    ("SDT_STEERING", 12),
    ("SDT_EDITING", 18),
    ("SDT_PROGRAMS", 24),
];

fn setting(name: &str) -> Option<u64> {
    println!("cargo::rerun-if-env-changed={name}");
    std::env::var(name).ok().map(|value| value.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

fn main() {
    let (first, chosen) = (setting("SDT_SEED").unwrap_or(0), COUNTS.map(|(name, _)| setting(name)));
    let counts =
        if chosen == [None; 9] { COUNTS.map(|(_, count)| count) } else { chosen.map(Option::unwrap_or_default) };
    let [definitions, deferring, recovering, idle, lexicons, layers, steering, editing, programs] = counts;
    println!("cargo::rustc-check-cfg=cfg(lacks_a_kind)");
    if counts[..8].contains(&0) {
        println!("cargo::rustc-cfg=lacks_a_kind");
    }
    let write = |name: &str, count: u64, test: fn(u64) -> String| {
        let path = format!("{}/{name}.rs", std::env::var("OUT_DIR").unwrap());
        std::fs::write(path, (first..first + count).map(test).collect::<String>()).unwrap();
    };
    write("definitions", definitions, test_printer::test_module);
    write("deferring", deferring, test_printer::deferring_test);
    write("recovering", recovering, test_printer::recovering_test);
    write("idle", idle, test_printer::idle_test);
    write("steering", steering, steering::printer::test);
    write("lexicons", lexicons, lexer_printer::lexicon_test);
    write("layers", layers, lexer_printer::layers_test);
    write("editing", editing, editing_printer::test);
    // The programs are compiled by their test, which has to see the warnings.
    println!("cargo::rustc-env=SDT_RUSTC={}", std::env::var("RUSTC").unwrap());
    println!("cargo::rustc-env=SDT_FIRST_PROGRAM={first}");
    println!("cargo::rustc-env=SDT_PROGRAM_COUNT={programs}");
}
