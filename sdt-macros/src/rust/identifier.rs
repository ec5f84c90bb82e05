//! Names of variables, compared as rustc compares them.

use crate::support::tokens::name_of;
use proc_macro2::{Ident, Span};

/// The name of a variable where it is written, which may be inside a format string.
#[derive(Clone)]
pub struct Identifier {
    pub text: String,
    pub span: Span,
}

impl From<&Ident> for Identifier {
    fn from(ident: &Ident) -> Self {
        Self { text: name_of(ident), span: ident.span() }
    }
}

impl Identifier {
    /// Only for a name that a `let` or a parameter has, and so is known to be an identifier.
    pub fn ident(&self) -> Ident {
        Ident::new_raw(&self.text, self.span)
    }

    /// Whether a binding of one is seen by the other. An `n` in the body of a `macro_rules!` and an
    /// `n` from its caller are two variables.
    ///
    /// In doubt the two count as the same. Each keeps its own span in the expansion, so rustc has
    /// the last word, and a wrong guess can cause an error but not a wrong value.
    pub fn is_same(&self, other: &Self) -> bool {
        if self.text != other.text {
            return false;
        }
        let contexts_differ = self.context().zip(other.context()).is_some_and(|(one, other)| one != other);
        !(contexts_differ && self.is_in_the_source() && other.is_in_the_source())
    }

    /// Whether the two are one token. Spans have no equality of their own.
    pub fn is_at(&self, other: &Self) -> bool {
        format!("{:?}", self.span) == format!("{:?}", other.span)
    }

    /// The number of the syntax context. Stable Rust shows it only in `Debug`: `#3 bytes(10..11)`.
    pub fn context(&self) -> Option<u32> {
        format!("{:?}", self.span).strip_prefix('#')?.split(' ').next()?.parse().ok()
    }

    /// A name that a procedural macro made up has a context of its own too, but no hygiene.
    fn is_in_the_source(&self) -> bool {
        self.span
            .source_text()
            .is_some_and(|source| source.trim_start_matches("r#") == self.text || source.ends_with(['"', '#']))
    }
}
