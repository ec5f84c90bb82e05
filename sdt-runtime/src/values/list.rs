//! The lists of repetitions. Each is collected in a buffer that is used again, and handed over in a
//! `Vec` of its own size.

use super::column::{Column, append};
use alloc::vec::Vec;
use core::mem::ManuallyDrop;

/// A list of more bytes than this is handed over in its buffer, and not copied.
const MAX_COPIED_BYTES: usize = 2048;
/// Lists nested more deeply than this get new buffers.
const MAX_SPARES: usize = 64;

/// A column of spare buffers, all empty.
impl<T> Column<Vec<T>> {
    #[inline]
    pub fn begin(&mut self, first: Option<T>) -> Vec<T> {
        let first = ManuallyDrop::new(first);
        // As much as a first `push` would reserve.
        let fresh = || Vec::with_capacity(if size_of::<T>() <= 1024 { 4 } else { 1 });
        let mut list = if self.cells().is_empty() { fresh() } else { self.pop() };
        if let Some(first) = ManuallyDrop::into_inner(first) {
            append(&mut list, first);
        }
        list
    }

    #[inline]
    pub fn complete(&mut self, mut buffer: Vec<T>) -> Vec<T> {
        if size_of_val(&buffer[..]) > MAX_COPIED_BYTES {
            return buffer;
        }
        let mut list = Vec::with_capacity(buffer.len());
        list.append(&mut buffer);
        if self.cells().len() < MAX_SPARES {
            self.push(buffer);
        }
        list
    }
}

/// A list after its first element, where no spare buffer is at hand.
#[inline]
pub fn singleton<T>(element: T) -> Vec<T> {
    appended(Vec::new(), element)
}

/// A list after one more element, where it cannot grow in place.
#[inline]
pub fn appended<T>(mut list: Vec<T>, element: T) -> Vec<T> {
    append(&mut list, element);
    list
}
