//! A large grammar on ready tokens: `sdt!` in a default release build, beside Bison. Without a file, the grammar is
//! generated in the shape of PostgreSQL's.
//!
//!     cargo run --release --bin sql -- [GRAMMAR.y]

use sdt_benches::project::Project;
use sdt_benches::race::{Contestant, race};
use sdt_benches::{bison, sql};
use std::path::Path;
use std::process::Command;

/// The bytes of a program's constants. For Rust, they include those of the standard library.
fn read_only_bytes(program: &Path) -> Result<f64, String> {
    let output = Command::new("size").arg("-A").arg(program).output().map_err(|error| format!("size: {error}"))?;
    let bytes = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
        [".rodata" | ".data.rel.ro", bytes, _] => bytes.parse::<f64>().ok(),
        _ => None,
    };
    Ok(String::from_utf8_lossy(&output.stdout).lines().filter_map(bytes).sum())
}

/// Those of the `sentences` that Bison's `program` accepts.
fn valid(program: &Path, grammar: &sql::Grammar, sentences: &str) -> std::io::Result<String> {
    let file = program.with_extension("input");
    std::fs::write(&file, sentences)?;
    let output = Command::new(program).arg(file).arg("valid").output()?;
    let [valid, used] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    let (count, tokens, all) = (valid.lines().count(), valid.split_whitespace().count(), grammar.production_count());
    println!("{count} sentences with {tokens} tokens use {used} of {all} productions");
    Ok(valid)
}

fn main() -> Result<(), String> {
    let grammar = match std::env::args().nth(1) {
        Some(path) => (bison::report(Path::new(&path)).as_deref().and_then(sql::Grammar::from_bison_report))
            .ok_or(format!("bison cannot read {path}"))?,
        None => sql::Grammar::new(3100),
    };
    let project = Project::with_sdt("sql_on_tokens");
    project.write("src/main.rs", &grammar.for_sdt());
    let ours = project.release();
    let source = bison::scratch().join("sql.y");
    std::fs::write(&source, grammar.for_bison()).map_err(|error| error.to_string())?;
    let theirs = bison::build(&source, None).ok_or("bison or cc is missing, or has failed")?;

    let [our_bytes, their_bytes] = [read_only_bytes(&ours)?, read_only_bytes(&theirs)?];
    println!("read-only data: {our_bytes} bytes, and {their_bytes} for Bison, ratio {:.2}", our_bytes / their_bytes);
    let sentences = valid(&theirs, &grammar, &grammar.sample(1_000_000)).map_err(|error| error.to_string())?;
    let contestants = vec![Contestant::of_program("Bison", theirs, ""), Contestant::of_program("sdt!", ours, "")];
    race("one parse for each sentence", &sentences, contestants).map(drop)
}
