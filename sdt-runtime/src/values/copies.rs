//! Keeps copies apart where their type is `Copy`, without demanding that it is.
//!
//! Each pair of traits works as those of [`Probe`] do: method lookup takes the one for `Copy` types
//! if it applies, because its receiver needs no further reference.

use super::probe::Probe;
use alloc::vec::Vec;
use core::ops::{Deref, DerefMut};

pub trait ViewCopy<T> {
    /// The copy in `private_copy`, which is made now if there is none.
    fn sdt_view<'private_copy>(&self, private_copy: &'private_copy mut Option<T>) -> &'private_copy mut T;
    fn sdt_copy(&self) -> Option<T>;

    #[inline]
    fn sdt_capture(&self) -> ByCopy {
        ByCopy
    }
}

impl<T: Copy> ViewCopy<T> for Probe<'_, T> {
    #[inline]
    fn sdt_view<'private_copy>(&self, private_copy: &'private_copy mut Option<T>) -> &'private_copy mut T {
        private_copy.get_or_insert(*self.0)
    }

    #[inline]
    fn sdt_copy(&self) -> Option<T> {
        Some(*self.0)
    }
}

pub trait ViewShared<'a, T> {
    /// The value itself, which cannot be changed under either name while this is in use.
    fn sdt_view(&self, private_copy: &mut Option<T>) -> &'a T;

    #[inline]
    fn sdt_copy(&self) -> Option<T> {
        None
    }

    #[inline]
    fn sdt_capture(&self) -> ByReference {
        ByReference
    }
}

impl<'a, T> ViewShared<'a, T> for &Probe<'a, T> {
    #[inline]
    fn sdt_view(&self, _: &mut Option<T>) -> &'a T {
        self.0
    }
}

/// How a `move` closure gets an attribute that its function has only borrowed.
pub struct ByCopy;
pub struct ByReference;

impl ByCopy {
    #[inline]
    pub fn shared<T: Copy>(self, value: &T) -> Copied<T> {
        Copied(*value)
    }

    #[inline]
    pub fn mutable<T: Copy>(self, value: &mut T) -> Copied<T> {
        Copied(*value)
    }
}

impl ByReference {
    #[inline]
    pub fn shared<T>(self, value: &T) -> &T {
        value
    }

    #[inline]
    pub fn mutable<T>(self, value: &mut T) -> &mut T {
        value
    }
}

/// A value that code reaches with a `*`, as it would the reference that this replaces.
#[derive(Clone, Copy)]
pub struct Copied<T>(T);

impl<T> Deref for Copied<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for Copied<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

/// The old values of the cells of a column that open productions have changed, with their indices.
pub struct Journal<T>(Vec<Option<(usize, T)>>);

impl<T> Journal<T> {
    pub const EMPTY: Self = Self(Vec::new());
}

pub trait SaveCopy<T> {
    fn sdt_save(self, index: usize, value: Option<&T>);
    /// Takes out what was saved last.
    fn sdt_unsave(self) -> Option<(usize, T)>;
}

impl<T: Copy> SaveCopy<T> for &mut Journal<T> {
    #[inline]
    fn sdt_save(self, index: usize, value: Option<&T>) {
        self.0.push(value.map(|&value| (index, value)));
    }

    #[inline]
    fn sdt_unsave(self) -> Option<(usize, T)> {
        self.0.pop().flatten()
    }
}

pub trait SaveNothing<T>: Sized {
    #[inline]
    fn sdt_save(self, _index: usize, _value: Option<&T>) {}

    #[inline]
    fn sdt_unsave(self) -> Option<(usize, T)> {
        None
    }
}

impl<T> SaveNothing<T> for &mut &mut Journal<T> {}
