//! The resolved grammar, which the later stages read.

mod code;
mod productions;
mod statement;
mod types;

pub use code::*;
pub use productions::*;
pub use statement::*;
pub use types::{TypeIndex, Types};
