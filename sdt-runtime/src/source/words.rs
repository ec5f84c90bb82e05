//! Scanning eight bytes at a time, for the insides of strings and comments.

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
