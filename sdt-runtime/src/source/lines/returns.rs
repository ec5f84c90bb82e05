//! Refuses input that has no line feed, and whose lines end with a lone carriage return.
//!
//! Skips would drop those as white space, or take all the rest for one comment, and the input would be read as one line.
//! They cannot count as line breaks either, since a pattern such as `#.*` does not stop at one.

use crate::api::span::Span;
use crate::values::index::Terminal;

/// How far `parse_prefix` looks for a line feed. One input may have many prefixes, so it cannot search all of it.
const PREFIX_WINDOW: usize = 256;

/// Whether the lines of `input` may end with lone carriage returns. While they may, no compiled scanner runs.
pub(super) fn may_have_only_returns(input: &[u8], is_for_prefix: bool) -> bool {
    match is_for_prefix {
        true => !input[..input.len().min(PREFIX_WINDOW)].contains(&b'\n'),
        false => !input.contains(&b'\n') && input.contains(&b'\r'),
    }
}

/// The first carriage return with text after it that the lexer has passed, from the offset `from` to this token.
#[cold]
pub(super) fn passed_return(input: &[u8], from: usize, terminal: Terminal, token: Span) -> Option<usize> {
    let end = match terminal {
        Terminal::INVALID => token.start + 1,
        // In a string, one may be meant. If the input ends with one too, it is far more likely a line end that the token
        // has run over. One at the end of a token is the grammar's own way to end a line.
        _ if input.ends_with(b"\r") => token.start + input[token.range()].trim_ascii_end().len(),
        _ => token.start,
    };
    let offset = from + input.get(from..end)?.iter().position(|&byte| byte == b'\r')?;
    (!input[offset..].trim_ascii_start().is_empty()).then_some(offset)
}
