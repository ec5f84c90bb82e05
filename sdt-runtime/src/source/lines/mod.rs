//! `lines`: makes tokens of the line breaks and the indentation that lie between other tokens.

mod brackets;
mod editing;
mod indentation;
mod joining;
mod place;
mod reading;
mod returns;
mod source;

pub use place::{BlockTokens, LineRules, LinesMachine};
pub use source::Lines;
