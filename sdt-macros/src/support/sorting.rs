//! Sorting through one copy of the algorithm.
//!
//! The standard sort is compiled anew for each type and key, and thirty copies of it would be a tenth
//! of this crate's build, which is part of every user's first build.

use super::gathering::Gather;
use std::cmp::Ordering;

fn permutation(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..length).gather();
    indices.sort_by(|&one, &other| compare(one, other));
    indices
}

pub trait Sorting<T> {
    /// A stable sort.
    fn order_by<K: Ord>(&mut self, key: impl Fn(&T) -> K);

    /// Sorts, and drops the repeats.
    fn make_distinct(&mut self)
    where
        T: Ord + Copy;
}

impl<T> Sorting<T> for Vec<T> {
    fn order_by<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        let mut sources = permutation(self.len(), &|one, other| key(&self[one]).cmp(&key(&self[other])));
        for start in 0..sources.len() {
            let mut place = start;
            while sources[place] != start {
                self.swap(place, sources[place]);
                place = std::mem::replace(&mut sources[place], place);
            }
            sources[place] = place;
        }
    }

    fn make_distinct(&mut self)
    where
        T: Ord + Copy,
    {
        self.order_by(|item| *item);
        self.dedup();
    }
}
