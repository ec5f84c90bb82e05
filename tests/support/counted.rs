//! Values that count their drops.

use std::cell::RefCell;
use std::collections::BTreeSet;

thread_local! {
    /// How many values this thread has made, and which of them are alive.
    static CENSUS: RefCell<(u64, BTreeSet<u64>)> = const { RefCell::new((0, BTreeSet::new())) };
}

/// A value with no `Clone`, `Copy`, `Default` or `Debug` that notices a leak or a second drop.
pub struct Counted {
    pub value: u64,
    serial: u64,
}

impl Counted {
    pub fn new(value: u64) -> Self {
        CENSUS.with_borrow_mut(|(made, alive)| {
            *made += 1;
            alive.insert(*made);
            Self { value, serial: *made }
        })
    }

    /// Moves it, which a borrowed attribute would not allow.
    pub fn into_value(self) -> u64 {
        self.value
    }

    pub fn made() -> u64 {
        CENSUS.with_borrow(|census| census.0)
    }

    pub fn alive() -> usize {
        CENSUS.with_borrow(|census| census.1.len())
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        assert!(CENSUS.with_borrow_mut(|census| census.1.remove(&self.serial)), "dropped twice");
    }
}
