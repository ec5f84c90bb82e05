//! What the tokens around `X.a` say is done with it.

use super::code::Usage;
use crate::support::tokens::Peek;
use proc_macro2::{Delimiter, TokenTree};

/// What a run of tokens is the inside of.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Setting {
    Expression,
    /// The left side of a destructuring assignment.
    Assignee,
    /// The arguments of a macro that only borrows them.
    Format,
}

const FORMATTING: [&str; 13] = [
    "format",
    "format_args",
    "print",
    "println",
    "eprint",
    "eprintln",
    "write",
    "writeln",
    "panic",
    "assert_eq",
    "assert_ne",
    "debug_assert_eq",
    "debug_assert_ne",
];

impl Setting {
    /// The setting inside the group at `index`.
    pub fn inside(self, tokens: &[TokenTree], index: usize) -> Self {
        let stands_alone = index == 0
            || matches!(tokens.punct(index - 1), Some(';' | ',' | '>'))
            || tokens.group(index - 1, Delimiter::Brace).is_some();
        if tokens.follows(index, "!") && tokens.is_any_word(index.wrapping_sub(2), &FORMATTING) {
            Self::Format
        } else if stands_alone && (self == Self::Assignee || tokens.is_assignment(index + 1)) {
            Self::Assignee
        } else {
            Self::Expression
        }
    }
}

/// The usage of the three tokens `X.a` at `index`.
pub(super) fn usage(tokens: &[TokenTree], index: usize, setting: Setting) -> Usage {
    let (before, after) = (index.wrapping_sub(1), index + 3);
    let is_dereferenced = tokens.follows(index, "*");
    let is_whole_element =
        (index == 0 || tokens.follows(index, ",")) && (after == tokens.len() || tokens.punct(after) == Some(','));
    if (tokens.is_assignment(after) && !is_dereferenced) || (setting == Setting::Assignee && is_whole_element) {
        return Usage::Define;
    }
    let mut end = after;
    loop {
        if tokens.is_operator(end, ".") && !tokens.is_operator(end, "..") {
            end += 2;
        } else if tokens.group(end, Delimiter::Bracket).is_some() {
            end += 1;
        } else {
            break;
        }
    }
    let compound = ["+=", "-=", "*=", "/=", "%=", "^=", "&=", "|=", "<<=", ">>="];
    if tokens.is_assignment(end)
        || compound.iter().any(|operator| tokens.is_operator(end, operator))
        || tokens.is_word(before, "mut")
    {
        return Usage::Change;
    }
    // By convention these methods take `self`.
    let consumes = tokens
        .ident(after + 1)
        .is_some_and(|method| ["into", "unwrap", "expect"].iter().any(|prefix| method.to_string().starts_with(prefix)));
    let is_compared =
        ["==", "!="].iter().any(|operator| tokens.is_operator(after, operator) || tokens.follows(index, operator));
    let is_formatted = setting == Setting::Format && is_whole_element;
    if tokens.follows(index, "&") || is_compared || is_formatted || (end > after && !consumes) {
        Usage::Borrow
    } else {
        Usage::Use
    }
}
