//! Row displacement (Tarjan and Yao, "Storing a Sparse Table", 1979): sparse rows are laid over each other in one array.

use std::cmp::Reverse;
use std::collections::HashMap;

/// Keys and values, sorted by key.
pub type SparseRow = Vec<(u32, u32)>;

/// The search for a gap starts no further from the end than this and the row's width, which keeps packing linear.
const PLACES_TRIED: usize = 1 << 14;
const WORD: usize = u64::BITS as usize;

/// Equal rows share a start, and no others do. So a cell belongs to a row exactly if its key matches.
pub struct Overlay {
    pub starts: Vec<u32>,
    pub cells: Vec<Option<(u32, u32)>>,
}

/// A set of places, of which a word's worth can be asked about at once.
#[derive(Default)]
struct Places(Vec<u64>);

impl Places {
    fn insert(&mut self, place: usize) {
        self.0.resize(self.0.len().max(place / WORD + 2), 0);
        self.0[place / WORD] |= 1 << (place % WORD);
    }

    /// A bit for each place from `first` on.
    fn word_from(&self, first: usize) -> u64 {
        match *self.0.as_slice().split_at(self.0.len().min(first / WORD)).1 {
            [low, high, ..] => (((high as u128) << WORD | low as u128) >> (first % WORD)) as u64,
            _ => 0,
        }
    }
}

impl Overlay {
    pub fn new(rows: &[SparseRow]) -> Self {
        let mut longest_first = Vec::from_iter(rows);
        longest_first.sort_by_key(|row| Reverse(row.len()));
        let (mut cells, mut taken, mut starts) = (Vec::new(), Places::default(), Places::default());
        let mut known = HashMap::new();
        for row in longest_first {
            known.entry(row).or_insert_with(|| {
                let width = row.last().map_or(0, |cell| cell.0 as usize + 1);
                let start = first_fit(row, cells.len().saturating_sub(PLACES_TRIED + width), &taken, &starts);
                cells.resize(cells.len().max(start + width), None);
                starts.insert(start);
                for &(key, value) in row {
                    cells[start + key as usize] = Some((key, value));
                    taken.insert(start + key as usize);
                }
                start as u32
            });
        }
        Self { starts: rows.iter().map(|row| known[row]).collect(), cells }
    }
}

fn first_fit(row: &[(u32, u32)], mut first: usize, taken: &Places, starts: &Places) -> usize {
    loop {
        let (mut ruled_out, mut index) = (starts.word_from(first), 0);
        while ruled_out != u64::MAX && index < row.len() {
            ruled_out |= taken.word_from(first + row[index].0 as usize);
            index += 1;
        }
        if ruled_out != u64::MAX {
            return first + ruled_out.trailing_ones() as usize;
        }
        first += WORD;
    }
}

#[cfg(test)]
mod tests {
    use super::{Overlay, SparseRow};

    #[test]
    fn each_row_finds_its_own_cells_and_no_others() {
        let mut rng = fastrand::Rng::with_seed(79);
        for key_count in [1, 5, 63, 64, 65, 300] {
            let row = |_| {
                let sparseness = rng.u32(1..40);
                let keys = Vec::from_iter((0..key_count).filter(|_| rng.u32(..sparseness) == 0));
                SparseRow::from_iter(keys.into_iter().map(|key| (key, rng.u32(..3))))
            };
            let rows = Vec::from_iter((0..200).map(row));
            let Overlay { starts, cells } = Overlay::new(&rows);
            for (row, start) in rows.iter().zip(starts) {
                let find = |key: u32| cells.get((start + key) as usize).copied().flatten().filter(|cell| cell.0 == key);
                assert_eq!(&SparseRow::from_iter((0..key_count).filter_map(find)), row);
            }
        }
    }
}
