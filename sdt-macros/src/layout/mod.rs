//! Markers and stack positions. Every attribute gets a cell that is known at compile time, and every
//! reduction becomes a list of instructions over such cells.
//!
//! `body` walks each variant. A marker is made there for each step before the end, and in `passing`
//! for each inherited attribute that is not at home. `storage` and `homes` choose columns so that most are
//! at home already, and `markers` makes one of those that are equal.

mod arrange;
mod body;
mod canonical;
mod columns;
mod conditions;
mod ending;
mod graph;
mod homes;
mod instructions;
mod lets;
mod lists;
mod markers;
mod model;
mod nodes;
mod passing;
mod slots;
mod spans;
mod storage;
mod undo;
mod wrapping;

pub use arrange::arrange;
pub use columns::ColumnIndex;
pub use instructions::*;
pub use lets::type_waiting_lets;
pub use model::*;
pub use nodes::*;
pub use spans::Textless;
