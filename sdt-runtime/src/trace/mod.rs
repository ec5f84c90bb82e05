//! Traces: a record of a real parse, and its table, graphs and page.

mod dot;
mod html;
#[doc(hidden)]
pub mod outline;
mod record;
#[doc(hidden)]
mod recorder;
mod table;

pub use record::Trace;
pub use recorder::{Inspect, Recorder};
