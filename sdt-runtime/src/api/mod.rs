//! The public types, but for `Trace`, which is with the traces, and the places that they hold.

pub mod class;
pub mod error;
pub mod fix;
pub mod locate;
#[doc(hidden)]
pub mod position;
#[cfg(feature = "snippet")]
mod snippet;
#[doc(hidden)]
pub mod span;
