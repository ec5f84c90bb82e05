//! `repair`: going on after a syntax error, with tokens inserted and deleted.
//!
//! The method extends Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR Parsers" (2020). Repair
//! sequences are tried on states alone, so the actions see an ordinary parse of the edited tokens. Take `[ 1 , ] + 2`:
//!
//! ```text
//! parse_ahead   finds that "]" will not fit, while the parser is still before the "["
//! search        finds the edits after which three tokens fit:    insert "nil", insert Name, delete ","
//! ranking       runs each of those on; none gets further than the others
//! penalty       settles the tie:                                 delete ","
//! steering      shifts "[" and 1, drops ",", and goes on
//! ```
//!
//! The fewest changes are not always right. `survey` finds where the indentation asks for a closer, and `suspects` tries
//! those places first. `closing` and `cut_lines` have longer fixes, which win if the errors after them go away.
//!
//! If the search finds nothing, `fallback` skips tokens and closes what is open. `weights` has every number that
//! decides or limits something.

mod budget;
mod cactus;
mod closing;
mod configurations;
mod continuation;
mod cut_lines;
mod edit;
mod fallback;
mod furthest_error;
mod guards;
mod guide;
mod indentation;
mod line_breaks;
mod listener;
mod moves;
mod parse_ahead;
mod penalty;
mod ranking;
mod search;
mod sequence;
mod singles;
mod spelling;
mod steering;
mod survey;
mod suspects;
mod until_failure;
mod weights;
mod wording;

pub use guide::{Guide, Insertion, RepairMachine, TokenTraits};
#[cfg(feature = "rowan")]
pub(crate) use listener::Listener;
pub(crate) use steering::repair;
