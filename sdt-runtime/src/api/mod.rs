//! The public types, but for `Trace`, which is with the traces.

pub mod class;
pub mod error;
pub mod fix;
pub mod locate;
#[cfg(feature = "snippet")]
mod snippet;
