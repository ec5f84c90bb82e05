//! The parts of Lua's tokens that no regular expression can match.

use super::scope::Problem;

/// The text without a first line that starts with `#`. Its line break stays, for the line numbers.
pub fn without_shebang(text: &str) -> &str {
    let unmarked = text.strip_prefix('\u{feff}').unwrap_or(text);
    if unmarked.starts_with('#') { &unmarked[unmarked.find(['\r', '\n']).unwrap_or(unmarked.len())..] } else { text }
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

/// The value of an expression that is one short string without escapes.
pub fn plain_string(expression: &str) -> Option<&str> {
    let inside = |quote: char| {
        expression.strip_prefix(quote)?.strip_suffix(quote).filter(|inside| !inside.contains([quote, '\\']))
    };
    inside('"').or_else(|| inside('\''))
}
