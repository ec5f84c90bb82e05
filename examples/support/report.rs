//! Shows all that is wrong with a file: its syntax errors, and the mistakes that actions have reported.

use sdt_runtime::{Error, Locate};
use std::fmt;
use std::ops::Range;

/// A file with more is hardly in this language at all.
const MAX_SHOWN: usize = 200;

/// One that is no syntax error.
#[derive(Debug)]
pub struct Mistake {
    pub span: Range<usize>,
    pub message: String,
    pub help: String,
}

impl Mistake {
    pub fn new(span: Range<usize>, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { span, message: message.into(), help: help.into() }
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl Locate for Mistake {
    fn span(&self) -> Option<Range<usize>> {
        Some(self.span.clone())
    }
}

/// Fails with all of them. `snippet` renders one.
pub fn report(
    name: &str,
    errors: &[Error<Mistake>],
    snippet: impl Fn(&Error<Mistake>) -> String,
) -> Result<(), String> {
    let count = errors.len();
    let show = |error: &Error<Mistake>| {
        // `file:line:column: message` for tools, then the source lines for people.
        let snippet = snippet(error);
        let lines: Vec<&str> = snippet.lines().skip(2).collect();
        let margin = lines.first().and_then(|line| line.find('|')).unwrap_or(0);
        let help = error.action_error().map(|mistake| format!("\n{:margin$}= help: {}", "", mistake.help));
        format!("{name}:{error}\n{}{}", lines.join("\n"), help.unwrap_or_default())
    };
    let mut shown: Vec<String> = errors.iter().take(MAX_SHOWN).map(show).collect();
    shown.extend((count > MAX_SHOWN).then(|| format!("{name}: and {} more mistakes", count - MAX_SHOWN)));
    if shown.is_empty() { Ok(()) } else { Err(shown.join("\n\n")) }
}
