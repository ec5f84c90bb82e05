//! `recover`: going on after an error, through `error` productions.

mod nesting;
mod resumption;
mod skipping;
mod tracker;

pub(crate) use resumption::recover;
