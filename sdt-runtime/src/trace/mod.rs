//! Traces: a record of a real parse, and its table, graphs and page.
//!
//! The functions are `inline` so that they are compiled only in a crate that traces.

mod dot;
mod html;
#[doc(hidden)]
pub mod outline;
mod record;
#[doc(hidden)]
mod recorder;
mod sources;
mod table;

pub use record::Trace;
pub use recorder::{Inspect, Recorder};
