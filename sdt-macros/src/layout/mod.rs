//! Markers and stack positions. Every attribute gets a cell that is known at compile
//! time, and every reduction becomes a list of instructions over such cells.

mod arrange;
mod body;
mod ending;
mod graph;
mod homes;
mod lists;
mod markers;
mod model;
mod passing;
mod saving;
mod slots;
mod storage;
mod wrapping;

pub use arrange::arrange;
pub use model::*;
