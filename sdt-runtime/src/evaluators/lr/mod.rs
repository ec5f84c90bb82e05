//! The shift/reduce parser, which `lr`, `tree` and `graph` all use.

mod driver;
mod expectation;
mod ghost;
mod nesting;
mod recovery;
mod rows;
mod skipping;
mod stack;
mod table;

pub use driver::{Driver, LrMachine, Stop};
pub use nesting::ModeStep;
pub(crate) use recovery::recover;
pub use rows::{has_bytes, is_among};
pub(crate) use stack::Memory;
pub use table::{InlineEnd, Table};
