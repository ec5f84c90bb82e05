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

fn file(program: &Program) -> PathBuf {
    Path::new(env!("OUT_DIR")).join(format!("seed_{}.rs", program.seed))
}

/// rustc's messages for a crate of `programs`, and what that prints if it compiles.
fn compile_and_run(programs: &[&Program]) -> (String, Option<String>) {
    let modules: String = programs.iter().map(|program| format!("mod seed_{};\n", program.seed)).collect();
    let calls: String = programs.iter().map(|program| format!("seed_{}::check();\n", program.seed)).collect();
    let source = Path::new(env!("OUT_DIR")).join("programs.rs");
    std::fs::write(&source, format!("{}{modules}fn main() {{\n{calls}}}\n", include_str!("prelude.rs"))).unwrap();
    let (libraries, executable) = (std::env::current_exe().unwrap().with_file_name(""), source.with_extension("exe"));
    let compiled = Command::new(env!("SDT_RUSTC"))
        .args(["--edition=2024", "--error-format=short", &format!("-Cdebug-assertions={}", cfg!(debug_assertions))])
        .arg(format!("--extern=sdt_runtime={}", runtime(&libraries).display()))
        .arg(format!("-Ldependency={}", libraries.display()))
        .args([Path::new("-o"), &executable, &source])
        .output()
        .unwrap();
    let printed = compiled.status.success().then(|| {
        let run = Command::new(executable).output().unwrap();
        assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
        String::from_utf8(run.stdout).unwrap()
    });
    (String::from_utf8(compiled.stderr).unwrap(), printed)
}

/// The first of `messages` about `program` that is of this `level`.
fn message<'a>(messages: &'a str, program: &Program, level: &str) -> Option<&'a str> {
    let file = file(program).display().to_string();
    messages.lines().find(|line| line.starts_with(&file) && line.contains(&format!(": {level}")))
}

#[test]
fn each_program_agrees_with_its_function_or_draws_a_warning() {
    let first: u64 = env!("SDT_FIRST_PROGRAM").parse().unwrap();
    let seeds = first..first + env!("SDT_PROGRAM_COUNT").parse::<u64>().unwrap();
    let programs: Vec<Program> = seeds.map(Program::random).collect();
    programs.iter().for_each(|program| std::fs::write(file(program), printer::module(program)).unwrap());
    let (mut messages, mut differences, mut refused) = (String::new(), String::new(), Vec::new());
    // A refused program has its crate compiled twice, so the crates are small.
    for batch in programs.chunks(8) {
        let (own_messages, printed) = compile_and_run(&Vec::from_iter(batch));
        // `graph` refuses a change that comes too late, where the other evaluators only warn of it.
        let (own_refused, accepted): (Vec<_>, Vec<_>) = batch.iter().partition(|program| {
            ["warning", "error[E0596]"].iter().all(|level| message(&own_messages, program, level).is_some())
        });
        differences += &printed.unwrap_or_else(|| {
            let (messages, printed) = compile_and_run(&accepted);
            printed.unwrap_or_else(|| panic!("{messages}"))
        });
        messages += &own_messages;
        refused.extend(own_refused);
    }

    let (mut misleading, mut warned, mut differing) = (0, 0, 0);
    for program in &programs {
        let warning = message(&messages, program, "warning");
        let difference = differences.lines().find(|line| line.starts_with(&format!("{}:", program.seed)));
        assert!(warning.is_some() || difference.is_none(), "{:?} silently differs: {difference:?}", file(program));
        assert!(program.may_trade_changes() || warning.is_none_or(|it| it.contains("early_drop")), "{warning:?}");
        misleading += usize::from(program.may_trade_changes());
        warned += usize::from(warning.is_some());
        differing += usize::from(difference.is_some());
    }
    println!(
        "{} programs, {misleading} of them with misleading rules in `where`. {warned} draw a warning, of which \
        {differing} differ and {} are refused.",
        programs.len(),
        refused.len()
    );
    assert!(misleading < 20 || (0 < differing && warned < misleading), "the programs do not show both outcomes");
}
