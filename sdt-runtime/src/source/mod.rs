//! Where tokens come from: text or bytes through the built-in lexer, or the user's own lexer.

mod buffered;
mod dfa;
mod editable;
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

pub use buffered::Buffered;
pub use dfa::{Dfa, Lexicon, Pattern, extension};
pub use editable::Editable;
pub use external::{External, Spanned, TokenClasses};
pub use input::Input;
pub(crate) use input::Readable;
pub use lines::{BlockTokens, LineRules, Lines, LinesMachine};
pub use prefix::Prefix;
pub(crate) use stream::Objection;
pub use stream::Source;
pub use text::Reader;
pub use unended::Unended;
pub(crate) use words::rarely;
pub use words::{find_stop, skip_blanks, skip_ranges};
