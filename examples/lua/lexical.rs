//! The parts of Lua's tokens that no regular expression can match.

use super::report::Mistake;
use std::borrow::Cow;
use std::str::Utf8Chunk;

/// The source without a byte-order mark, and without a first line that starts with `#`. That line's
/// break stays, for the line numbers.
pub fn without_shebang(source: &[u8]) -> &[u8] {
    let source = source.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(source);
    // luac ends that line only at a line feed, and so would skip all of a file that has none.
    let end = if source.contains(&b'\n') { b'\n' } else { b'\r' };
    if source.starts_with(b"#") { split_where(source, |byte| byte == end).1 } else { source }
}

/// A Lua file may have any bytes in its strings and comments. Each that is no part of a character becomes ASCII's
/// substitute character, so that offsets stay as they are.
pub fn as_text(source: &[u8]) -> Cow<'_, str> {
    let substituted = |chunk: Utf8Chunk<'_>| [chunk.valid(), &"\x1a".repeat(chunk.invalid().len())].concat();
    str::from_utf8(source).map_or_else(|_| source.utf8_chunks().map(substituted).collect(), Cow::Borrowed)
}

/// Before the first byte that `is_end` takes, or else at the end.
fn split_where(bytes: &[u8], is_end: impl Fn(u8) -> bool) -> (&[u8], &[u8]) {
    bytes.split_at(bytes.iter().position(|&byte| is_end(byte)).unwrap_or(bytes.len()))
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// The `[==[` that `bytes` start with, and what follows it.
fn opening_bracket(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let (signs, rest) = split_where(bytes.strip_prefix(b"[")?, |byte| byte != b'=');
    rest.starts_with(b"[").then(|| bytes.split_at(signs.len() + 2))
}

/// The length of `rest` up to the `]==]` that matches the `opening` `[==[`.
pub fn long_bracket(opening: &(impl AsRef<[u8]> + ?Sized), rest: &(impl AsRef<[u8]> + ?Sized)) -> Option<usize> {
    let (opening, rest) = (opening.as_ref(), rest.as_ref());
    let closes = |&start: &usize| {
        let (signs, after) = split_where(&rest[start + 1..], |byte| byte != b'=');
        signs.len() + 2 == opening.len() && after.starts_with(b"]")
    };
    Some((0..rest.len()).filter(|&start| rest[start] == b']').find(closes)? + opening.len())
}

/// The length of a comment after its `--`.
pub fn comment(_: &(impl AsRef<[u8]> + ?Sized), rest: &(impl AsRef<[u8]> + ?Sized)) -> Option<usize> {
    let rest = rest.as_ref();
    match opening_bracket(rest) {
        Some((opening, body)) => Some(opening.len() + long_bracket(opening, body)?),
        None => Some(split_where(rest, |byte| byte == b'\n' || byte == b'\r').0.len()),
    }
}

fn number(digits: &[u8], radix: u32) -> Option<u32> {
    digits.first()?;
    digits
        .iter()
        .try_fold(0u32, |value, &digit| value.checked_mul(radix)?.checked_add(char::from(digit).to_digit(radix)?))
}

enum Escape {
    /// `\z` stands for nothing.
    Nothing,
    Byte(u8),
    Character(u32),
}

/// The escape that `text` starts with, after its `\`, and what follows it. `None` if it is not valid.
fn escape(text: &[u8]) -> Option<(Escape, &[u8])> {
    let (byte, rest) = match text {
        [b'z', rest @ ..] => return Some((Escape::Nothing, split_where(rest, |byte| !is_space(byte)).1)),
        [b'u', b'{', rest @ ..] => {
            let (digits, rest) = split_where(rest, |byte| byte == b'}');
            return Some((Escape::Character(number(digits, 16).filter(|&code| code < 1 << 31)?), rest.get(1..)?));
        }
        [b'x', rest @ ..] => (number(rest.get(..2)?, 16)?, &rest[2..]),
        [b'0'..=b'9', ..] => {
            let (digits, rest) = text.split_at(text.iter().take(3).take_while(|byte| byte.is_ascii_digit()).count());
            (number(digits, 10)?, rest)
        }
        [b'\r', b'\n', rest @ ..] | [b'\n', b'\r', rest @ ..] | [b'\r' | b'\n', rest @ ..] => (b'\n'.into(), rest),
        [byte @ (b'\\' | b'"' | b'\''), rest @ ..] => ((*byte).into(), rest),
        [letter, rest @ ..] => (7 + b"abtnvfr".iter().position(|known| known == letter)? as u32, rest),
        [] => return None,
    };
    Some((Escape::Byte(byte.try_into().ok()?), rest))
}

/// The first escape that is not valid, in a short string that ends at the offset `end`.
pub fn bad_escape(mut literal: &[u8], end: usize) -> Option<Mistake> {
    while let [_backslash, text @ ..] = split_where(literal, |byte| byte == b'\\').1 {
        let Some((_, rest)) = escape(text) else {
            let start = end - text.len() - 1;
            let continuing = text.iter().skip(1).take_while(|&&byte| byte & 0xC0 == 0x80).count();
            let span = start..start + 2 + continuing;
            return Some(Mistake::new(span, "invalid escape sequence", r"for a backslash, write `\\`"));
        };
        literal = rest;
    }
    None
}

/// The value of an expression that is one string, perhaps in parentheses.
pub fn constant_string(expression: &[u8]) -> Option<Cow<'_, [u8]>> {
    let (value, rest) = match after_padding(expression, b'(') {
        [quote @ (b'"' | b'\''), inside @ ..] => short_string(inside, *quote)?,
        other => long_string(other)?,
    };
    after_padding(rest, b')').is_empty().then_some(value)
}

/// `text` after any white space, comments and `parenthesis`es.
fn after_padding(mut text: &[u8], parenthesis: u8) -> &[u8] {
    loop {
        text = split_where(text, |byte| !is_space(byte) && byte != parenthesis).1;
        match text.strip_prefix(b"--").and_then(|rest| rest.get(comment("--", rest)?..)) {
            Some(rest) => text = rest,
            None => return text,
        }
    }
}

/// The value of the long string at the start of `text`, and what follows it.
fn long_string(text: &[u8]) -> Option<(Cow<'_, [u8]>, &[u8])> {
    let (opening, inside) = opening_bracket(text)?;
    let (body, rest) = inside.split_at(long_bracket(opening, inside)?);
    let body = &body[..body.len() - opening.len()];
    // A line break right after the opening bracket does not count.
    let trimmed = ["\r\n", "\n\r", "\n", "\r"].iter().find_map(|line_break| body.strip_prefix(line_break.as_bytes()));
    Some((trimmed.unwrap_or(body).into(), rest))
}

/// The value of the short string that `inside` continues, and what follows it.
fn short_string(mut inside: &[u8], quote: u8) -> Option<(Cow<'_, [u8]>, &[u8])> {
    let mut value = Vec::new();
    loop {
        let (plain, rest) = split_where(inside, |byte| byte == quote || byte == b'\\');
        value.extend(plain);
        let Some(text) = rest.strip_prefix(b"\\") else { return Some((value.into(), rest.get(1..)?)) };
        let escaped;
        (escaped, inside) = escape(text)?;
        match escaped {
            Escape::Nothing => {}
            Escape::Byte(byte) => value.push(byte),
            Escape::Character(code) => value.extend(char::from_u32(code)?.to_string().bytes()),
        }
    }
}
