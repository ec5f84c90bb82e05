//! Tables of numbers as constants. The runtime's `packed` describes the encodings.

use super::overlay::{Overlay, SparseRow};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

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

pub fn records<const N: usize>(records: impl IntoIterator<Item = [u32; N]>) -> TokenStream {
    let mut records = Vec::from_iter(records);
    if !records.is_empty() {
        records.resize(records.len().next_power_of_two(), [0; N]);
    }
    let numbers = numbers(records.into_flattened());
    quote!(__sdt::Records(#numbers))
}

pub fn packed(rows: &[SparseRow]) -> TokenStream {
    let Overlay { starts, cells } = Overlay::new(rows);
    let keys = numbers(cells.iter().map(|cell| cell.map_or(0, |(key, _)| key + 1)));
    let (starts, values) = (numbers(starts), numbers(cells.iter().map(|cell| cell.map_or(0, |(_, value)| value))));
    quote!(__sdt::Packed { starts: #starts, keys: #keys, values: #values })
}

/// The value that occurs most often; of several, the least.
pub fn commonest<T: Ord + Copy>(mut values: Vec<T>) -> Option<T> {
    values.sort_unstable();
    values.chunk_by(T::eq).rev().max_by_key(|run| run.len()).map(|run| run[0])
}

/// For rows whose keys are below `key_count`. Also gives the start of each.
pub fn exceptions(rows: &[SparseRow], key_count: u32) -> (TokenStream, Vec<u32>) {
    let Overlay { starts, mut cells } = Overlay::new(rows);
    // Even if no cell is vacant, the numbers must be wide enough for every key.
    cells.resize((starts.iter().max().unwrap_or(&0) + key_count + 1) as usize, None);
    let cells = records(cells.into_iter().map(|cell| cell.map_or([key_count, 0], Into::into)));
    (quote!(__sdt::Exceptions(#cells)), starts)
}
