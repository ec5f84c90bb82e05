//! The resolved grammar, which the later stages read.

mod code;
mod conditions;
mod hooks;
mod indices;
mod instances;
mod kinds;
mod productions;
mod regex;
mod showing;
mod statement;
mod symbols;
mod tokens;
mod types;

pub use code::*;
pub use conditions::WrittenTest;
pub use hooks::Hook;
pub use indices::*;
pub use kinds::{KindIndex, Kinds, Node};
pub use productions::*;
pub use regex::Regex;
pub use statement::*;
pub use symbols::*;
pub use tokens::*;
pub use types::{Purpose, TypeIndex, Types};
