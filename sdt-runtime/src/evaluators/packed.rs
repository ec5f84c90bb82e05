//! Sparse tables, stored by row displacement.

/// Rows laid over each other in one array. Different rows never start at the same index, so a
/// cell belongs to a row exactly if its key matches.
pub struct Packed {
    pub starts: &'static [u32],
    pub keys: &'static [u32],
    pub values: &'static [u32],
}

impl Packed {
    #[inline]
    pub(crate) fn get(&self, row: u32, key: u32) -> Option<u32> {
        let index = self.starts[row as usize] as usize + key as usize;
        (self.keys.get(index) == Some(&key)).then(|| self.values[index])
    }
}
