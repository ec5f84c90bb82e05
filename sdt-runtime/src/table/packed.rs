//! Tables of numbers, in little room and quick to read.

use core::hint::select_unpredictable;

/// In the fewest little-endian bytes that hold them all. A table is a constant, so the optimiser drops the `match`.
#[derive(Clone, Copy)]
pub enum Numbers {
    Bits8(&'static [[u8; 1]]),
    Bits16(&'static [[u8; 2]]),
    Bits32(&'static [[u8; 4]]),
}

impl Numbers {
    #[inline(always)]
    pub(crate) const fn len(&self) -> usize {
        match self {
            Self::Bits8(numbers) => numbers.len(),
            Self::Bits16(numbers) => numbers.len(),
            Self::Bits32(numbers) => numbers.len(),
        }
    }

    #[inline(always)]
    pub(crate) const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    pub(crate) fn at(&self, index: u32) -> u32 {
        match self {
            Self::Bits8(numbers) => numbers[index as usize][0] as u32,
            Self::Bits16(numbers) => u16::from_le_bytes(numbers[index as usize]) as u32,
            Self::Bits32(numbers) => u32::from_le_bytes(numbers[index as usize]),
        }
    }
}

/// Sparse rows, laid over each other in one array. Different rows never start at the same index, so a
/// cell belongs to a row exactly if its key matches.
pub struct Packed {
    pub starts: Numbers,
    /// One more than the key of each cell, or 0.
    pub keys: Numbers,
    pub values: Numbers,
}

impl Packed {
    #[inline(always)]
    pub(crate) fn get(&self, row: u32, key: u32) -> Option<u32> {
        let index = self.starts.at(row).saturating_add(key);
        if (index as usize) < self.keys.len() && self.keys.at(index) == key + 1 {
            Some(self.values.at(index))
        } else {
            None
        }
    }
}

/// Groups of `N` numbers, for the look-ups of each move. They are padded to a power of two, so that masking an index takes
/// the place of a test of bounds.
pub struct Records<const N: usize>(pub Numbers);

impl<const N: usize> Records<N> {
    #[inline(always)]
    pub(crate) const fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline(always)]
    fn record<T>(numbers: &[T], index: u32) -> &[T] {
        let records = numbers.as_chunks::<N>().0;
        debug_assert!((index as usize) < records.len(), "a table has every record that it refers to");
        &records[index as usize & records.len().wrapping_sub(1)]
    }

    #[inline(always)]
    pub(crate) fn at(&self, index: u32) -> Numbers {
        match self.0 {
            Numbers::Bits8(numbers) => Numbers::Bits8(Self::record(numbers, index)),
            Numbers::Bits16(numbers) => Numbers::Bits16(Self::record(numbers, index)),
            Numbers::Bits32(numbers) => Numbers::Bits32(Self::record(numbers, index)),
        }
    }
}

/// The cells in which rows differ from their usual values, laid over each other as those of [`Packed`] are. Each is a key
/// and a value. They reach so far that every row has a cell for every key.
pub struct Exceptions(pub Records<2>);

impl Exceptions {
    /// The cell for `key` of the row at `start`.
    #[inline(always)]
    pub(crate) fn get(&self, start: u32, key: u32, usual: u32) -> u32 {
        self.at(start + key, key, usual)
    }

    #[inline(always)]
    fn at(&self, index: u32, key: u32, usual: u32) -> u32 {
        // Taken as one number, a cell becomes its value when the right key is cancelled. Given two numbers, the optimiser
        // would pick between the addresses of the value and of `usual`, and neither could be loaded early.
        let (cell, bits) = match self.0.at(index) {
            Numbers::Bits8(&[[a], [b]]) => (u16::from_le_bytes([a, b]).into(), 8),
            Numbers::Bits16(&[[a, b], [c, d]]) => (u32::from_le_bytes([a, b, c, d]), 16),
            wide => return select_unpredictable(wide.at(0) == key, wide.at(1), usual),
        };
        let value = (cell ^ key).rotate_right(bits);
        select_unpredictable(value < 1 << bits, value, usual)
    }
}

/// Rows in which every cell counts. Each is a template, which similar rows share, and its exceptions from that.
///
/// Where hundreds of keywords may stand for a name, many rows are long and differ only in a cell or two. The rows
/// `abcdefgh` and `abcdefXh` have one template, and the second has the exception `X`.
pub struct Grid {
    pub column_count: u32,
    /// By row: the start of its template, and that of its exceptions. Empty if each row is the template of its own number.
    pub rows: Records<2>,
    /// One after another. A row that is never read starts at their `end`.
    pub templates: Records<1>,
    pub end: u32,
    /// A small grid has none, and as many templates as it needs.
    pub exceptions: Option<Exceptions>,
}

impl Grid {
    #[inline(always)]
    fn row(&self, row: u32) -> [u32; 2] {
        if self.rows.is_empty() {
            [row * self.column_count, 0]
        } else {
            [self.rows.at(row).at(0), self.rows.at(row).at(1)]
        }
    }

    #[inline(always)]
    pub(crate) fn has_row(&self, row: u32) -> bool {
        self.row(row)[0] != self.end
    }

    /// Its two loads do not wait for each other.
    #[inline(always)]
    pub(crate) fn get(&self, row: u32, column: u32) -> u32 {
        let [template, start] = self.row(row);
        let usual = self.templates.at(template + column).at(0);
        match &self.exceptions {
            Some(exceptions) => exceptions.get(start, column, usual),
            None => usual,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Exceptions, Numbers, Records};

    #[test]
    fn only_its_own_key_finds_an_exception_at_each_width() {
        let cases = [
            (Numbers::Bits8(&[[0xFF], [0xFE]]), 0xFF),
            (Numbers::Bits16(&[[0xFF, 0xFF], [0xFE, 0xFF]]), 0xFFFF),
            (Numbers::Bits32(&[[0xFF, 0xFF, 0xFF, 0], [0xFE, 0xFF, 0xFF, 0]]), 0xFF_FFFF),
        ];
        for (cell, key) in cases {
            let find = |asked: u32| Exceptions(Records(cell)).at(0, asked, 1 << 30);
            assert_eq!(find(key), key - 1);
            for bit in 0..key.count_ones() {
                assert_eq!(find(key ^ 1 << bit), 1 << 30);
            }
        }
    }
}
