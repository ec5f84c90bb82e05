//! Writes the random definitions and lexicons as `sdt!` grammars, with a test for each.

#[allow(dead_code)]
#[path = "src/definition.rs"]
mod definition;
#[allow(dead_code)]
#[path = "src/lexicon.rs"]
mod lexicon;
#[path = "src/printer.rs"]
mod printer;

fn setting(name: &str, default: u64) -> u64 {
    println!("cargo::rerun-if-env-changed={name}");
    std::env::var(name).map_or(default, |value| value.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

fn main() {
    let first = setting("SDT_SEED", 0);
    let seeds = first..first + setting("SDT_DEFINITIONS", 16);
    let write = |name: &str, test: fn(u64) -> String| {
        let path = format!("{}/{name}.rs", std::env::var("OUT_DIR").unwrap());
        std::fs::write(path, seeds.clone().map(test).collect::<String>()).unwrap();
    };
    write("definitions", printer::test_module);
    write("lexicons", printer::lexicon_test);
}
