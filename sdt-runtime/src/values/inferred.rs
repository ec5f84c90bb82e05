//! Types that only rustc knows: those of the `let`s that are written without one.

use alloc::string::String;
use core::marker::PhantomData;

/// Stands for a type, so that code which cannot name it can say that two values have it.
pub struct Inferred<T>(PhantomData<fn(T) -> T>);

impl<T> Clone for Inferred<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Inferred<T> {}

impl<T> Inferred<T> {
    pub const UNKNOWN: Self = Self(PhantomData);

    #[inline(always)]
    pub fn of(_: &T) -> Self {
        Self::UNKNOWN
    }

    #[inline(always)]
    pub fn is_type_of(self, _: &T) {}

    #[inline(always)]
    pub fn checked(self, value: T) -> T {
        value
    }

    /// For code that never runs.
    pub fn any(self) -> T {
        super::questions::any()
    }

    #[inline(always)]
    pub fn with(self, copy: fn(&T) -> Option<T>, show: fn(&T, usize) -> Option<String>) -> Abilities<T> {
        Abilities { copy, show }
    }
}

/// The machine is generic over an inferred type, so it cannot probe that for `Copy` or `Debug`. These have done so.
pub struct Abilities<T> {
    pub copy: fn(&T) -> Option<T>,
    pub show: fn(&T, usize) -> Option<String>,
}
