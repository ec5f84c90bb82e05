//! Writes the random definitions and lexicons as `sdt!` grammars, with a test for each.

#[allow(dead_code)]
#[path = "src/definition.rs"]
mod definition;
#[path = "src/idle_features.rs"]
mod idle_features;
#[path = "src/lexer_printer.rs"]
mod lexer_printer;
#[allow(dead_code)]
#[path = "src/lexicon.rs"]
mod lexicon;
#[path = "src/printer.rs"]
mod printer;
#[path = "src/test_printer.rs"]
mod test_printer;

fn setting(name: &str, default: u64) -> u64 {
    println!("cargo::rerun-if-env-changed={name}");
    std::env::var(name).map_or(default, |value| value.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

fn main() {
    let first = setting("SDT_SEED", 0);
    let write = |name: &str, count: u64, test: fn(u64) -> String| {
        let path = format!("{}/{name}.rs", std::env::var("OUT_DIR").unwrap());
        std::fs::write(path, (first..first + count).map(test).collect::<String>()).unwrap();
    };
    write("definitions", setting("SDT_DEFINITIONS", 16), test_printer::test_module);
    write("deferring", setting("SDT_DEFERRING", 16), test_printer::deferring_test);
    write("recovering", setting("SDT_RECOVERING", 8), test_printer::recovering_test);
    write("idle", setting("SDT_IDLE", 10), test_printer::idle_test);
    write("lexicons", setting("SDT_LEXICONS", 16), lexer_printer::lexicon_test);
    write("layers", setting("SDT_LAYERS", 8), lexer_printer::layers_test);
    // The programs are compiled by their test, which has to see the warnings.
    println!("cargo::rustc-env=SDT_RUSTC={}", std::env::var("RUSTC").unwrap());
    println!("cargo::rustc-env=SDT_FIRST_PROGRAM={first}");
    println!("cargo::rustc-env=SDT_PROGRAM_COUNT={}", setting("SDT_PROGRAMS", 24));
}
