//! Parses a regular expression, and words what is wrong with it.

use crate::support::diagnostic::{Diagnostic, Location};
use regex_syntax::ParserBuilder;
use regex_syntax::hir::{ErrorKind, Hir};

#[derive(Clone)]
pub struct Regex {
    pub source: String,
    /// Whether it was written `br"..."`.
    pub is_over_bytes: bool,
}

impl Regex {
    pub fn parse(&self, reads_bytes: bool, location: Location) -> Result<Hir, Diagnostic> {
        let mut parser = ParserBuilder::new().utf8(!reads_bytes).unicode(!self.is_over_bytes).build();
        parser.parse(&self.source).map_err(|error| self.invalid(location, &error))
    }

    fn invalid(&self, location: Location, error: &regex_syntax::Error) -> Diagnostic {
        let (problem, span, needs_unicode) = match error {
            regex_syntax::Error::Parse(error) => (error.kind().to_string(), Some(error.span()), false),
            regex_syntax::Error::Translate(error) => {
                (error.kind().to_string(), Some(error.span()), *error.kind() == ErrorKind::UnicodeNotAllowed)
            }
            other => (other.to_string(), None, false),
        };
        let mut diagnostic = Diagnostic::new(location, format!("invalid pattern: {problem}"));
        if let Some(span) = span {
            let part = self.source.get(span.start.offset..span.end.offset).filter(|part| !part.is_empty());
            let part = part.map(|part| format!("`{part}`, ")).unwrap_or_default();
            diagnostic = diagnostic.note(format!("at {part}character {} of the pattern", span.start.column));
        }
        diagnostic.help(if needs_unicode && self.is_over_bytes {
            "remove the `b`: a pattern without it matches characters in UTF-8"
        } else {
            "a raw string is a regular expression; put `\\` before a special character, or use a plain string"
        })
    }
}
