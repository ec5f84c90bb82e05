//! The loops of compiled scanners, written so that a token's length costs no branch.
//!
//! A parser spends most of its time on mispredicted branches, and a loop over bytes mispredicts
//! the end of nearly every run. These test a whole word of bytes at once.
//!
//! To find the first `"` (0x22) in `ab"cdefg`, with the first byte shown on the left:
//!
//! ```text
//! the word                61 62 22 63 ...
//! x, which is that ^ 22s  43 40 00 41 ...   zero where the byte is a quote
//! x - 01s                 42 3f ff 3f ...   the zero wraps, and borrows from the next byte
//! & !x & 80s              00 00 80 00 ...   a high bit for each byte that wrapped
//! ```
//!
//! The word is little-endian, so its trailing zeros, divided by eight, give the index: 2. A borrow can spoil
//! only later bytes, so the first bit is always right, and it is the only one that is used. Where the
//! processor has vectors, [`find_stop`] uses those, and words only for the end of the input.

use core::hint::select_unpredictable;

const ONES: u64 = u64::from_le_bytes([1; 8]);
const HIGH_BITS: u64 = ONES << 7;

/// Tells the optimiser that the way here is seldom taken, so that it spends no registers on it.
#[cold]
#[inline]
pub(crate) fn rarely() {}

/// Sets the high bit of the first byte of `word` that is below `bound`, and of no earlier one.
#[inline(always)]
fn below(word: u64, bound: u8) -> u64 {
    word.wrapping_sub(ONES * u64::from(bound)) & !word
}

/// Goes on from `index` to the first byte whose high bit `stops` sets, or else to the end. What
/// `stops` says of later bytes of a word does not count.
#[inline(always)]
fn first_stop(bytes: &[u8], mut index: usize, stops: impl Fn(u64) -> u64) -> usize {
    while let Some(&word) = chunk_at(bytes, index) {
        let found = stops(u64::from_le_bytes(word)) & HIGH_BITS;
        if found != 0 {
            return index + found.trailing_zeros() as usize / 8;
        }
        rarely();
        index += 8;
    }
    rarely();
    while index < bytes.len() && stops(bytes[index].into()) & 0x80 == 0 {
        index += 1;
    }
    index
}

#[inline(always)]
fn chunk_at<const N: usize>(bytes: &[u8], index: usize) -> Option<&[u8; N]> {
    bytes.get(index..index.wrapping_add(N))?.first_chunk()
}

/// The first index from `index` whose byte is one of `stops` or is below `bound`, or else the
/// length: the inside of a string or a comment. `bound` is at most 128.
#[inline(always)]
pub fn find_stop<const N: usize>(bytes: &[u8], mut index: usize, stops: [u8; N], bound: u8) -> usize {
    // In this form the optimiser uses vector instructions, and most strings take one round.
    while cfg!(any(target_feature = "sse2", target_feature = "neon"))
        && let Some(chunk) = chunk_at(bytes, index)
    {
        // `map` would stay a call in a large scanner.
        let mut marks: [u8; 16] = *chunk;
        for byte in &mut marks {
            let is_stop = stops.iter().fold(*byte < bound, |is_stop, &stop| is_stop | (*byte == stop));
            *byte = if is_stop { u8::MAX } else { 0 };
        }
        if marks != [0; 16] {
            return index + u128::from_le_bytes(marks).trailing_zeros() as usize / 8;
        }
        index += 16;
    }
    first_stop(
        bytes,
        index,
        #[inline(always)]
        |word| stops.iter().fold(below(word, bound), |found, &stop| found | below(word ^ (ONES * u64::from(stop)), 1)),
    )
}

/// The first index from `index` whose byte is in none of `ranges`, or else the length: the rest of
/// a number or a name. Each range is its first and last byte, which are ASCII.
#[inline(always)]
pub fn skip_ranges<const N: usize>(bytes: &[u8], index: usize, ranges: [(u8, u8); N]) -> usize {
    first_stop(
        bytes,
        index,
        #[inline(always)]
        |word| {
            // A byte that overflows here carries only into later ones, and is in no range itself.
            let reaches = |bound: u8| word.wrapping_add(ONES * u64::from(128 - bound));
            !ranges.iter().fold(0, |inside, &(first, last)| inside | reaches(first) & !reaches(last + 1))
        },
    )
}

/// The first index from `index` whose byte is not in the set `BLANKS`, and that byte. The set has
/// a bit for each byte, and the space is its highest.
#[inline(always)]
pub fn skip_blanks<const BLANKS: u64>(bytes: &[u8], index: usize) -> (usize, Option<u8>) {
    // One blank or none is the usual case, and which of them is hard to predict.
    if let ([firsts @ .., _], [_, seconds @ ..]) = (bytes, bytes)
        && let (Some(&first), Some(&second)) = (firsts.get(index), seconds.get(index))
    {
        let byte = select_unpredictable(first <= b' ', second, first);
        if byte > const { &ceilings(BLANKS) }[usize::from(first)] {
            return (index + usize::from(first <= b' '), Some(byte));
        }
    }
    rarely();
    skip_long_blanks::<BLANKS>(bytes, index)
}

/// The same where indentation is likely.
#[inline(always)]
pub fn skip_long_blanks<const BLANKS: u64>(bytes: &[u8], mut index: usize) -> (usize, Option<u8>) {
    loop {
        match bytes.get(index) {
            Some(&byte) if byte <= b' ' && BLANKS >> byte & 1 == 1 => index += 1,
            other => return (index, other.copied()),
        }
        if let Some(chunk) = bytes[index..].first_chunk() {
            index += (u64::from_le_bytes(*chunk) ^ (ONES * u64::from(b' '))).trailing_zeros() as usize / 8;
        }
    }
}

/// Lets [`skip_blanks`] check its guess with one comparison.
///
/// It guesses that a first byte up to the space is a blank, and that the token starts at the second.
/// That is wrong if the second byte may be a blank too, so the byte that it picks must be above the
/// space. It is also wrong if the first is a control character outside `blanks`. For such a first
/// byte the ceiling is 255, which nothing exceeds.
const fn ceilings(blanks: u64) -> [u8; 256] {
    let (mut ceilings, mut byte) = ([b' '; 256], 0);
    while byte < b' ' as usize {
        if blanks >> byte & 1 == 0 {
            ceilings[byte] = u8::MAX;
        }
        byte += 1;
    }
    ceilings
}

#[cfg(test)]
mod tests {
    use super::{find_stop, skip_blanks, skip_ranges};

    /// Compares `scan` with a plain loop, on runs of `filler` with every byte at every place.
    fn check(filler: u8, scan: fn(&[u8], usize) -> usize, goes_on: fn(u8) -> bool) {
        for (byte, place) in (0..=u8::MAX).flat_map(|byte| (0..36).map(move |place| (byte, place))) {
            let mut bytes = [filler; 36];
            bytes[place] = byte;
            for start in [0, 1, 13, 22, 29, 34, 35, 36, 37] {
                let expected = start + bytes.iter().skip(start).take_while(|&&byte| goes_on(byte)).count();
                assert_eq!(scan(&bytes, start), expected, "{bytes:?} from {start}");
            }
        }
    }

    fn blanks<const BLANKS: u64>(bytes: &[u8], start: usize) -> usize {
        let (index, byte) = skip_blanks::<BLANKS>(bytes, start);
        assert_eq!(byte.as_ref(), bytes.get(index));
        index
    }

    #[test]
    fn stops_agree_with_bytes() {
        for filler in [b' ', b'#', 0xFF] {
            check(
                filler,
                |bytes, at| find_stop(bytes, at, *b"\"\\", 32),
                |byte| byte >= 32 && !b"\"\\".contains(&byte),
            );
            check(filler, |bytes, at| find_stop(bytes, at, [b'\n'], 0), |byte| byte != b'\n');
        }
    }

    #[test]
    fn ranges_agree_with_bytes() {
        for filler in [0, b'0', b'9', b'z', 0x7F, 0xFF] {
            check(filler, |bytes, at| skip_ranges(bytes, at, [(b'0', b'9')]), |byte| byte.is_ascii_digit());
            check(
                filler,
                |bytes, at| skip_ranges(bytes, at, [(0, 0), (b'0', b'9'), (b'a', 0x7F)]),
                |byte| matches!(byte, 0 | b'0'..=b'9' | b'a'..=0x7F),
            );
        }
    }

    #[test]
    fn blanks_agree_with_bytes() {
        for filler in [b' ', b'\n', b'x'] {
            check(filler, blanks::<{ 1 << b' ' | 1 << b'\n' }>, |byte| b" \n".contains(&byte));
            check(filler, blanks::<{ 1 << b' ' }>, |byte| byte == b' ');
        }
    }
}
