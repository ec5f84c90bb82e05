//! Compares the lexers of random token patterns with the plain one in `lexicon`.

use crate::lexicon::{Lexicon, ignores_case};
use sdt_runtime::{Error, ErrorKind, sdt};
use std::ops::Range;

/// The tokens that were shifted, each by its number.
pub type Shifted = Vec<(usize, Range<usize>)>;
pub type Parser = fn(&str, &mut Shifted) -> Result<(), Error>;

/// What is logged for a phrase: a checksum of its text in place of a token's number.
pub fn phrase(text: impl AsRef<[u8]>, span: Range<usize>) -> (usize, Range<usize>) {
    (text.as_ref().iter().fold(100usize, |sum, &byte| sum.wrapping_mul(257).wrapping_add(byte.into())), span)
}

fn expected(lexicon: &Lexicon, text: &str) -> (Shifted, Option<(ErrorKind, usize)>) {
    let (mut shifted, mut start, mut needs_odd) = (Vec::new(), 0, false);
    while start < text.len() {
        let Some((pattern, end)) = lexicon.longest(text, start) else {
            return (shifted, Some((ErrorKind::InvalidToken, start)));
        };
        if pattern < lexicon.token_count {
            if needs_odd && pattern % 2 == 0 {
                return (shifted, Some((ErrorKind::UnexpectedToken, start)));
            }
            shifted.push((pattern, start..end));
            if needs_odd {
                let whole = shifted[shifted.len() - 2].1.start..end;
                shifted.extend([start..end, whole].map(|span| phrase(&text[span.clone()], span)));
            }
            needs_odd = pattern == 0;
        }
        start = end;
    }
    (shifted, needs_odd.then_some((ErrorKind::UnexpectedEnd, start)))
}

fn check(seed: u64, parsers: [Parser; 2]) {
    let (lexicon, rng) = (Lexicon::random(seed, ignores_case(seed)), &mut fastrand::Rng::with_seed(seed));
    for _ in 0..200 {
        let text = lexicon.text(rng);
        let expected = expected(&lexicon, &text);
        for parse in parsers {
            let mut shifted = Vec::new();
            let error = parse(&text, &mut shifted).err().map(|error| (error.kind(), error.span().start));
            assert_eq!((shifted, error), expected, "on {text:?}");
        }
    }
}

include!(concat!(env!("OUT_DIR"), "/lexicons.rs"));
