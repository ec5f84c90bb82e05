//! Questions about a type that rustc answers while it checks the expansion. Nothing here ever runs.
//!
//! Lookup takes an inherent item of [`Question`] if its bound holds, and otherwise the one of [`Answers`].

use alloc::{boxed::Box, rc::Rc};
use core::cell::{Cell, RefCell};
use core::marker::PhantomData;
use core::ops::{Deref, DerefMut};
use core::panic::{RefUnwindSafe, UnwindSafe};

pub fn any<T>() -> T {
    unreachable!()
}

pub fn diverge<T>(_: &mut T) -> ! {
    unreachable!()
}

/// An `impl` of it mentions `T`, and does nothing else.
pub trait Uses<T> {
    fn uses(_: PhantomData<&T>) {}
}

/// An answer as a type, so that it can choose between a deprecated method and another.
#[derive(Clone, Copy)]
pub struct Yes;

#[derive(Clone, Copy)]
pub struct No;

impl Yes {
    pub fn select<A, B>(self, if_yes: A, _if_no: B) -> A {
        if_yes
    }
}

impl No {
    pub fn select<A, B>(self, _if_yes: A, if_no: B) -> B {
        if_no
    }

    pub fn early_drop(self) {}
    pub fn held_lock(self) {}
    pub fn out_of_order(self) {}
    pub fn shared_cell(self) {}
}

pub struct Question<T: ?Sized>(PhantomData<T>);

pub type CertainCell = Question<Cell<()>>;

impl<T: ?Sized> Question<T> {
    pub fn about(_: &T) -> Self {
        Self(PhantomData)
    }

    /// For a field, which may be packed.
    pub fn at(_: *const T) -> Self {
        Self(PhantomData)
    }
}

/// What a [`Question`] gives where no bound holds.
pub trait Answers: Sized {
    const SDT_IS_REF_UNWIND_SAFE: bool = false;
    const SDT_IS_SYNC: bool = false;

    fn sdt_is_unwind_safe(self) -> No {
        No
    }

    fn sdt_is_ref_unwind_safe(self) -> No {
        No
    }

    fn sdt_is_sync(self) -> No {
        No
    }

    fn sdt_is_send(self) -> No {
        No
    }

    fn sdt_implements_copy(self) {}
    fn sdt_implements_deref(self) {}
    fn sdt_implements_drop(self) {}
    fn sdt_is_reference(self) {}

    /// What a method called `clone` can change.
    fn sdt_cloning(self) -> Self {
        self
    }

    /// What a call that gives this type has locked. The guard of a lock is not `Send`.
    fn sdt_locked(self) -> CertainCell {
        any()
    }

    /// What can be reached through it.
    fn sdt_reached(self) -> Self {
        self
    }

    /// What its `get`, `borrow` or `load` can change.
    fn sdt_contents(self) -> Self {
        self
    }
}

impl<T: ?Sized> Answers for Question<T> {}

/// A closure is not if it has captured a `&mut`.
impl<T: UnwindSafe + ?Sized> Question<T> {
    pub fn sdt_is_unwind_safe(self) -> Yes {
        Yes
    }
}

/// A type is not if it has a `Cell` or a `RefCell` at any depth, or a `dyn` or a generic that may have one.
impl<T: RefUnwindSafe + ?Sized> Question<T> {
    pub const SDT_IS_REF_UNWIND_SAFE: bool = true;

    pub fn sdt_is_ref_unwind_safe(self) -> Yes {
        Yes
    }
}

/// This clears a `dyn` or a generic of having one.
impl<T: Sync + ?Sized> Question<T> {
    pub const SDT_IS_SYNC: bool = true;

    pub fn sdt_is_sync(self) -> Yes {
        Yes
    }
}

// Only auto traits show through an `impl Sized`, so these say yes with a cell.
#[expect(drop_bounds)]
impl<T: Drop> Question<T> {
    pub fn sdt_implements_drop(self) -> CertainCell {
        any()
    }
}

impl<T: Copy> Question<T> {
    pub fn sdt_implements_copy(self) -> CertainCell {
        any()
    }
}

impl<T: ?Sized> Question<&mut T> {
    pub fn sdt_is_reference(self) -> CertainCell {
        any()
    }
}

impl<T: ?Sized> Question<Option<&mut T>> {
    pub fn sdt_is_reference(self) -> CertainCell {
        any()
    }
}

impl<T: Clone> Question<T> {
    pub fn sdt_cloning(self) {}
}

impl<T: Send + ?Sized> Question<T> {
    pub fn sdt_is_send(self) -> Yes {
        Yes
    }

    pub fn sdt_locked(self) {}
}

impl<T: Deref> Question<T> {
    pub fn sdt_implements_deref(self) -> CertainCell {
        any()
    }
}

impl<T: StandardCell + ?Sized> Question<T> {
    pub fn sdt_reached(self) -> CertainCell {
        any()
    }

    pub fn sdt_contents(self) -> Question<T::Contents> {
        any()
    }
}

/// A cell or an atomic of the standard library, or a pointer to one.
pub trait StandardCell {
    type Contents: ?Sized;
}

impl<T: ?Sized> StandardCell for Cell<T> {
    type Contents = T;
}

impl<T: ?Sized> StandardCell for RefCell<T> {
    type Contents = T;
}

macro_rules! pointers_to_cells {
    ($($pointer:ty),*) => {$(
        impl<T: StandardCell + ?Sized> StandardCell for $pointer {
            type Contents = T::Contents;
        }
    )*};
}
pointers_to_cells!(&T, &mut T, Box<T>, Rc<T>);
#[cfg(target_has_atomic = "ptr")]
pointers_to_cells!(alloc::sync::Arc<T>);

macro_rules! atomics {
    ($($width:literal: $($name:ident)*;)*) => {$($(
        #[cfg(target_has_atomic = $width)]
        impl StandardCell for core::sync::atomic::$name {
            type Contents = ();
        }
    )*)*};
}
atomics! {
    "8": AtomicBool AtomicI8 AtomicU8;
    "16": AtomicI16 AtomicU16;
    "32": AtomicI32 AtomicU32;
    "64": AtomicI64 AtomicU64;
    "ptr": AtomicIsize AtomicUsize;
}

/// A closure that uses the value in it is unwind safe unless it borrows that mutably, whatever cells it has.
pub struct Watched<T>(pub T);

impl<T> RefUnwindSafe for Watched<T> {}

impl<T> Deref for Watched<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for Watched<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}
