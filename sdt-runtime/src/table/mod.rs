//! The LR table, and the encodings of all tables.

mod conditions;
mod lr;
mod packed;

pub use conditions::{Effect, Push, Test, TestIndex, TestKind, Tests};
pub(crate) use lr::{Action, Production};
pub use lr::{InlineEnd, ModeChange, Table, UnitChains};
pub use packed::{Exceptions, Grid, Numbers, Packed, Records};
