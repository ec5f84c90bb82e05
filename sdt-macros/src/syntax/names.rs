//! The names and the literals that stand for symbols.

use super::ast::{LiteralText, Name, Spelling};
use super::cursor::{Cursor, Parsed};
use crate::support::diagnostic::Diagnostic;
use crate::support::tokens::{Peek, QuotedValue, name_of, quoted_value};
use proc_macro2::TokenTree;

impl Cursor<'_> {
    /// A name or a literal.
    pub fn name(&mut self, what: &str) -> Parsed<Name> {
        let (span, is_bytes) = (self.span(), self.token(0).and_then(quoted_value).is_some_and(|value| value.is_bytes));
        let ignores_case = self.dialect.ignores_case;
        let literal = |bytes| Spelling::Literal(LiteralText { bytes, ignores_case });
        let spelling = match self.token(0).map(|token| (token, quoted_value(token))) {
            Some((TokenTree::Ident(ident), _)) => Spelling::Word(name_of(ident)),
            Some((token, Some(QuotedValue { is_raw: true, .. }))) => {
                return Err(Diagnostic::new(span, "a raw string is a pattern, and a pattern needs a name")
                    .help(format!("declare it with `token Name = {token};`, and write `Name` here")));
            }
            Some((_, Some(QuotedValue { bytes, .. }))) => literal(bytes),
            Some((token @ TokenTree::Literal(_), _)) => {
                let character = syn::parse2::<syn::LitChar>(token.clone().into());
                let (prefix, bytes) = match (character, syn::parse2::<syn::LitByte>(token.clone().into())) {
                    (Ok(character), _) => ("", String::from(character.value()).into_bytes()),
                    (_, Ok(byte)) => ("b", vec![byte.value()]),
                    _ => return Err(self.expected(what)),
                };
                let (spelling, error) = (literal(bytes), "a literal token takes double quotes");
                self.diagnostics.error(Diagnostic::new(span, error).help(format!("write `{prefix}{spelling}`")));
                spelling
            }
            _ => return Err(self.expected(what)),
        };
        self.advance(1);
        Ok(Name { spelling, span, is_bytes })
    }

    pub fn names(&mut self) -> Parsed<Vec<Name>> {
        let mut names = vec![self.name("a token")?];
        while !self.is_at_declaration_end() {
            names.push(self.name("a token or `;`")?);
        }
        Ok(names)
    }
}
