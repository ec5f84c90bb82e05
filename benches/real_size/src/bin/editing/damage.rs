//! The ways in which a file is half-written.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Damage {
    /// A line loses all that follows one of its tokens.
    CutAfterToken,
    /// The same after any character of a token.
    CutAnywhere,
    /// A line that only closes things, such as `end` or `}),`, is left blank.
    ClosingLine,
}

impl Damage {
    pub const ALL: [Self; 3] = [Self::CutAfterToken, Self::CutAnywhere, Self::ClosingLine];

    /// The damaged line, from 0, and the damaged text. `tokens` are those of `text`. Each line that can take this damage
    /// is as likely as any other.
    pub fn apply(self, text: &str, tokens: &[Range<usize>], rng: &mut fastrand::Rng) -> Option<(usize, String)> {
        let is_closing = |token: &Range<usize>| ["end", ")", "]", "}", ",", ";", ":"].contains(&&text[token.clone()]);
        let lines = tokens.chunk_by(|one, next| !text[one.start..next.start].contains('\n'));
        let lines = lines.filter(|line| match self {
            Self::CutAfterToken => line.len() > 1,
            Self::CutAnywhere => true,
            Self::ClosingLine => line.iter().all(is_closing) && line_start(text, line[0].start).trim().is_empty(),
        });
        let line = rng.choice(Vec::from_iter(lines))?;
        let end = text[line[0].start..].find('\n').map_or(text.len(), |length| line[0].start + length);
        let start = match self {
            Self::CutAfterToken => line[rng.usize(..line.len() - 1)].end,
            Self::CutAnywhere => text.floor_char_boundary(
                rng.usize(line[0].start..line[line.len() - 1].end.min(end).max(line[0].start + 1)),
            ),
            Self::ClosingLine => line[0].start,
        };
        Some((text[..start].matches('\n').count(), [&text[..start], &text[end..]].concat()))
    }
}

/// What comes before `offset` on its line.
fn line_start(text: &str, offset: usize) -> &str {
    text[..offset].rsplit('\n').next().unwrap_or_default()
}
