//! Random statements must compute in a grammar what they compute in a plain function, or else draw a warning.
//!
//! Only rustc knows which of them do, so the test compiles them itself and reads its messages.

mod printer;
mod values;
mod vocabulary;
mod writer;

use std::path::{Path, PathBuf};
use std::process::Command;
use writer::Program;

/// The newest build of the runtime that lies beside this test.
fn runtime(libraries: &Path) -> PathBuf {
    let is_runtime = |path: &PathBuf| {
        let name = path.file_name().unwrap().to_string_lossy();
        name.starts_with("libsdt_runtime-") && name.ends_with(".rlib")
    };
    let files = libraries.read_dir().unwrap().map(|entry| entry.unwrap().path());
    files.filter(is_runtime).max_by_key(|path| path.metadata().unwrap().modified().unwrap()).unwrap()
}

/// The warnings for `source`, and then what it prints.
fn compile_and_run(source: &Path) -> (String, String) {
    let (libraries, program) = (std::env::current_exe().unwrap().with_file_name(""), source.with_extension("exe"));
    let compiled = Command::new(env!("SDT_RUSTC"))
        .args(["--edition=2024", "--error-format=short", &format!("-Cdebug-assertions={}", cfg!(debug_assertions))])
        .arg(format!("--extern=sdt_runtime={}", runtime(&libraries).display()))
        .arg(format!("-Ldependency={}", libraries.display()))
        .args([Path::new("-o"), &program, source])
        .output()
        .unwrap();
    let messages = String::from_utf8(compiled.stderr).unwrap();
    assert!(compiled.status.success(), "{messages}");
    let run = Command::new(program).output().unwrap();
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
    (messages, String::from_utf8(run.stdout).unwrap())
}

#[test]
fn each_program_agrees_with_its_function_or_draws_a_warning() {
    let first: u64 = env!("SDT_FIRST_PROGRAM").parse().unwrap();
    let seeds = first..first + env!("SDT_PROGRAM_COUNT").parse::<u64>().unwrap();
    let programs: Vec<Program> = seeds.map(Program::random).collect();
    let (folder, mut main) = (Path::new(env!("OUT_DIR")), String::from(include_str!("prelude.rs")));
    let mut calls = String::new();
    for program in &programs {
        let name = format!("seed_{}", program.seed);
        std::fs::write(folder.join(&name).with_extension("rs"), printer::module(program)).unwrap();
        main += &format!("mod {name};\n");
        calls += &format!("{name}::check();\n");
    }
    let source = folder.join("programs.rs");
    std::fs::write(&source, format!("{main}fn main() {{\n{calls}}}\n")).unwrap();
    let (warnings, differences) = compile_and_run(&source);

    let (mut misleading, mut warned, mut needlessly) = (0, 0, 0);
    for program in &programs {
        let file = folder.join(format!("seed_{}.rs", program.seed)).display().to_string();
        let warning = warnings.lines().find(|line| line.starts_with(&file));
        let difference = differences.lines().find(|line| line.starts_with(&format!("{}:", program.seed)));
        assert!(warning.is_some() || difference.is_none(), "{file} silently differs: {difference:?}");
        assert!(program.may_trade_changes() || warning.is_none(), "{warning:?}");
        misleading += usize::from(program.may_trade_changes());
        warned += usize::from(warning.is_some());
        needlessly += usize::from(warning.is_some() && difference.is_none());
    }
    println!(
        "{} programs, {misleading} of them with misleading rules in `where`: {warned} draw a warning, and {needlessly} \
        of those agree all the same",
        programs.len()
    );
    assert!(misleading < 6 || (0 < warned && warned < misleading), "the programs do not show both outcomes");
}
