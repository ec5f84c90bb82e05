//! Bison with flex, built at run time where they are installed. The program times itself, so
//! starting it and reading the file do not count.

use crate::race::Contestant;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

/// A folder beside the benchmark's executable.
pub fn scratch() -> PathBuf {
    let folder = std::env::current_exe().expect("the benchmark has a path").with_file_name("scratch");
    std::fs::create_dir_all(&folder).expect("the target folder is writable");
    folder
}

/// `start` is the character that selects one of the grammar's start symbols.
pub fn contestant(grammar: &str, start: &'static str) -> Option<Contestant> {
    let (sources, folder) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("bison"), scratch());
    let run = |command: &mut Command| command.current_dir(&folder).status().ok().filter(|status| status.success());
    let built = run(Command::new("bison").args(["-d", "-o", "parser.c"]).arg(sources.join(format!("{grammar}.y"))))
        .and_then(|_| {
            run(Command::new("flex").args(["-Cf", "-8", "-o", "lexer.c"]).arg(sources.join(format!("{grammar}.l"))))
        })
        .and_then(|_| {
            run(Command::new("cc")
                .args(["-O3", "-flto", "-o", grammar, "parser.c", "lexer.c"])
                .arg(sources.join("main.c")))
        });
    if built.is_none() {
        println!("(Bison + flex left out: bison, flex or cc is missing)");
    }
    let (program, input) = (folder.join(grammar), folder.join("input"));
    let run = move |text: &str| {
        std::fs::write(&input, text).ok()?;
        let output = String::from_utf8(Command::new(&program).arg(&input).arg(start).output().ok()?.stdout).ok()?;
        let (nanoseconds, checksum) = output.trim().split_once(' ')?;
        Some((Duration::from_nanos(nanoseconds.parse().ok()?), checksum.parse().ok()?))
    };
    built.map(|_| Contestant { name: "Bison + flex", run: Box::new(run) })
}
