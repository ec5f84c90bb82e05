//! Under `evaluate ll`: the marked grammar as the program of a predictive parser.
//!
//! `A -> A Y {g} | X {f}` becomes `A -> X {f} R` with `R -> Y {g} R | empty`, and `R` is a loop.
//! The actions stay as they are: the attributes of `A` on top of the value stack are the
//! accumulator that the textbook passes down `R`.

mod compile;
mod lookahead;
mod model;

pub use compile::compile;
pub use lookahead::successors;
pub use model::*;
