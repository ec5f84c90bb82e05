//! Tokens to a syntax tree. A declaration that cannot be read is reported and passed
//! over, so that the rest is still checked.

mod ast;
mod body;
mod cursor;
mod declarations;
mod header;
mod token_declarations;

pub use ast::*;
pub use declarations::parse;
