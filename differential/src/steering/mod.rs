//! Random grammars with conditions and counts, against an interpreter of what the manual says of them.

mod checks;
mod contract;
mod generator;
mod grammar;
mod interpreter;

pub use checks::texts;
pub use grammar::{holds, mix};
pub use interpreter::digest;
