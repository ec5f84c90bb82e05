//! Terminals, nonterminals and their attributes.

use super::code::Code;
use super::indices::AttributeIndex;
use super::types::TypeIndex;
use crate::support::cfg::{Precedence, TestKind};
use proc_macro2::{Group, Ident, Span, TokenStream};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AttributeKind {
    Inherited,
    Synthesized,
    Span,
    Text,
    /// What a condition or a count gives. Only the parser sees it.
    Answer,
}

impl AttributeKind {
    /// Whether it is `span` or `text`.
    pub fn is_built_in(self) -> bool {
        matches!(self, Self::Span | Self::Text)
    }
}

#[derive(Clone)]
pub struct Attribute {
    pub name: String,
    pub kind: AttributeKind,
    pub auto: bool,
    /// Whether it comes from a declaration for the whole grammar, and so is dropped where nothing reads it.
    pub is_global: bool,
    pub ty: TypeIndex,
    /// The type with the spans of this very declaration.
    pub written_type: TokenStream,
}

pub struct Terminal {
    /// As messages show it: a literal has its quotes.
    pub name: String,
    pub span: Span,
    pub attributes: Vec<AttributeIndex>,
    pub precedence: Option<Precedence>,
    /// Its action. Under `input` it also takes attributes from the pattern's bindings.
    pub code: Code,
}

pub struct Nonterminal {
    pub name: String,
    pub span: Span,
    pub attributes: Vec<AttributeIndex>,
    pub kind: NonterminalKind,
    pub is_inline: bool,
}

pub enum NonterminalKind {
    Private,
    Entry {
        name: Ident,
        docs: Vec<Group>,
        /// Its inherited attributes, with those that have been dropped.
        arguments: Vec<AttributeIndex>,
    },
    /// One of a rule with parameters.
    Instance {
        /// The names of the inherited attributes that it passes on to its arguments.
        passed_on: Vec<String>,
        /// The attributes whose type is just a parameter, each with that.
        typed_as: BTreeMap<String, String>,
    },
    /// It stands for a repetition, an option or a group, and is named as that is written.
    Helper(HelperKind),
    /// An empty symbol that stands for all tests of one kind. `inlining` tells them apart.
    Test(TestKind),
}

pub enum HelperKind {
    /// `X+` or `X ++ ","`, with its parts and its form with `*` as messages show them.
    List {
        element: String,
        separator: Option<String>,
        possibly_empty: String,
    },
    CountedList,
    /// An option that is not written out, since its body has too many.
    ExcessOption,
    Group,
}
