//! The grammar as it was written.

mod attributes;
mod file;
mod lexical;
mod names;
mod rules;

pub use attributes::*;
pub use file::*;
pub use lexical::*;
pub use names::*;
pub use rules::*;
