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
        let (problem, span, kind) = match error {
            regex_syntax::Error::Parse(error) => (error.kind().to_string(), Some(error.span()), None),
            regex_syntax::Error::Translate(error) => (error.kind().to_string(), Some(error.span()), Some(error.kind())),
            other => (other.to_string(), None, None),
        };
        let mut diagnostic = Diagnostic::new(location, format!("invalid pattern: {problem}"));
        if let Some(span) = span {
            let part = self.source.get(span.start.offset..span.end.offset).filter(|part| !part.is_empty());
            let part = part.map(|part| format!("`{part}`, ")).unwrap_or_default();
            diagnostic = diagnostic.note(format!("at {part}character {} of the pattern", span.start.column));
        }
        diagnostic.help(match kind {
            Some(ErrorKind::UnicodeNotAllowed) if self.is_over_bytes => {
                "remove the `b`: a pattern without it matches characters in UTF-8"
            }
            Some(ErrorKind::UnicodeNotAllowed | ErrorKind::InvalidUtf8) => {
                "under `(?-u)` this could match a part of a character; keep that flag to ASCII, as in `(?i-u:word).`"
            }
            _ => "a raw string is a regular expression; put `\\` before a special character, or use a plain string",
        })
    }
}
