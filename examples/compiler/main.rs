//! Compiles a small C-like language to three-address code, in one pass.
//!
//!     cargo run --example compiler -- examples/compiler/sieve.txt

mod code;
#[path = "../support/files.rs"]
#[allow(dead_code)]
mod files;
mod grammar;
#[cfg(test)]
mod interpreter;
#[path = "../support/report.rs"]
mod report;
mod symbols;
#[cfg(test)]
mod tests;
mod translation;

use code::Instruction;
use grammar::Compiler;
use report::Mistake;
use std::collections::{BTreeSet, HashSet};
use std::io::Write;
use translation::Translation;

fn main() -> std::process::ExitCode {
    files::check_each(|name, bytes| {
        let text =
            std::str::from_utf8(bytes).map_err(|_| format!("{name}: the file is not valid UTF-8; save it as UTF-8"))?;
        let code = compile(name, text)?;
        let mut out = std::io::stdout().lock();
        code.iter().try_for_each(|instruction| writeln!(out, "{instruction}")).map_err(|error| error.to_string())
    })
}

/// The code, or a report of every mistake.
fn compile<'a>(name: &str, text: &'a str) -> Result<Vec<Instruction<'a>>, String> {
    let mut translation = Translation::default();
    let (_, mut errors) = Compiler::Program.repair(text, &mut translation, None);
    // A name may have been declared by a statement that has a syntax error.
    let excused = translation.undeclared_uses(&words_of_broken_declarations(text, &errors));
    errors.retain(|error| error.action_error().is_none() || !excused.contains(&error.span()));
    report::report(name, &errors, |error| error.snippet(name, text))?;
    Ok(translation.code)
}

fn words_of_broken_declarations<'a>(text: &'a str, errors: &[sdt_runtime::Error<Mistake>]) -> HashSet<&'a str> {
    let fixes: BTreeSet<usize> = errors.iter().filter_map(|error| Some(error.fix()?.span().start)).collect();
    let (mut words, mut start) = (HashSet::new(), 0);
    for statement in text.split_inclusive(';') {
        let own = statement.split(|character: char| !character.is_ascii_alphanumeric() && character != '_');
        if fixes.range(start..start + statement.len()).next().is_some() {
            words.extend(own.skip_while(|word| !matches!(*word, "int" | "float")));
        }
        start += statement.len();
    }
    words
}
