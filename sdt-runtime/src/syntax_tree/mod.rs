//! `syntax_tree`: `repair` that also keeps all of the text in a tree.
//!
//! While the parse runs, `record` notes only the spans of tokens and nodes. `green` then nests them by those spans, and
//! fills the gaps with skips. So whatever the parser has done, the tree's text is the input.

mod cache;
mod green;
mod keeping;
mod kinds;
mod record;

pub use keeping::{KeepTree, with_tree};
pub use kinds::{KindIndex, Kinds, NodeShape, SyntaxMachine, TokenKind};
