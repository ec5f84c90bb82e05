//! The values of numbers and strings.

use crate::ast::Constant;
use crate::nodes::Checked;
use std::borrow::Cow;

/// CPython's default limit.
const MAX_DECIMAL_DIGITS: usize = 4300;

/// `1if` and `1or` are allowed, but these keywords must not touch a number.
pub fn may_follow_number(number: &str, rest: &str) -> bool {
    !(rest.starts_with("as") || rest.starts_with("from") || (number == "0" && rest.starts_with('o')))
}

pub fn integer(text: &str) -> Checked<Constant<'static>> {
    let (radix, digits) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &text[2..]),
        [b'0', b'o' | b'O', ..] => (8, &text[2..]),
        [b'0', b'b' | b'B', ..] => (2, &text[2..]),
        [b'0', ..] if text.contains(|digit| matches!(digit, '1'..='9')) => {
            Err("a decimal integer cannot start with a zero; for an octal one, write `0o`")?
        }
        _ => (10, text),
    };
    if let Ok(small) = u64::from_str_radix(digits, radix) {
        return Ok(Constant::Int(small));
    }
    let digits: Vec<u32> = digits.chars().filter_map(|it| it.to_digit(radix)).skip_while(|&it| it == 0).collect();
    let limbs = match radix {
        10 if digits.len() > MAX_DECIMAL_DIGITS => Err(format!("more than {MAX_DECIMAL_DIGITS} decimal digits"))?,
        10 => decimal_limbs(&digits),
        _ => binary_limbs(&digits, radix.ilog2()),
    };
    Ok(match limbs[..] {
        [] | [_] | [_, _] => Constant::Int(limbs.iter().rfold(0, |high, &limb| high << 32 | u64::from(limb))),
        _ => Constant::BigInt(limbs.into()),
    })
}

fn decimal_limbs(digits: &[u32]) -> Vec<u32> {
    let mut limbs = Vec::new();
    for &digit in digits {
        let mut carry = u64::from(digit);
        for limb in &mut limbs {
            carry += u64::from(*limb) * 10;
            (*limb, carry) = (carry as u32, carry >> 32);
        }
        limbs.extend((carry > 0).then_some(carry as u32));
    }
    limbs
}

fn binary_limbs(digits: &[u32], width: u32) -> Vec<u32> {
    let (mut limbs, mut pending, mut filled) = (Vec::new(), 0u64, 0);
    for &digit in digits.iter().rev() {
        (pending, filled) = (pending | u64::from(digit) << filled, filled + width);
        if filled >= 32 {
            limbs.push(pending as u32);
            (pending, filled) = (pending >> 32, filled - 32);
        }
    }
    limbs.extend((pending > 0).then_some(pending as u32));
    limbs
}

/// Also that of an imaginary number.
pub fn float(text: &str) -> Checked<f64> {
    Ok(text.trim_end_matches(['j', 'J']).replace('_', "").parse()?)
}

/// What the letters and the quotes at the start of a string say.
#[derive(Clone, Copy)]
pub struct Opening {
    pub is_raw: bool,
    is_bytes: bool,
    pub letters: usize,
    pub quotes: usize,
}

impl Opening {
    pub fn of(text: &str) -> Self {
        let (letters, rest) = text.as_bytes().split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count());
        let has = |letter: u8| letters.iter().any(|it| it.to_ascii_lowercase() == letter);
        let quotes = if rest.starts_with(b"'''") || rest.starts_with(b"\"\"\"") { 3 } else { 1 };
        Self { is_raw: has(b'r'), is_bytes: has(b'b'), letters: letters.len(), quotes }
    }

    /// Decodes a part of the string's inside.
    pub fn decode(self, text: &str) -> Checked<Cow<'_, [u8]>> {
        if self.is_bytes && !text.is_ascii() {
            Err("bytes can hold only ASCII characters")?;
        }
        let is_special = |byte: u8| byte == b'\r' || (byte == b'\\' && !self.is_raw);
        if !text.bytes().fold(false, |found, byte| found | is_special(byte)) {
            return Ok(Cow::Borrowed(text.as_bytes()));
        }
        let (mut value, mut rest) = (Vec::with_capacity(text.len()), text);
        while let Some(index) = rest.bytes().position(is_special) {
            value.extend_from_slice(&rest.as_bytes()[..index]);
            let after = &rest[index + 1..];
            // A carriage return is always followed by a line feed here.
            rest = if rest.as_bytes()[index] == b'\r' { after } else { self.unescape(after, &mut value)? };
        }
        value.extend_from_slice(rest.as_bytes());
        Ok(Cow::Owned(value))
    }

    /// `text` follows a backslash. Gives what follows the escape.
    fn unescape<'t>(self, text: &'t str, value: &mut Vec<u8>) -> Checked<&'t str> {
        let hexadecimal = |count: usize| {
            let digits = text.get(1..=count).filter(|digits| digits.bytes().all(|it| it.is_ascii_hexdigit()));
            let code = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok()).filter(|&it| it <= 0x10_FFFF);
            code.map(|code| (code, 1 + count)).ok_or_else(|| format!("invalid `\\{}` escape", &text[..1]))
        };
        let (code, length) = match text.as_bytes() {
            [b'\n', ..] => return Ok(&text[1..]),
            [b'\r', b'\n', ..] => return Ok(&text[2..]),
            [b'0'..=b'7', ..] => {
                let length = text.bytes().take(3).take_while(|it| matches!(it, b'0'..=b'7')).count();
                (u32::from_str_radix(&text[..length], 8)?, length)
            }
            [b'x', ..] => hexadecimal(2)?,
            [b'u', ..] if !self.is_bytes => hexadecimal(4)?,
            [b'U', ..] if !self.is_bytes => hexadecimal(8)?,
            [b'N', ..] if !self.is_bytes => {
                let name = text.strip_prefix("N{").and_then(|rest| Some(rest.split_once('}')?.0));
                let name = name.ok_or("invalid `\\N` escape")?;
                let character = named_character(name).ok_or_else(|| format!("no character is named `{name}`"))?;
                (character.into(), name.len() + 3)
            }
            other => match other.first().and_then(|first| b"\\'\"abfnrtv".iter().position(|it| it == first)) {
                Some(index) => (b"\\'\"\x07\x08\x0c\n\r\t\x0b"[index].into(), 1),
                None => (b'\\'.into(), 0),
            },
        };
        match char::from_u32(code) {
            _ if self.is_bytes => value.push(code as u8),
            Some(character) => value.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
            None => value.extend([0xED, 0x80 | (code >> 6) as u8 & 0x3F, 0x80 | code as u8 & 0x3F]),
        }
        Ok(&text[length..])
    }
}

/// The library takes some names that only resemble the right one, so it is asked in both directions.
fn named_character(name: &str) -> Option<char> {
    let character = unicode_names2::character(name)?;
    let own_name = unicode_names2::name(character).map(|own| own.to_string()).unwrap_or_default();
    let is_longer = name.len() > own_name.len() && name.to_ascii_uppercase().starts_with(&own_name);
    (own_name.is_empty() || !is_longer).then_some(character)
}

/// A whole string that is no f-string.
pub fn string(text: &str) -> Checked<Constant<'_>> {
    let opening = Opening::of(text);
    let value = opening.decode(&text[opening.letters + opening.quotes..text.len() - opening.quotes])?;
    Ok(if opening.is_bytes { Constant::Bytes(value) } else { Constant::Str(value) })
}

/// How long the inside of a string is, which `rest` starts with and `quotes` end.
pub fn inside_length(rest: &[u8], quotes: &[u8]) -> Option<usize> {
    let mut index = 0;
    while !rest.get(index..)?.starts_with(quotes) {
        index += match rest[index..] {
            [b'\\', b'\r', b'\n', ..] => 3,
            [b'\\', ..] => 2,
            [b'\n', ..] if quotes.len() == 1 => return None,
            _ => 1,
        };
    }
    Some(index)
}
