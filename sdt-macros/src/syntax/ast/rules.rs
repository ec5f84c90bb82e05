//! Nonterminals and their bodies.

use super::attributes::AttributeDeclaration;
use super::names::Name;
use crate::support::diagnostic::Location;
use proc_macro2::{Group, Ident, Span};

#[derive(Clone)]
pub struct NonterminalDeclaration {
    pub docs: Vec<Group>,
    /// From `#[name]`.
    pub title: Option<String>,
    pub public: bool,
    pub is_inline: bool,
    pub name: Ident,
    pub parameters: Vec<Ident>,
    pub attributes: Vec<AttributeDeclaration>,
    /// False if the list could be read only in part, or by guessing.
    pub has_sound_attributes: bool,
    pub alternatives: Vec<Alternative>,
    /// False if an alternative could not be read.
    pub is_sound: bool,
    pub allows_unused: bool,
    /// Whether `#[allow(deprecated)]` silences the warnings about its code.
    pub allows_warnings: bool,
}

#[derive(Clone)]
pub struct Alternative {
    pub location: Location,
    pub yields: Vec<YieldsAttribute>,
    /// From `#[node]`.
    pub node: Option<Ident>,
    pub parts: Vec<Part>,
    pub precedence: Option<Name>,
    pub ending: Option<Ending>,
}

#[derive(Clone)]
pub struct YieldsAttribute {
    pub span: Span,
    /// Empty for a plain `#[yields]`.
    pub tokens: Vec<Name>,
}

#[derive(Clone)]
pub enum Part {
    Element(Element),
    Action(Group),
}

#[derive(Clone)]
pub enum Element {
    Symbol {
        label: Option<Ident>,
        used: SymbolUse,
    },
    Group {
        label: Option<Ident>,
        alternatives: Vec<Vec<Element>>,
        span: Span,
    },
    Optional(Box<Element>),
    List(Box<List>),
    /// `X[n]`.
    Counted(Box<Element>, TestExpression),
    /// `if { }`. It is never inside another element.
    Condition(TestExpression),
}

/// The code of a condition or a count.
#[derive(Clone)]
pub struct TestExpression {
    pub code: Group,
    pub location: Location,
    /// Greater for a condition that is written later.
    pub order: usize,
}

/// How deeply the arguments of rules may nest, as they are written and in an instance.
pub const MAX_NESTING: usize = 12;

#[derive(Clone)]
pub struct SymbolUse {
    pub name: Name,
    pub arguments: Vec<SymbolUse>,
}

#[derive(Clone)]
pub struct List {
    pub element: Element,
    pub separator: Option<Element>,
    pub may_be_empty: bool,
}

#[derive(Clone)]
pub enum Ending {
    Where(Group),
    /// `=> { }`.
    Value(Group),
}
