//! The shift/reduce parser. Start at `driver`.
//!
//! Invariant: two functions move by the LR table. `Driver::step` makes real moves, and `trial::try_token` makes moves
//! on states alone. Recovery and repair call those, and nothing here knows of either.

mod conditions;
mod driver;
mod foresight;
mod guards;
pub(crate) mod guesses;
mod notes;
pub mod observer;
mod openers;
mod reading;
pub(crate) mod report;
mod rows;
pub mod sink;
mod stack;
mod stop;
pub(crate) mod trial;
mod viability;

pub(crate) use driver::Next;
pub use driver::{Driver, LrMachine};
pub use rows::{has_bytes, is_among};
pub(crate) use stack::{Memory, Stack};
pub use stop::Stop;
