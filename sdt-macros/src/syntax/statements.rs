//! Splits a block of Rust into its statements.
//!
//! This works on tokens, not on syn's syntax tree: `L.in` is no Rust, the inside of a macro call
//! is opaque to syn, and half-typed code must reach the editor as it is.

use super::ast::Block;
use crate::support::tokens::{Peek, trees};
use proc_macro2::{Delimiter, Group, TokenTree};

pub fn block(group: &Group) -> Block {
    let tokens = trees(group);
    let mut statements = Vec::new();
    let mut rest = &tokens[..];
    while !rest.is_empty() {
        let (statement, later) = rest.split_at(statement_length(rest));
        if statement.punct(0) != Some(';') {
            statements.push(statement.to_vec());
        }
        rest = later;
    }
    Block { group: group.clone(), statements }
}

fn statement_length(tokens: &[TokenTree]) -> usize {
    let mut start = 0;
    while tokens.punct(start) == Some('#') {
        start += 2;
    }
    let words = [
        "if",
        "match",
        "for",
        "while",
        "loop",
        "unsafe",
        "fn",
        "struct",
        "enum",
        "impl",
        "trait",
        "mod",
        "macro_rules",
    ];
    let ends_with_block = tokens.is_any_word(start, &words)
        || tokens.group(start, Delimiter::Brace).is_some()
        || tokens.punct(start) == Some('\'')
        || (tokens.punct(start + 1) == Some('!') && tokens.group(start + 2, Delimiter::Brace).is_some());
    let is_last = |index: usize| {
        // What follows shows whether these braces were only a pattern or an operand.
        let goes_on = tokens.is_any_word(index + 1, &["else", "in"])
            || matches!(tokens.punct(index + 1), Some('.' | '?' | '=' | '|' | ';'))
            || tokens.is_operator(index + 1, "&&");
        let is_operand = index > start
            && (tokens.punct(index - 1) == Some('=') || tokens.is_any_word(index - 1, &["if", "match", "while", "in"]));
        tokens.punct(index) == Some(';')
            || (ends_with_block && tokens.group(index, Delimiter::Brace).is_some() && !goes_on && !is_operand)
    };
    (0..tokens.len()).find(|&index| is_last(index)).map_or(tokens.len(), |index| index + 1)
}
