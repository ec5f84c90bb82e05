//! The text of `explain()`, and the lines of it that a trace shows.

mod left_recursion;
mod listing;
mod report;

pub use listing::Listing;
pub use report::explain;
