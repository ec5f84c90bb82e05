//! Writes the random definitions as `sdt!` grammars, with a test for each.

#[allow(dead_code)]
#[path = "src/definition.rs"]
mod definition;
#[path = "src/printer.rs"]
mod printer;

fn setting(name: &str, default: u64) -> u64 {
    println!("cargo::rerun-if-env-changed={name}");
    std::env::var(name).map_or(default, |value| value.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

fn main() {
    let first = setting("SDT_SEED", 0);
    let tests: String = (first..first + setting("SDT_DEFINITIONS", 16)).map(printer::test_module).collect();
    std::fs::write(std::env::var("OUT_DIR").unwrap() + "/definitions.rs", tests).unwrap();
}
