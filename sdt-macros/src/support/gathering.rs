//! Collecting and extending through one plain loop.
//!
//! For each type of iterator, the standard `collect` and `extend` compile some twenty functions that
//! only pay when optimised. Macros are not, and this crate's build is part of every user's first.

use proc_macro2::{TokenStream, TokenTree};

pub trait Collection<T>: Default {
    fn add(&mut self, item: T);
}

pub trait AddAll<T> {
    /// As `Extend::extend`.
    fn add_all(&mut self, items: impl IntoIterator<Item = T>);
}

impl<T> AddAll<T> for Vec<T> {
    fn add_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }
}

pub trait Gather: Iterator + Sized {
    /// As `Iterator::collect`.
    fn gather<C: Collection<Self::Item>>(self) -> C {
        let mut collection = C::default();
        for item in self {
            collection.add(item);
        }
        collection
    }
}

impl<I: Iterator> Gather for I {}

impl<T> Collection<T> for Vec<T> {
    fn add(&mut self, item: T) {
        self.push(item);
    }
}

impl Collection<TokenStream> for TokenStream {
    fn add(&mut self, item: TokenStream) {
        self.extend(item);
    }
}

impl Collection<TokenTree> for TokenStream {
    fn add(&mut self, item: TokenTree) {
        self.extend([item]);
    }
}
