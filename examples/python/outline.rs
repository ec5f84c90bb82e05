//! A rough reading of source text, for the questions that one token of lookahead cannot answer.

use crate::literals::inside_length;

/// The bytes of a text, each with the number of brackets around it. A string or a comment gives only its first.
pub struct Outline<'a> {
    rest: &'a [u8],
    depth: usize,
}

impl<'a> Outline<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text.as_bytes(), depth: 0 }
    }
}

impl Iterator for Outline<'_> {
    type Item = (u8, usize);

    fn next(&mut self) -> Option<(u8, usize)> {
        let (&byte, rest) = self.rest.split_first()?;
        let more = match byte {
            b'\'' | b'"' => {
                let quotes = &self.rest[..if rest.starts_with(&[byte; 2]) { 3 } else { 1 }];
                inside_length(&self.rest[quotes.len()..], quotes)? + 2 * quotes.len() - 1
            }
            b'#' => rest.iter().take_while(|&&it| it != b'\n').count(),
            b'\\' => 1 + usize::from(rest.starts_with(b"\r")),
            _ => 0,
        };
        self.rest = rest.get(more..)?;
        self.depth += usize::from(b"([{".contains(&byte));
        self.depth = self.depth.saturating_sub(usize::from(b")]}".contains(&byte)));
        Some((byte, self.depth))
    }
}

/// Whether the logical line that goes on with `rest` ends in a colon. Only then is a `match` at its start a keyword.
pub fn ends_in_colon(rest: &str) -> bool {
    let line = Outline::new(rest).map_while(|(byte, depth)| (byte != b'\n' || depth > 0).then_some(byte));
    line.filter(|byte| !b" \t\x0c\r#\\".contains(byte)).last() == Some(b':')
}
