//! Where tokens come from: text or bytes through the built-in lexer, or the user's own lexer.

mod dfa;
mod external;
mod input;
mod lines;
mod positions;
mod prefix;
mod scanner;
mod stream;
mod text;
mod unended;
mod words;
pub(crate) mod work;

pub use dfa::{Dfa, Lexicon, Pattern, extension};
pub use external::{External, Spanned, TokenClasses};
pub use input::Input;
pub(crate) use input::Readable;
pub use lines::{BlockTokens, LineRules, Lines, LinesMachine};
pub use prefix::Prefix;
pub(crate) use stream::Objection;
pub use stream::Source;
pub use text::Reader;
pub use unended::Unended;
pub use words::{find_stop, skip_blanks, skip_ranges};
