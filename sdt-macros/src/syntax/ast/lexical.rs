//! The declarations for the lexer.

use super::attributes::AttributeDeclaration;
use super::names::Name;
use crate::support::cfg::ModeIndex;
use crate::support::diagnostic::Location;
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};

pub struct FragmentDeclaration {
    pub name: Ident,
    /// Empty if it could not be read.
    pub pattern: Vec<TokenTree>,
    pub allows_unused: bool,
}

pub struct LinesDeclaration {
    pub span: Span,
    pub newline: LineToken,
    /// `Indent` and `Dedent`.
    pub blocks: Option<[LineToken; 2]>,
    pub allows_unused: bool,
}

#[derive(Clone)]
pub struct LineToken {
    pub name: Name,
    pub title: Option<String>,
}

pub struct BracketPair {
    pub opener: Name,
    pub closer: Name,
}

/// A `token`, or without a name a `skip`.
pub struct TokenDeclaration {
    pub name: Option<Name>,
    /// From `#[name]`.
    pub title: Option<String>,
    pub mode: ModeIndex,
    pub attributes: Vec<AttributeDeclaration>,
    /// `None` if the declaration could not be read past its name.
    pub definition: Option<TokenDefinition>,
    pub allows_unused: bool,
}

pub struct TokenDefinition {
    /// The name of a `skip`, which only its own code sees.
    pub label: Option<Ident>,
    /// A string literal, or under `input` a Rust pattern.
    pub pattern: Vec<TokenTree>,
    pub location: Location,
    /// Where it says `joins`.
    pub joins: Option<Span>,
    pub extend: Option<Extension>,
    pub guard: Option<Group>,
    pub action: Option<Group>,
}

/// What follows `extend`.
#[derive(Clone)]
pub struct Extension {
    pub function: TokenStream,
    pub location: Location,
}
