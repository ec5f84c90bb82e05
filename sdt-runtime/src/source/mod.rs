//! Where tokens come from: text or bytes through the built-in lexer, or the user's own lexer.

mod broken;
mod budget;
mod buffered;
mod dfa;
mod external;
mod hooks;
mod input;
mod joints;
mod lines;
mod objections;
mod partial;
mod positions;
mod rewindable;
mod runs;
mod scanner;
mod shortcuts;
#[cfg(feature = "rowan")]
mod skips;
mod stream;
mod text;
mod words;
pub(crate) mod work;

pub(crate) use budget::ReadingBudget;
pub use buffered::Buffered;
pub use dfa::{Dfa, Lexicon, Pattern, extension};
pub use external::{External, Spanned, TokenClasses};
pub(crate) use input::Readable;
pub use input::{Input, before, lookahead};
pub(crate) use joints::{Edge, Joints};
pub use lines::{BlockTokens, LineRules, Lines, LinesMachine};
pub use partial::{Ending, Partial};
pub use rewindable::Rewindable;
pub(crate) use rewindable::explore;
#[cfg(feature = "rowan")]
pub use skips::{KeepsSkips, Skip};
pub(crate) use stream::Objection;
pub use stream::Source;
pub use text::Reader;
pub(crate) use words::rarely;
pub use words::{find_stop, skip_blanks, skip_long_blanks, skip_ranges};
