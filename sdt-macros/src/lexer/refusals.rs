//! The errors for what the automaton cannot hold.

use super::dfa::{MAX_DFA_STATES, MAX_PATTERN_STATES};
use super::nfa::{MAX_NFA_STATES, Refusal};
use crate::grammar::{Grammar, Pattern};
use crate::support::diagnostic::Diagnostic;
use regex_syntax::hir::Look;

pub(super) fn refused(grammar: &Grammar, pattern: &Pattern, refusal: &Refusal) -> Diagnostic {
    match refusal {
        &Refusal::Assertion(look) => {
            let error =
                Diagnostic::new(pattern.location, "a token pattern cannot have `^`, `$`, `\\b` or another assertion");
            let name = pattern.terminal.map(|terminal| grammar.terminals[terminal].name.as_str());
            let (name, naming) = name.map_or(("Name", "write `skip Name = ...` with"), |name| (name, "add"));
            let line_feed = if grammar.settings.reads_bytes { "b\"\\n\"" } else { "'\\n'" };
            let guard = |place: &str, test: String| {
                format!("remove it; to match only at the {place}, {naming} the guard `if {{ {test} }}`")
            };
            error.help(match look {
                Look::Start | Look::StartLF | Look::StartCRLF => {
                    guard("start of a line", format!("{name}.before.is_empty() || {name}.before.ends_with({line_feed})"))
                }
                Look::End | Look::EndLF | Look::EndCRLF => guard("end of a line", match grammar.settings.reads_bytes {
                    true => format!("matches!({name}.rest, [] | [b'\\r' | b'\\n', ..])"),
                    false => format!("{name}.rest.is_empty() || {name}.rest.starts_with(['\\r', '\\n'])"),
                }),
                _ => format!(
                    "remove it: the longest match wins, so a keyword needs no `\\b`; a guard can look at `{name}.before` and \
                     `{name}.rest`"
                ),
            })
        }
        Refusal::TooLarge => Diagnostic::new(pattern.location, "this pattern makes the lexer's automaton too large")
            .note(format!(
                "the limits are {MAX_PATTERN_STATES} states, and {MAX_NFA_STATES} before it is made deterministic"
            ))
            .help("use smaller counts in `{n}`, or match loosely and check the text in a guard or with `extend`"),
    }
}

pub(super) fn too_many_literals(grammar: &Grammar) -> Diagnostic {
    let count = grammar.patterns.iter().filter(|pattern| pattern.is_literal()).count();
    Diagnostic::new(
        grammar.header.name.span(),
        format!("the lexer's automaton passes its limit of {MAX_DFA_STATES} states"),
    )
    .note(format!("each different beginning of the {count} literals takes one"))
    .help("match the rarer keywords with one pattern, and look them up in a guard or a condition")
}
