//! The shift/reduce parser, which `lr`, `tree` and `graph` all use.

mod driver;
mod expectation;
mod ghost;
mod nesting;
mod recovery;
mod repair;
mod rows;
mod skipping;
mod stack;
mod table;
mod trials;

pub use driver::{Driver, LrMachine, Stop};
pub use nesting::ModeStep;
pub(crate) use recovery::{AsWritten, recover};
pub(crate) use repair::repair;
pub use repair::{Guide, Insertion, TokenTraits};
pub use rows::{has_bytes, is_among};
pub use stack::Memory;
pub use table::{InlineEnd, Leaps, Table};
