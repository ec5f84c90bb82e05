//! How symbols are spelled.

use crate::support::tokens::name_of;
use crate::support::words::literal;
use proc_macro2::{Ident, Span};
use std::hash::{Hash, Hasher};

/// A name or a literal, as a body or a declaration spells a symbol.
#[derive(Clone)]
pub struct Name {
    pub spelling: Spelling,
    pub span: Span,
    /// Whether it was written `b"..."`.
    pub is_bytes: bool,
}

impl From<&Ident> for Name {
    fn from(word: &Ident) -> Self {
        Self { spelling: Spelling::Word(name_of(word)), span: word.span(), is_bytes: false }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Spelling {
    Word(String),
    Literal(LiteralText),
}

/// `"a"` and `b"a"` are one token. Under `ignore_case`, so is `"A"`.
#[derive(Clone, Debug, Eq)]
pub struct LiteralText {
    pub bytes: Vec<u8>,
    pub ignores_case: bool,
}

impl PartialEq for LiteralText {
    fn eq(&self, other: &Self) -> bool {
        self.bytes == other.bytes || (self.ignores_case && self.bytes.eq_ignore_ascii_case(&other.bytes))
    }
}

impl Hash for LiteralText {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.bytes.to_ascii_lowercase().hash(state);
    }
}

impl std::fmt::Display for Spelling {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Word(word) => formatter.write_str(word),
            Self::Literal(text) => formatter.write_str(&literal(&text.bytes)),
        }
    }
}
