//! One pass in which some code waits, because its marker would have made a conflict.
//!
//! The parser's table lacks those markers. They belong in the *gaps* between the entries of its stack,
//! and a gap is *settled* once the entries above it tell which markers it holds. Moves are queued while
//! any gap is unsettled, and are then replayed with the markers put in. So the machine sees the moves of
//! the marked grammar, exactly as under `tree`. Take `S -> M1 E ";" | M2 E "!"` on `1 ;`:
//!
//! ```text
//! move                stack     the first gap holds    the machine does
//! shift 1             1         M1 or M2
//! reduce E -> 1       E         M1 or M2
//! shift ";"           E ";"     M1                     M1, shift 1, reduce E -> 1, shift ";"
//! reduce S -> E ";"   S                                reduce S -> M1 E ";"
//! ```

mod commitments;
mod marked_stack;
mod plan;
mod queue;
mod replay;
mod sink;

pub use plan::{Deferral, DeferringMachine, Gap, Move, Substitute};
pub use sink::{run_deferred, run_inlined};
