//! Classifies the definition, places its rules, and decides who owns each value.
//!
//! The result is a translation scheme. Each run of statements becomes a *step*, and each step one
//! function. A copy rule is in no step: its target is another name for its source, and the
//! layout decides whether that takes any code.

mod changes;
mod circularity;
mod classification;
mod copies;
mod hiding;
mod model;
mod ownership;
mod placement;
mod recovery;
mod schedule;
mod sequences;
mod steps;
mod surprises;
mod timing;
mod twins;

pub use model::*;
pub use schedule::schedule;
