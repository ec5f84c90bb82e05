//! Takes the markers that make conflicts out of the table, and works out when their code can run.
//!
//! The runtime's `evaluators/deferred` shows how the result is used.

mod choice;
mod debts;
mod lateness;
mod stand_ins;

pub use choice::{Deferred, Gap, Postponement, postpone};
pub use debts::{Debts, MAX_WITNESSES, Verdict, debts};
pub use lateness::{Lateness, lateness};
pub use stand_ins::{Move, StandIn, stand_ins};
