//! Reads the string that stands for a token, a skip or a fragment.

use crate::grammar::symbols::declare::Resolver;
use crate::grammar::{Matcher, Regex};
use crate::support::diagnostic::{Diagnostic, Location};
use crate::support::tokens::{Peek, QuotedValue, name_of, quoted_value};
use proc_macro2::{Ident, Span, TokenTree};

impl Resolver<'_> {
    pub(super) fn text_matcher(&mut self, pattern: &[TokenTree], location: Location) -> Result<Matcher, Diagnostic> {
        let value = quoted_value(&pattern[0]).filter(|_| pattern.len() == 1);
        self.check_bytes(value.as_ref().is_some_and(|value| value.is_bytes), location.first);
        match value {
            Some(QuotedValue { bytes, is_raw: true, is_bytes }) => {
                let is_over_bytes = is_bytes && self.grammar.settings.reads_bytes;
                Ok(Matcher::Regex(Regex { source: String::from_utf8_lossy(&bytes).into(), is_over_bytes }))
            }
            Some(QuotedValue { bytes, .. }) => Ok(Matcher::Literal(bytes)),
            None => {
                let error = Diagnostic::new(
                    location,
                    "expected one string: a literal, or a raw string for a regular expression",
                );
                let is_rust = pattern.iter().all(|token| quoted_value(token).is_none()) || pattern.len() == 1;
                let is_fragment = |word: &Ident| self.fragments.named(&name_of(word)).is_some();
                let is_known = |word: &Ident| is_fragment(word) || self.lookup(&name_of(word)).is_some();
                Err(error.help(match is_rust && !pattern.ident(0).is_some_and(is_known) {
                    true => "to match the tokens of your own lexer, declare their type with `input Token;`",
                    false => "to build a pattern from parts, declare each as `fragment Digits = r\"[0-9]+\";`, and write them in \
                              one raw string: `r\"{Digits}\\.{Digits}\"`",
                }))
            }
        }
    }

    /// Reports the first byte string of a grammar that does not read bytes.
    pub fn check_bytes(&mut self, is_bytes: bool, span: Span) {
        let message = "a byte string matches bytes, and this grammar does not read those";
        let is_stray = is_bytes && !self.grammar.settings.reads_bytes;
        if is_stray && self.diagnostics.errors.iter().all(|error| error.message != message) {
            self.diagnostics.error(Diagnostic::new(span, message).help("declare `input [u8];`, or remove the `b`"));
        }
    }
}
