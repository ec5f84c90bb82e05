//! Scanning eight bytes at a time, for white space and the insides of strings and comments.

const ONES: u64 = u64::from_le_bytes([1; 8]);
const HIGH_BITS: u64 = ONES << 7;

/// Sets the high bit of the first byte of `word` that is below `bound`, and of no earlier one.
#[inline(always)]
fn below(word: u64, bound: u8) -> u64 {
    word.wrapping_sub(ONES * u64::from(bound)) & !word & HIGH_BITS
}

/// The first index from `index` whose byte is one of `stops` or is below `bound`, or else the
/// length. `bound` is at most 128.
#[inline(always)]
pub fn find_stop<const N: usize>(bytes: &[u8], mut index: usize, stops: [u8; N], bound: u8) -> usize {
    while let Some(chunk) = bytes.get(index..).and_then(<[u8]>::first_chunk) {
        let word = u64::from_le_bytes(*chunk);
        let mut found = below(word, bound);
        for stop in stops {
            found |= below(word ^ (ONES * u64::from(stop)), 1);
        }
        if found != 0 {
            return index + found.trailing_zeros() as usize / 8;
        }
        index += 8;
    }
    while bytes.get(index).is_some_and(|byte| *byte >= bound && !stops.contains(byte)) {
        index += 1;
    }
    index
}

/// The first index from `index` whose byte is not in the set `BLANKS`, a bit for each byte below
/// 64. As a bit test it is not merged into the jump table for the token that follows.
#[inline(always)]
pub fn skip_blanks<const BLANKS: u64>(bytes: &[u8], mut index: usize) -> usize {
    let is_blank = |index: usize| bytes.get(index).is_some_and(|&byte| byte < 64 && BLANKS >> byte & 1 == 1);
    if !is_blank(index) {
        return index;
    }
    index += 1;
    while is_blank(index) {
        index += 1;
        // More than one is likely to be indentation.
        if let Some(chunk) = bytes[index..].first_chunk().filter(|_| BLANKS >> b' ' & 1 == 1) {
            index += (u64::from_le_bytes(*chunk) ^ (ONES * u64::from(b' '))).trailing_zeros() as usize / 8;
        }
    }
    index
}

#[cfg(test)]
mod tests {
    use super::{find_stop, skip_blanks};

    /// Compares `scan` with a plain loop, on runs of `filler` with every byte at every place.
    fn check(filler: u8, scan: fn(&[u8], usize) -> usize, goes_on: fn(u8) -> bool) {
        for (byte, place) in (0..=u8::MAX).flat_map(|byte| (0..20).map(move |place| (byte, place))) {
            let mut bytes = [filler; 20];
            bytes[place] = byte;
            for start in [0, 1, 13, 20] {
                let expected = start + bytes[start..].iter().take_while(|&&byte| goes_on(byte)).count();
                assert_eq!(scan(&bytes, start), expected, "{bytes:?} from {start}");
            }
        }
    }

    #[test]
    fn words_agree_with_bytes() {
        for filler in [b' ', b'#', 0xFF] {
            check(
                filler,
                |bytes, at| find_stop(bytes, at, *b"\"\\", 32),
                |byte| byte >= 32 && !b"\"\\".contains(&byte),
            );
            check(filler, |bytes, at| find_stop(bytes, at, [b'\n'], 0), |byte| byte != b'\n');
        }
        for filler in [b' ', b'\n'] {
            check(filler, skip_blanks::<{ 1 << b' ' | 1 << b'\n' }>, |byte| b" \n".contains(&byte));
            check(filler, skip_blanks::<{ 1 << b'\t' | 1 << b'\n' }>, |byte| b"\t\n".contains(&byte));
        }
    }
}
