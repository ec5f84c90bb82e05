//! The attributes of a token or a nonterminal.

use proc_macro2::Ident;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Inherited,
    Synthesized,
}

#[derive(Clone)]
pub struct AttributeDeclaration {
    pub auto: bool,
    pub direction: Direction,
    pub name: Ident,
    pub ty: syn::Type,
}
