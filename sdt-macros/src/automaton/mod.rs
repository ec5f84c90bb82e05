//! The LR(1) table. Nothing here knows of Rust or of attributes.
//!
//! The table makes every move that the canonical LR(1) table makes after precedence, at about the
//! size of LALR(1). It starts from LALR(1) and splits states only by those lookaheads that can
//! decide a contested cell; [`split`] says why that is enough.

mod build;
mod completion;
mod conditions;
mod contents;
mod counterexample;
mod items;
mod lookahead;
mod loss;
mod recognizer;
mod recovery;
mod resolution;
mod split;
mod states;
#[cfg(test)]
mod tests;
mod usage;
mod verdicts;
mod ways;

pub use build::{Automaton, Conflict, Row, Test, build};
pub use counterexample::{ConflictingMove, Counterexample, Derivation};
pub use items::{Item, ItemIndex};
pub use loss::Loss;
pub use recognizer::{Answers, Recognizer};
pub use resolution::{Action, Resolution, TestIndex, resolve};
pub use states::StateIndex;
pub use verdicts::{ChangedCell, ContestedCells};
pub use ways::{Stack, Ways};
