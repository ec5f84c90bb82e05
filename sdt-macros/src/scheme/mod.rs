//! Classifies the definition, places its rules, and decides who owns each value.
//!
//! The result is a translation scheme. Each run of statements becomes a *step*, and each step one
//! function. A copy rule is in no step: its target is another name for its source, and the
//! layout decides whether that takes any code.

mod circularity;
mod classification;
mod company;
mod hiding;
mod lets;
mod model;
mod order;
mod schedule;
mod sharing;
mod steps;
mod subject;

pub use lets::may_borrow;
pub use model::*;
pub use schedule::{Obstacle, schedule};
pub use subject::Subject;
