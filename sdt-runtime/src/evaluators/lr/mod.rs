//! The shift/reduce parser, which `lr`, `tree` and `graph` all use.

mod driver;
mod recovery;
mod rows;
mod stack;
mod table;

pub use driver::{Driver, LrMachine, Stop};
pub(crate) use recovery::recover;
pub use rows::{has_bytes, is_among};
pub(crate) use stack::Memory;
pub use table::Table;
