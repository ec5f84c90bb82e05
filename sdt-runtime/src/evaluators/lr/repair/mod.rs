//! `repair`: going on after a syntax error, with tokens inserted and deleted.
//!
//! The method extends Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR Parsers" (2020). Edits
//! are tried on states alone, so the actions see an ordinary parse of the edited tokens. Take `[ 1 , ] + 2`:
//!
//! ```text
//! scout      finds that "]" will not fit, while the parser is still before the "["
//! search     finds the edits after which three tokens fit:    insert "nil", insert Name, delete ","
//! race       runs each of those on; none gets further than the others
//! doubt      settles the tie:                                 delete ","
//! pilot      shifts "[" and 1, drops ",", and goes on
//! ```
//!
//! If the search finds nothing, `fallback` skips tokens and closes what is open. `budget` keeps it all linear.

mod branches;
mod budget;
mod doubt;
mod edit;
mod fallback;
mod guide;
mod moves;
mod muting;
mod pilot;
mod race;
mod route;
mod sandbox;
mod scout;
mod search;
mod singles;
mod wording;

pub use guide::{Guide, Insertion, TokenTraits};
pub(crate) use pilot::repair;
