//! Takes the markers that make conflicts out of the table, and works out when their code can run.
//!
//! The runtime's `sinks/deferred` shows how the result is used.

mod choice;
mod gap_states;
mod lateness;
mod substitutes;
mod waiting;

pub use choice::{Deferred, Gap, Postponement, postpone};
pub use gap_states::{GapAction, GapStates, MAX_LOOKAHEAD, gap_states};
pub use lateness::{Lateness, lateness};
pub use substitutes::{Move, Substitute, substitutes};
pub use waiting::Waiting;
