//! Writes `inline` symbols out, in the grammar that the parser sees.
//!
//! The machine never learns of that. It reduces an inline symbol as any other, so values and the order of
//! actions cannot change. For the parser, that reduction is a marker where the symbol ends:
//!
//! ```text
//! written     E -> E Op E         Op -> "+" | "*"
//! parsed      E -> E "+" M1 E     E -> E "*" M2 E       M1 reduces Op -> "+" on the machine
//! ```
//!
//! Such a marker can be deferred like any other. `tree` and `graph` parse without markers, and put the nodes
//! back afterwards.
//!
//! The tests get their own symbols here too, since what they read lies elsewhere once a body is written out.

mod conditions;
mod limits;
mod model;
mod writing;

pub use limits::check;
pub use model::{Extent, InlineEnd, Inlined, Meaning, ParsedTest, Ranking, WrittenSite};
pub use writing::{Endings, write_out};
