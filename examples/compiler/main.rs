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
#[path = "../support/positions.rs"]
mod positions;
mod symbols;
#[cfg(test)]
mod tests;
mod translation;

use code::Instruction;
use grammar::Compiler;
use positions::Positions;
use std::io::Write;
use translation::{Mistake, Translation};

fn main() -> std::process::ExitCode {
    files::check_each(|name, bytes| {
        let text =
            std::str::from_utf8(bytes).map_err(|_| format!("{name}: the file is not valid UTF-8; save it as UTF-8"))?;
        let code = compile(text).map_err(|mistakes| report(name, text, &mistakes))?;
        let mut out = std::io::stdout().lock();
        code.iter().try_for_each(|instruction| writeln!(out, "{instruction}")).map_err(|error| error.to_string())
    })
}

/// The code, or every mistake in the order of the text.
fn compile(text: &str) -> Result<Vec<Instruction<'_>>, Vec<Mistake>> {
    let mut translation = Translation::default();
    let (_, errors) = Compiler::Program.recover(text, &mut translation);
    for error in errors {
        // What follows `line:column: `.
        let message = error.to_string().split_once(": ").map(|(_, message)| message.to_owned());
        translation.mistake(error.span(), message.unwrap_or_default());
    }
    translation.mistakes.sort_by_key(|mistake| mistake.span.start);
    if translation.mistakes.is_empty() { Ok(translation.code) } else { Err(translation.mistakes) }
}

/// How much of a line is shown on each side of a mistake's start, in characters.
const CONTEXT: usize = 80;

fn report(name: &str, text: &str, mistakes: &[Mistake]) -> String {
    let mut positions = Positions::new(text);
    let snippet = |Mistake { span, message }: &Mistake| {
        let is_in_line = |character: &char| !matches!(character, '\n' | '\r');
        let before: Vec<char> = text[..span.start].chars().rev().take_while(is_in_line).take(CONTEXT).collect();
        let after: String = text[span.start..].chars().take_while(is_in_line).take(CONTEXT).collect();
        let indent: String = before.iter().rev().map(|&character| if character == '\t' { '\t' } else { ' ' }).collect();
        let carets = "^".repeat(text[span.clone()].chars().take_while(is_in_line).take(CONTEXT).count().max(1));
        let before: String = before.iter().rev().collect();
        format!("{name}:{}: error: {message}\n  | {before}{after}\n  | {indent}{carets}", positions.at(span.start))
    };
    mistakes.iter().map(snippet).collect::<Vec<_>>().join("\n")
}
