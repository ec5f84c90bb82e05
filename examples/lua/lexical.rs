//! The parts of Lua's tokens that no regular expression can match.

use super::scope::Problem;
use std::borrow::Cow;

/// The text without a first line that starts with `#`. Its line break stays, for the line numbers.
pub fn without_shebang(text: &str) -> &str {
    let unmarked = text.strip_prefix('\u{feff}').unwrap_or(text);
    if unmarked.starts_with('#') { &unmarked[unmarked.find('\n').unwrap_or(unmarked.len())..] } else { text }
}

/// The length of `rest` up to the `]==]` that matches the `opening` `[==[`.
pub fn long_bracket(opening: &str, rest: &str) -> Option<usize> {
    let closing = opening.replace('[', "]");
    Some(rest.find(&closing)? + closing.len())
}

/// The length of a comment after its `--`.
pub fn comment(_: &str, rest: &str) -> Option<usize> {
    match rest.strip_prefix('[').and_then(|inside| inside.trim_start_matches('=').strip_prefix('[')) {
        Some(body) => {
            let opening = &rest[..rest.len() - body.len()];
            Some(opening.len() + long_bracket(opening, body)?)
        }
        None => Some(rest.bytes().position(|byte| byte == b'\n' || byte == b'\r').unwrap_or(rest.len())),
    }
}

/// `literal` is a short string that starts at `offset`.
pub fn check_escapes(literal: &str, offset: usize) -> Result<(), Problem> {
    let is_hex = |digits: &str| digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    let mut rest = literal;
    while let Some((_, escape)) = rest.split_once('\\') {
        let is_valid = match escape.as_bytes() {
            [b'x', ..] => escape.get(1..3).is_some_and(is_hex),
            [b'u', b'{', ..] => escape[2..]
                .split_once('}')
                .is_some_and(|(digits, _)| is_hex(digits) && i32::from_str_radix(digits, 16).is_ok()),
            [b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', ..] => escape[..3].parse::<u8>().is_ok(),
            [first, ..] => b"abfnrtvz\\\"'\r\n0123456789".contains(first),
            [] => false,
        };
        Problem::unless(is_valid, offset + literal.len() - escape.len() - 1, "invalid escape sequence")?;
        rest = &escape[1..];
    }
    Ok(())
}

/// The value of an expression that is one string, perhaps in parentheses.
pub fn constant_string(expression: &str) -> Option<Cow<'_, str>> {
    let rest = after_padding(expression, '(');
    let (value, rest) = match rest.chars().next()? {
        '[' => long_string(rest)?,
        quote @ ('"' | '\'') => short_string(&rest[1..], quote)?,
        _ => return None,
    };
    after_padding(rest, ')').is_empty().then_some(value)
}

/// `text` after any white space, comments and `parenthesis`es.
fn after_padding(mut text: &str, parenthesis: char) -> &str {
    loop {
        text = text.trim_start_matches(|character: char| character.is_whitespace() || character == parenthesis);
        match text.strip_prefix("--").and_then(|rest| rest.get(comment("--", rest)?..)) {
            Some(rest) => text = rest,
            None => return text,
        }
    }
}

/// The value of the long string at the start of `text`, and what follows it.
fn long_string(text: &str) -> Option<(Cow<'_, str>, &str)> {
    let (opening, inside) = text.split_at(text[1..].find('[')? + 2);
    let (body, rest) = inside.split_at(long_bracket(opening, inside)?);
    let body = &body[..body.len() - opening.len()];
    // A line break right after the opening bracket does not count.
    let trimmed = ["\r\n", "\n\r", "\n", "\r"].iter().find_map(|line_break| body.strip_prefix(line_break));
    Some((trimmed.unwrap_or(body).into(), rest))
}

/// The value of the short string that `inside` continues, and what follows it. Its escapes are valid.
fn short_string(mut inside: &str, quote: char) -> Option<(Cow<'_, str>, &str)> {
    let mut bytes = Vec::new();
    loop {
        let (plain, rest) = inside.split_at(inside.find([quote, '\\'])?);
        bytes.extend(plain.bytes());
        let Some(escape) = rest.strip_prefix('\\') else {
            return Some((String::from_utf8_lossy(&bytes).into_owned().into(), &rest[1..]));
        };
        inside = unescape(escape, &mut bytes)?;
    }
}

/// Adds the value of the escape that `text` starts with, after its `\`, and gives what follows it.
fn unescape<'a>(text: &'a str, bytes: &mut Vec<u8>) -> Option<&'a str> {
    let (first, rest) = text.split_at_checked(1)?;
    let digits = text.bytes().take(3).take_while(u8::is_ascii_digit).count();
    let (byte, rest) = match first {
        "z" => return Some(rest.trim_start()),
        "u" => {
            let (digits, rest) = rest[1..].split_once('}')?;
            bytes.extend(char::from_u32(u32::from_str_radix(digits, 16).ok()?)?.to_string().bytes());
            return Some(rest);
        }
        "x" => (u8::from_str_radix(&rest[..2], 16).ok()?, &rest[2..]),
        _ if digits > 0 => (text[..digits].parse().ok()?, &text[digits..]),
        _ => ("abtnvfr".find(first).map_or(first.as_bytes()[0], |index| 7 + index as u8), rest),
    };
    bytes.push(byte);
    Some(rest)
}
