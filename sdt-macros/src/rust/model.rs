//! What is known of a statement once it has been read.

use super::handling::Handling;
use super::identifier::Identifier;
use proc_macro2::{Ident, TokenStream, TokenTree};

pub struct ParsedStatement {
    /// With its `;`, if it has one.
    pub tokens: Vec<TokenTree>,
    pub kind: StatementKind,
    /// One for each identifier and keyword of `tokens`, in their order, inside groups too.
    pub words: Vec<Word>,
    /// The free variables that its format strings name.
    pub captures: Vec<Identifier>,
    /// The names of the macros that it calls.
    pub macros: Vec<String>,
}

#[derive(Clone)]
pub enum StatementKind {
    Let(Let),
    Item(ItemFacts),
    /// `macro_rules! name`. Its body can name variables, which no other item can.
    MacroDefinition(String),
    /// `#![...]`.
    InnerAttribute,
    /// An expression, a macro call, or something half-typed.
    Other,
}

#[derive(Clone, Default)]
pub struct Let {
    pub bindings: Vec<Binding>,
    /// The predicate of its `#[cfg]`s.
    pub condition: Option<TokenStream>,
    pub initializer: Initializer,
}

/// What a `let` holds, where its syntax tells.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Initializer {
    Closure,
    /// `&mut x`, `x.iter_mut()` and their like.
    MutableBorrow,
    /// Something made from `x.text`, under the name `x`.
    OwnText,
    /// `let x;`
    Absent,
    #[default]
    Other,
}

#[derive(Clone)]
pub struct Binding {
    pub name: Ident,
    pub is_mutable: bool,
    /// Its part of the type that the pattern is declared with.
    pub ty: Option<syn::Type>,
}

#[derive(Clone)]
pub struct ItemFacts {
    /// The names that it declares, or `None` for a glob import or a macro call.
    pub names: Option<Vec<String>>,
    /// Whether two copies of it would be the same thing, as those of a type or a `static` are not.
    pub can_be_repeated: bool,
}

#[derive(Clone, Default)]
pub enum Word {
    /// A keyword, a field, a type, or the name in a pattern.
    #[default]
    Other,
    /// Anything inside an item, which sees no variables.
    InItem,
    /// A variable, or the `X` of `X.a`.
    Value(NameUse),
}

/// A name in an expression.
#[derive(Clone)]
pub struct NameUse {
    /// What is done with it.
    pub whole: Handling,
    /// What is done with `name.field`, if a field follows.
    pub field: Option<Handling>,
    pub position: NamePosition,
    /// What binds it inside its own statement.
    pub binder: Option<Binder>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum NamePosition {
    Operand,
    Callee,
    /// The `x` of `Point { x }`.
    Shorthand,
}

#[derive(Clone)]
pub struct Binder {
    /// Whether it is a `for` or a closure, which binds an element of its source and not the whole.
    pub takes_elements: bool,
    /// The fields of its own name that its source uses: `node` in `for x in x.node`.
    pub own_fields: Vec<String>,
    /// Whether its source only applies methods and operators to them, and so builds nothing around them.
    pub is_direct: bool,
}
