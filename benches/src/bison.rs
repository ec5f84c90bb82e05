//! Bison with flex, built at run time where they are installed. The program times itself, so
//! starting it and reading the file do not count.

use crate::race::Contestant;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A folder beside the benchmark's executable.
pub fn scratch() -> PathBuf {
    let folder = std::env::current_exe().expect("the benchmark has a path").with_file_name("scratch");
    std::fs::create_dir_all(&folder).expect("the target folder is writable");
    folder
}

/// Compiles a grammar with its lexer for flex and `bison/main.c`, or without one and with `bison/sentences.c`.
pub fn build(grammar: &Path, lexer: Option<&Path>) -> Option<PathBuf> {
    let folder = scratch();
    let run = |command: &mut Command| command.current_dir(&folder).status().ok().filter(|status| status.success());
    run(Command::new("bison").args(["-d", "-o", "parser.c"]).arg(grammar))?;
    if let Some(lexer) = lexer {
        run(Command::new("flex").args(["-Cf", "-8", "-o", "lexer.c"]).arg(lexer))?;
    }
    let program = folder.join(grammar.file_stem()?);
    let mut compile = Command::new("cc");
    compile.args(["-O3", "-flto", "-o"]).arg(&program).arg("parser.c").args(lexer.map(|_| "lexer.c"));
    run(compile.arg(sources().join(if lexer.is_some() { "main.c" } else { "sentences.c" }))).map(|_| program)
}

/// What `bison --xml` says of a grammar.
pub fn report(grammar: &Path) -> Option<String> {
    let (report, parser) = (scratch().join("report.xml"), scratch().join("unused.c"));
    let mut command = Command::new("bison");
    command.args(["-Wnone", &format!("--xml={}", report.display()), "-o"]).arg(parser).arg(grammar);
    command.status().ok().filter(|status| status.success())?;
    std::fs::read_to_string(report).ok()
}

fn sources() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("bison")
}

/// `start` is the character that selects one of the grammar's start symbols.
pub fn contestant(grammar: &str, start: &'static str) -> Option<Contestant> {
    let [grammar, lexer] = ["y", "l"].map(|extension| sources().join(grammar).with_extension(extension));
    let program = build(&grammar, Some(&lexer));
    if program.is_none() {
        println!("(Bison + flex left out: bison, flex or cc is missing)");
    }
    program.map(|program| Contestant::of_program("Bison + flex", program, start))
}
