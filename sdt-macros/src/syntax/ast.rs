//! The grammar as it was written.

use crate::rust::Holdings;
use crate::support::cfg::{Associativity, ModeIndex};
use crate::support::diagnostic::Location;
use crate::support::diagnostic::{CellHolder, CellWarning, Diagnostic, Diagnostics};
use crate::support::tokens::name_of;
use crate::support::words::literal;
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::GenericParam;

pub struct File {
    pub header: Header,
    pub settings: Settings,
    pub levels: Vec<Level>,
    pub tokens: Vec<TokenDeclaration>,
    pub contextual: Vec<Name>,
    /// The names of the modes after the main one.
    pub modes: Vec<Ident>,
    pub lines: Option<LinesDeclaration>,
    pub brackets: Vec<BracketPair>,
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
    pub evaluator: Evaluator,
    /// Whether there is an `evaluate` line.
    pub names_evaluator: bool,
    pub all_markers: bool,
    pub inspect: bool,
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

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Spelling {
    Word(String),
    /// `"a"` and `b"a"` are one token.
    Literal(Vec<u8>),
}

impl std::fmt::Display for Spelling {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Word(word) => formatter.write_str(word),
            Self::Literal(text) => formatter.write_str(&literal(text)),
        }
    }
}

pub struct Level {
    pub associativity: Associativity,
    pub names: Vec<Name>,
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
