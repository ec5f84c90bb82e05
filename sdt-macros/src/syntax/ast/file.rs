//! The whole grammar, its header and its settings.

use super::attributes::AttributeDeclaration;
use super::lexical::{BracketPair, FragmentDeclaration, LinesDeclaration, TokenDeclaration};
use super::names::Name;
use super::rules::NonterminalDeclaration;
use crate::rust::Holdings;
use crate::support::cfg::Associativity;
use crate::support::diagnostic::{CellHolder, CellWarning, Diagnostic, Diagnostics};
use crate::support::tokens::name_of;
use proc_macro2::{Group, Ident, Span, TokenStream};
use quote::quote;
use syn::GenericParam;

pub struct File {
    pub header: Header,
    pub settings: Settings,
    pub levels: Vec<Level>,
    pub tokens: Vec<TokenDeclaration>,
    pub fragments: Vec<FragmentDeclaration>,
    pub contextual: Vec<Name>,
    /// The names of the modes after the main one.
    pub modes: Vec<Ident>,
    pub lines: Option<LinesDeclaration>,
    pub brackets: Vec<BracketPair>,
    pub ends_after: Vec<Name>,
    pub joins_before: Vec<Name>,
    pub nonterminals: Vec<NonterminalDeclaration>,
    /// The `auto inh` declarations that stand on their own, for every nonterminal.
    pub global_attributes: Vec<AttributeDeclaration>,
    /// False if something that might have declared or used a name could not be read.
    pub is_sound: bool,
}

impl File {
    /// Whether a symbol, or a parameter of a rule, has this name.
    pub fn declares(&self, word: &str) -> bool {
        let of_lines = self.lines.iter().flat_map(|lines| lines.blocks.iter().flatten().chain([&lines.newline]));
        let mut tokens = self.tokens.iter().filter_map(|token| token.name.as_ref()).chain(of_lines.map(|it| &it.name));
        let mut names = self.nonterminals.iter().flat_map(|rule| rule.parameters.iter().chain([&rule.name]));
        tokens.any(|name| name.spelling.to_string() == word) || names.any(|name| name_of(name) == word)
    }
}

#[derive(Clone)]
pub struct Header {
    /// The bracket groups of its `#[...]` attributes.
    pub attributes: Vec<Group>,
    pub allows_unused: bool,
    pub visibility: TokenStream,
    pub name: Ident,
    pub generics: syn::Generics,
    pub parameters: Vec<Parameter>,
    /// False if the generics or the parameters could not be read.
    pub is_sound: bool,
}

impl Header {
    /// `'input` and the names of the generics, each followed by a comma.
    pub fn generic_arguments(&self) -> TokenStream {
        let mut arguments = quote!('input,);
        for generic in &self.generics.params {
            match generic {
                GenericParam::Lifetime(generic) if generic.lifetime.ident == "input" => {}
                GenericParam::Lifetime(syn::LifetimeParam { lifetime, .. }) => arguments.extend(quote!(#lifetime,)),
                GenericParam::Type(syn::TypeParam { ident, .. })
                | GenericParam::Const(syn::ConstParam { ident, .. }) => {
                    arguments.extend(quote!(#ident,));
                }
            }
        }
        arguments
    }
}

#[derive(Clone)]
pub struct Parameter {
    pub mutable: bool,
    pub name: Ident,
    pub ty: syn::Type,
}

impl Parameter {
    /// Whether its declaration shows that code can change it.
    pub fn can_change(&self) -> bool {
        let holdings = Holdings::of(&self.ty);
        self.mutable || holdings.mutable_reference || holdings.has_interior_mutability()
    }

    /// Reports `error`, which is due if code can change it. Where the declaration does not show that, rustc may warn.
    /// Says whether it is an error.
    pub fn report_if_changing(&self, error: Diagnostic, diagnostics: &mut Diagnostics) -> bool {
        match self.can_change() {
            true => diagnostics.error(error),
            false => diagnostics.cell_warnings.push(CellWarning::new(CellHolder::Parameter(self.name.clone()), &error)),
        }
        self.can_change()
    }
}

#[derive(Clone, Default)]
pub struct Settings {
    pub error_type: Option<syn::Type>,
    /// That of the tokens of the user's own lexer.
    pub input_type: Option<syn::Type>,
    /// Whether it says `input [u8];`.
    pub reads_bytes: bool,
    /// Where it says `ignore_case;`.
    pub ignore_case: Option<Span>,
    pub evaluator: Evaluator,
    /// Whether there is an `evaluate` line.
    pub names_evaluator: bool,
    pub all_markers: bool,
    pub inspect: bool,
    /// The name of the enum that `syntax_tree` declares.
    pub syntax_tree: Option<Ident>,
}

impl Settings {
    /// What the built-in lexer reads.
    pub fn text_type(&self) -> TokenStream {
        if self.reads_bytes { quote!([u8]) } else { quote!(str) }
    }

    /// Whether code whose marker would conflict waits, instead of being an error.
    pub fn defers(&self) -> bool {
        !self.names_evaluator && !self.all_markers
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Evaluator {
    #[default]
    Lr,
    Ll,
    Tree,
    Graph,
}

pub struct Level {
    pub associativity: Associativity,
    pub names: Vec<Name>,
    pub allows_unused: bool,
}
