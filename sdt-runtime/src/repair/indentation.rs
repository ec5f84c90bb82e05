//! How deep the line of a token is. In a grammar without `lines` that means nothing, but tells what its writer meant.

use super::weights::MAX_LINE;
use crate::api::span::Span;
use crate::source::Rewindable;
use crate::values::machine::Machine;

const TAB_STOP: usize = 8;

/// In columns.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Indentation(usize);

impl Indentation {
    /// That of `token`, if it has text and only blanks lie before it on its line.
    pub fn before<M: Machine>(source: &impl Rewindable<M>, token: Span) -> Option<Self> {
        let text = Self::text_before(source, token.start).filter(|_| token.start < token.end)?;
        let start = text.len() - text.iter().rev().take_while(|byte| b" \t".contains(byte)).count();
        (text[..start].last().is_none_or(|&byte| byte == b'\n')).then(|| Self::of(&text[start..]))
    }

    /// That of the line in which `offset` lies.
    pub fn around<M: Machine>(source: &impl Rewindable<M>, offset: usize) -> Option<Self> {
        Some(Self::of(Self::text_before(source, offset)?.rsplit(|&byte| byte == b'\n').next()?))
    }

    fn text_before<M: Machine>(source: &impl Rewindable<M>, offset: usize) -> Option<&[u8]> {
        source.bytes(Span { start: offset.saturating_sub(MAX_LINE), end: offset })
    }

    fn of(line: &[u8]) -> Self {
        let blanks = line.iter().take_while(|byte| b" \t".contains(byte));
        Self(
            blanks.fold(
                0,
                |columns, &blank| if blank == b' ' { columns + 1 } else { (columns / TAB_STOP + 1) * TAB_STOP },
            ),
        )
    }
}
