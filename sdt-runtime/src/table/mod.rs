//! The LR table, and the encodings of all tables.

mod lr;
mod packed;

pub(crate) use lr::{Action, Production};
pub use lr::{InlineEnd, ModeChange, Table, UnitChains};
pub use packed::{Exceptions, Grid, Numbers, Packed};
