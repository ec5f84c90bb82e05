//! Reads the declarations. One that cannot be read is reported and passed over, so that the rest is
//! still checked.
//!
//! A new directive goes into `declarations`, with its word in `cursor::DIRECTIVES`.

mod ast;
mod body;
mod cursor;
mod declarations;
mod elements;
mod header;
mod lexing;
mod names;
mod token_declarations;

pub use ast::*;
pub use declarations::parse;
