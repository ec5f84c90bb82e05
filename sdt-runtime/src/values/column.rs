//! The value stack, stored as one column for each type, so that values need no tag.

use alloc::vec::Vec;
use core::mem::{self, ManuallyDrop};

/// One column. The expansion knows what lies where, so a miss is a bug in the macro.
pub struct Column<T>(Vec<T>);

impl<T> Column<T> {
    pub const EMPTY: Self = Self(Vec::new());

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, value: T) {
        append(&mut self.0, value);
    }

    #[inline]
    pub fn pop(&mut self) -> T {
        self.0.pop().unwrap_or_else(|| out_of_step())
    }

    /// The index of the cell `depth` below the top.
    #[inline]
    pub fn index(&self, depth: usize) -> usize {
        self.0.len().wrapping_sub(depth + 1)
    }

    #[inline]
    pub fn cells(&self) -> &[T] {
        &self.0
    }

    #[inline]
    pub fn at(&mut self, index: usize) -> &mut T {
        self.0.get_mut(index).unwrap_or_else(|| out_of_step())
    }

    #[inline]
    pub fn top(&mut self, depth: usize) -> &mut T {
        self.at(self.index(depth))
    }

    /// The top `N` cells to change, and the rest to read, both at once.
    #[inline]
    pub fn split<const N: usize>(&mut self) -> (&[T], &mut [T; N]) {
        let (below, top) = self.0.split_last_chunk_mut().unwrap_or_else(|| out_of_step());
        (below, top)
    }
}

/// What a failed parse leaves is dropped as the variables of nested calls would be: the innermost first.
impl<T> Drop for Column<T> {
    #[inline]
    fn drop(&mut self) {
        if mem::needs_drop::<T>() {
            self.0.reverse();
        }
    }
}

/// `Vec::push` in a form that lets the value stay in registers and the vector's address stay
/// unknown to any call. The optimiser can then turn a push and the next pop into nothing. Without the
/// optimiser, a copy at each push would only slow the build.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn append<T>(vector: &mut Vec<T>, value: T) {
    #[cold]
    #[inline(never)]
    fn grown<T>(mut vector: Vec<T>) -> Vec<T> {
        vector.reserve(1);
        vector
    }

    // Growing unwinds only past `isize::MAX` bytes, and the allocator aborts long before that.
    let value = ManuallyDrop::new(value);
    while vector.len() == vector.capacity() {
        *vector = grown(mem::take(vector));
    }
    vector.push(ManuallyDrop::into_inner(value));
}

#[cold]
fn out_of_step() -> ! {
    unreachable!("sdt!: the value stack is out of step with the parser; this is a bug in sdt!")
}

/// Where a lent value lies.
#[derive(Clone, Copy)]
pub struct Loan {
    pub column: u32,
    pub index: usize,
}

/// A cell of a column whose values are lent, or moved out before they are popped.
pub enum Slot<T> {
    Value(T),
    Lent(Loan),
    Gone,
}

impl<T> Slot<T> {
    #[inline]
    pub fn into_value(self) -> Option<T> {
        match self {
            Self::Value(value) => Some(value),
            _ => None,
        }
    }

    #[inline]
    pub fn take(&mut self) -> Option<T> {
        mem::replace(self, Self::Gone).into_value()
    }

    #[inline]
    pub fn value(&self) -> Option<&T> {
        match self {
            Self::Value(value) => Some(value),
            _ => None,
        }
    }

    #[inline]
    pub fn value_mut(&mut self) -> Option<&mut T> {
        match self {
            Self::Value(value) => Some(value),
            _ => None,
        }
    }

    /// [`CopyOut`] or [`MoveOut`], for an inferred type.
    #[inline]
    pub fn copy_or_take(&mut self, copy: fn(&T) -> Option<T>) -> Option<T> {
        self.value().and_then(copy).or_else(|| self.take())
    }

    /// A loan of this cell, which lies at `here`. A loan is passed on, so none is a chain.
    #[inline]
    pub fn lend(&self, here: Loan) -> Loan {
        match self {
            Self::Lent(loan) => *loan,
            _ => here,
        }
    }
}

/// `slot.out()` leaves a `Copy` value behind, for error recovery to read again. Method lookup
/// tries this trait before [`MoveOut`], because it needs no further reference.
pub trait CopyOut<T> {
    fn out(self) -> Option<T>;
}

impl<T: Copy> CopyOut<T> for &mut Slot<T> {
    #[inline]
    fn out(self) -> Option<T> {
        self.value().copied()
    }
}

pub trait MoveOut<T> {
    fn out(self) -> Option<T>;
}

impl<T> MoveOut<T> for &mut &mut Slot<T> {
    #[inline]
    fn out(self) -> Option<T> {
        self.take()
    }
}
