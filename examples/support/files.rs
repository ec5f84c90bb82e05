//! Reading source files, for the examples that take paths.

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

/// A file with more errors is hardly in this language at all.
const MAX_SHOWN: usize = 200;

/// Calls `check` with the name and the bytes of each file on the command line, and prints the
/// message of each that fails.
pub fn check_each(check: impl FnMut(&str, &[u8]) -> Result<(), String>) -> ExitCode {
    check_paths(std::env::args_os().skip(1).collect(), check)
}

/// The same for these `paths`.
pub fn check_paths(paths: Vec<OsString>, mut check: impl FnMut(&str, &[u8]) -> Result<(), String>) -> ExitCode {
    if paths.is_empty() || paths[0] == "--help" {
        eprintln!("usage: give one or more file paths");
        return ExitCode::from(2);
    }
    let mut status = ExitCode::SUCCESS;
    for path in paths.iter().map(Path::new) {
        let name = path.display().to_string();
        let bytes = std::fs::read(path).map_err(|error| format!("{name}: {error}"));
        if let Err(message) =
            bytes.and_then(|bytes| refuse_wide_encodings(&name, &bytes).and_then(|()| check(&name, &bytes)))
        {
            eprintln!("{message}");
            status = ExitCode::FAILURE;
        }
    }
    status
}

/// None of these languages can start with a zero byte, but ASCII saved as UTF-16 or UTF-32 does.
fn refuse_wide_encodings(name: &str, bytes: &[u8]) -> Result<(), String> {
    let encoding = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [1..=255, 0, 0, 0, ..] | [0, 0, 0, 1..=255, ..] => "UTF-32",
        [0xFF, 0xFE, ..]
        | [0xFE, 0xFF, ..]
        | [1..=255, 0, 1..=255, 0, ..]
        | [0, 1..=255, 0, 1..=255, ..]
        | [1..=255, 0]
        | [0, 1..=255] => "UTF-16",
        _ => return Ok(()),
    };
    Err(format!("{name}:1:1: the file is encoded as {encoding}; save it as UTF-8"))
}

/// `file:line:column: message` for tools, then the source line of its `snippet` for people.
pub fn report<E>(name: &str, error: &sdt_runtime::Error<E>, snippet: &str) -> String {
    let source: Vec<&str> = snippet.lines().skip(2).collect();
    format!("{name}:{error}\n{}", source.join("\n"))
}

/// [`report`] for each of the first errors, and the number of the others.
#[allow(dead_code, reason = "most examples stop at the first error")]
pub fn report_all<E>(
    name: &str,
    errors: &[sdt_runtime::Error<E>],
    snippet: impl Fn(&sdt_runtime::Error<E>) -> String,
) -> String {
    let mut shown = Vec::from_iter(errors.iter().take(MAX_SHOWN).map(|error| report(name, error, &snippet(error))));
    shown.extend((errors.len() > MAX_SHOWN).then(|| format!("{name}: and {} more mistakes", errors.len() - MAX_SHOWN)));
    shown.join("\n\n")
}
