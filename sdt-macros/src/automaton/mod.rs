//! The LR(1) table. Nothing here knows of Rust or of attributes.
//!
//! The table makes every move that the canonical LR(1) table makes after precedence, at about the
//! size of LALR(1). It starts from LALR(1) and splits states only by those lookaheads that can
//! decide a contested cell; [`split`] says why that is enough.

mod build;
mod contents;
mod items;
mod lookahead;
mod recovery;
mod resolution;
mod split;
mod states;
#[cfg(test)]
mod tests;
mod usage;
mod witness;

pub use build::{Automaton, Conflict, Row, build};
pub use items::{Item, ItemIndex};
pub use resolution::{Action, Verdict, resolve};
pub use states::StateIndex;
pub use witness::{Derivation, Move, Witness, Witnesses};
