//! Tables of numbers as constants. The runtime's `packed` describes the encodings.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use std::collections::{BTreeMap, HashMap};

/// Keys and values, sorted by key.
pub type SparseRow = Vec<(u32, u32)>;

/// The search for a gap looks at no more than this many places and one for each column, which keeps packing linear.
const PLACES_TRIED: usize = 400;
const VACANT: u32 = 0;
/// The runtime's `Grid::BLOCK`.
const BLOCK: usize = 16;
/// A constant is copied into each unit of code generation that uses it, so a longer table is a `static`.
const MAX_CONSTANT: usize = 1024;

pub fn numbers(values: impl IntoIterator<Item = u32>) -> TokenStream {
    let values = Vec::from_iter(values);
    let width = match values.iter().max() {
        None | Some(..=0xFF) => 1,
        Some(..=0xFFFF) => 2,
        Some(_) => 4,
    };
    let (variant, all) = (format_ident!("Bits{}", 8 * width), array(width, values.into_iter().map(u64::from)));
    quote!(__sdt::Numbers::#variant(#all))
}

/// A `&[[u8; width]]` of little-endian numbers. It is one byte string, since a literal for each number would be a
/// large part of a large grammar's build time.
pub fn array(width: usize, values: impl IntoIterator<Item = u64>) -> TokenStream {
    let mut bytes = Vec::new();
    values.into_iter().for_each(|value| bytes.extend_from_slice(&value.to_le_bytes()[..width]));
    let (length, all) = (bytes.len(), Literal::byte_string(&bytes));
    if length / width <= MAX_CONSTANT {
        return quote!(#all.as_chunks().0);
    }
    quote!({ static __SDT_ARRAY: [::core::primitive::u8; #length] = *#all; __SDT_ARRAY.as_chunks().0 })
}

pub fn packed(rows: &[SparseRow]) -> TokenStream {
    let (mut keys, mut values, mut is_start) = (Vec::<u32>::new(), Vec::<u32>::new(), Vec::<bool>::new());
    let mut known: BTreeMap<&[(u32, u32)], usize> = BTreeMap::new();
    let mut place = |row: &[(u32, u32)]| {
        let mut start = keys.len().saturating_sub(PLACES_TRIED + row.last().map_or(0, |cell| cell.0 as usize));
        let (taken, starts) = (keys.as_slice(), is_start.as_slice());
        let mut index = 0;
        while index < row.len() || (start < starts.len() && starts[start]) {
            let collides = index == row.len() || {
                let cell = start + row[index].0 as usize;
                cell < taken.len() && taken[cell] != VACANT
            };
            (start, index) = if collides { (start + 1, 0) } else { (start, index + 1) };
        }
        let length = keys.len().max(start + row.last().map_or(0, |cell| cell.0 as usize) + 1);
        keys.resize(length, VACANT);
        values.resize(length, 0);
        is_start.resize(length, false);
        is_start[start] = true;
        for &(key, value) in row {
            (keys[start + key as usize], values[start + key as usize]) = (key + 1, value);
        }
        start
    };
    let starts = numbers(rows.iter().map(|row| *known.entry(row).or_insert_with(|| place(row)) as u32));
    let [keys, values] = [keys, values].map(numbers);
    quote!(__sdt::Packed { starts: #starts, keys: #keys, values: #values })
}

/// The value that occurs most often; of several, the least.
pub fn commonest<T: Ord + Copy>(mut values: Vec<T>) -> Option<T> {
    values.sort_unstable();
    values.chunk_by(T::eq).rev().max_by_key(|run| run.len()).map(|run| run[0])
}

/// `rows` have all the cells that are ever read.
pub fn exceptions(mut rows: Vec<SparseRow>) -> TokenStream {
    let usual = numbers(rows.iter_mut().map(|row| {
        let usual = commonest(row.iter().map(|cell| cell.1).collect()).unwrap_or(0);
        row.retain(|cell| cell.1 != usual);
        usual
    }));
    let unusual = packed(&rows);
    quote!(__sdt::Exceptions { usual: #usual, unusual: #unusual })
}

/// A cell that a row does not list is 0. Also gives the number of each row, which equal rows share.
pub fn grid(rows: &[SparseRow], column_count: usize) -> (TokenStream, Vec<u32>) {
    let (mut cells, mut lists, width) = (vec![0; BLOCK], Vec::new(), column_count.div_ceil(BLOCK));
    let (mut known_blocks, mut known_lists) = (HashMap::from([([0; BLOCK], 0)]), HashMap::new());
    let number_of = |row: &SparseRow| {
        let mut list = vec![0; width];
        for part in row.chunk_by(|one, other| one.0 as usize / BLOCK == other.0 as usize / BLOCK) {
            let mut block = [0; BLOCK];
            part.iter().for_each(|&(column, value)| block[column as usize % BLOCK] = value);
            list[part[0].0 as usize / BLOCK] = *known_blocks.entry(block).or_insert_with(|| {
                cells.extend(block);
                (cells.len() / BLOCK - 1) as u32
            });
        }
        *known_lists.entry(list).or_insert_with_key(|list: &Vec<u32>| {
            lists.push(list.clone());
            lists.len() as u32 - 1
        })
    };
    let row_numbers = rows.iter().map(number_of).collect();
    let blocks = numbers((0..width).flat_map(|place| lists.iter().map(move |list| list[place])));
    let (row_count, cells) = (lists.len() as u32, numbers(cells));
    (quote!(__sdt::Grid { row_count: #row_count, blocks: #blocks, cells: #cells }), row_numbers)
}
