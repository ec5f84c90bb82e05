//! Tables of numbers, in little room and quick to read.

/// In the fewest little-endian bytes that hold them all. A table is a constant, so the optimiser drops the `match`.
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

/// Rows in which most cells have one usual value. A cell that is never read may have any.
pub struct Exceptions {
    pub usual: Numbers,
    pub unusual: Packed,
}

impl Exceptions {
    #[inline(always)]
    pub(crate) fn get(&self, row: u32, key: u32) -> u32 {
        match self.unusual.get(row, key) {
            Some(value) => value,
            None => self.usual.at(row),
        }
    }
}

/// Dense rows, cut into blocks of which equal ones are stored once.
///
/// Where hundreds of keywords may stand for a name, many rows are long and differ only in a cell or two. With blocks of
/// 4, the rows `abcd efgh` and `abcd efXh` are the lists `0 1` and `0 2` of the blocks `abcd`, `efgh` and `efXh`.
pub struct Grid {
    pub row_count: u32,
    /// The first block of each row, then the second of each, and so on. Those for common tokens so share cache lines.
    pub blocks: Numbers,
    pub cells: Numbers,
}

impl Grid {
    const BLOCK: u32 = 16;

    #[inline(always)]
    pub(crate) fn get(&self, row: u32, column: u32) -> u32 {
        let block = self.blocks.at(column / Self::BLOCK * self.row_count + row);
        self.cells.at(block * Self::BLOCK + column % Self::BLOCK)
    }
}
