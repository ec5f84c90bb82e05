//! The shift/reduce parser, which `lr`, `tree` and `graph` all use.

mod driver;
mod recovery;
mod stack;
mod table;

pub use driver::{Driver, LrMachine, Move, Stop};
pub(crate) use recovery::recover;
pub(crate) use stack::Memory;
pub use table::Table;
