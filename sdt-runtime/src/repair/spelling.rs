//! Writes out what a fix inserts, with a space wherever two tokens would run together.

use super::guide::RepairMachine;
use crate::api::span::Span;
use crate::source::{Edge, Joints, Rewindable};
use crate::values::index::{Mode, Terminal};
use alloc::{string::String, vec::Vec};

/// The token that ends at this offset once the fixes so far are applied.
#[derive(Clone, Copy)]
struct Neighbour {
    offset: usize,
    edge: Edge,
}

#[derive(Default)]
pub(super) struct Speller {
    /// The token before the current fix, and the last of that fix.
    before: Option<Neighbour>,
    after: Option<Neighbour>,
    /// The one in which the skips before the current fix were read.
    pub mode: Mode,
}

impl Speller {
    /// A new fix starts at `offset`. `last` is the token shifted last, which was read in `mode`.
    pub fn begin<M: RepairMachine, S: Rewindable<M>>(&mut self, source: &S, offset: usize, last: Span, mode: Mode) {
        self.before = self.after.take().filter(|it| it.offset == offset).or_else(|| {
            let text = source.bytes(last).filter(|text| last.end == offset && !text.is_empty())?;
            Some(Neighbour { offset, edge: S::JOINTS?.edge(text, mode) })
        });
    }

    /// The text for `inserted` in place of `span`, which the nearest other tokens leave a `gap` for.
    pub fn spell<M: RepairMachine, S: Rewindable<M>>(
        &mut self,
        source: &S,
        span: Span,
        gap: Span,
        inserted: &[Terminal],
    ) -> Option<String> {
        let tokens = inserted.iter().map(|&terminal| M::GUIDE.token(terminal));
        let words: Vec<(&[u8], Mode)> =
            tokens.map(|token| Some((token.spelling?, token.mode))).collect::<Option<_>>()?;
        let text = match S::JOINTS {
            Some(joints) => {
                let rest = (0..=Joints::REACH)
                    .rev()
                    .find_map(|length| source.bytes(Span { start: span.end, end: span.end + length }));
                let rest = rest.unwrap_or_default();
                // No space keeps a skip from running on.
                let skipped = source.bytes(Span { start: gap.start.min(span.start), end: span.start })?;
                let next = words.first().map_or(rest, |&(word, _)| word);
                if joints.skip_runs_on(skipped, self.mode, next, words.is_empty() && span.end < gap.end) {
                    return None;
                }
                self.join(joints, span, &words, rest)?
            }
            None => join_blindly(&words, gap.start == span.start && span.start > 0, gap.end == span.end),
        };
        String::from_utf8(text).ok()
    }

    /// `None` if a space is needed, and the grammar does not skip one there.
    fn join(&mut self, joints: Joints, span: Span, words: &[(&[u8], Mode)], rest: &[u8]) -> Option<Vec<u8>> {
        let (mut text, mut last) = (Vec::new(), self.before.map(|neighbour| neighbour.edge));
        for index in 0..=words.len() {
            let following = words[index..].iter().flat_map(|&(word, _)| word).chain(rest).take(Joints::REACH);
            if let Some(edge) = last.filter(|&edge| joints.runs_on(edge, &Vec::from_iter(following.copied()))) {
                let mode = words.get(index).map_or(edge.mode, |&(_, mode)| mode);
                match joints.skips_space(mode) && !joints.runs_on(edge, b" ") {
                    true => {
                        text.push(b' ');
                        last = None;
                    }
                    // Two pieces of a string's text become one, which does no harm.
                    false if words.is_empty() && edge.mode != Mode::MAIN => {}
                    false => return None,
                }
            }
            if let Some(&(word, mode)) = words.get(index) {
                text.extend(word);
                last = Some(joints.edge(word, mode));
            }
        }
        self.after = last.map(|edge| Neighbour { offset: span.end, edge });
        Some(text)
    }
}

/// For the user's lexer, which is taken to skip spaces and to need them between words. The neighbours' text is unknown.
fn join_blindly(words: &[(&[u8], Mode)], touches_before: bool, touches_after: bool) -> Vec<u8> {
    let is_letter = |byte: Option<&u8>| byte.is_some_and(|&byte| byte.is_ascii_alphanumeric() || byte == b'_');
    let (mut text, mut follows_word) = (Vec::new(), touches_before);
    for &(word, _) in words {
        text.extend((follows_word && is_letter(word.first())).then_some(b' '));
        text.extend(word);
        follows_word = is_letter(word.last());
    }
    text.extend((follows_word && touches_after).then_some(b' '));
    text
}
