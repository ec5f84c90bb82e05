//! The types of attributes. A macro cannot see what a type is, so two are the same if they are
//! spelled the same; where they are not, the generated code lets rustc decide.

use crate::rust::{Effect, Holdings, ungrouped};
use crate::support::index::{IndexVec, define_index};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use std::collections::HashMap;

define_index! { TypeIndex; }

#[derive(Clone)]
pub struct Type {
    pub tokens: TokenStream,
    /// Known to be `Copy` from its spelling, so it is never moved out of the stack or lent.
    pub plain: bool,
    /// Known from its spelling not to be `Copy`.
    pub moves: bool,
    pub is_mutable_reference: bool,
    pub holdings: Holdings,
    pub purpose: Purpose,
}

/// What has a type. A `let` that waits on the stack has one of its own, and so a column of its own.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Attribute,
    /// A `let` whose type the stack can spell.
    Let,
    /// A `let` whose type rustc infers.
    Inferred,
}

impl Type {
    fn new(tokens: TokenStream, plain: bool, purpose: Purpose) -> Self {
        Self { tokens, plain, moves: false, is_mutable_reference: false, holdings: Holdings::default(), purpose }
    }

    /// Whether it is known to hold nothing but a number or text.
    pub fn is_inert(&self) -> bool {
        let is_text = || ["&'inputstr", "&'input[u8]"].contains(&spelling(&self.tokens).as_str());
        self.plain && (!self.is_shared_reference() || is_text())
    }

    pub fn is_shared_reference(&self) -> bool {
        self.plain && spelling(&self.tokens).starts_with('&')
    }

    /// The least effect that is taken for a change. Only the standard library's methods are expected to do what
    /// their names say.
    pub fn least_change(&self) -> Effect {
        match (self.moves, self.is_shared_reference()) {
            (true, _) => Effect::Possible,
            (false, true) => Effect::Unlikely,
            (false, false) => Effect::Standard,
        }
    }
}

pub struct Types {
    types: IndexVec<TypeIndex, Type>,
    by_spelling: HashMap<String, TypeIndex>,
    of_lets: HashMap<TypeIndex, TypeIndex>,
}

const PRIMITIVES: [&str; 17] = [
    "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128",
    "usize", "()",
];

const COLLECTIONS: [&str; 8] = ["BTreeMap", "BTreeSet", "Box", "HashMap", "HashSet", "String", "Vec", "VecDeque"];

impl Types {
    /// How the stack holds a span.
    pub const SPAN: TypeIndex = TypeIndex(0);
    pub const TEXT: TypeIndex = TypeIndex(1);
    /// How an `Option` or a `Vec` holds a span.
    const RANGE: TypeIndex = TypeIndex(2);

    /// `text` is `str` or `[u8]`.
    pub fn new(text: &TokenStream) -> Self {
        let mut types = Self { types: IndexVec::new(), by_spelling: HashMap::new(), of_lets: HashMap::new() };
        types.add(quote!(__sdt::Span), true);
        types.intern(&syn::parse_quote!(&'input #text));
        types.add(quote!(__sdt::Range<usize>), false);
        types
    }

    fn add(&mut self, tokens: TokenStream, plain: bool) -> TypeIndex {
        *self
            .by_spelling
            .entry(spelling(&tokens))
            .or_insert_with(|| self.types.push(Type::new(tokens, plain, Purpose::Attribute)))
    }

    pub fn intern(&mut self, ty: &syn::Type) -> TypeIndex {
        let tokens = ty.to_token_stream();
        let plain = matches!(ungrouped(ty), syn::Type::Reference(reference) if reference.mutability.is_none())
            || PRIMITIVES.contains(&tokens.to_string().as_str());
        let index = self.add(tokens, plain);
        self.describe(index, ty);
        index
    }

    /// Notes what the spelling of a type tells.
    fn describe(&mut self, index: TypeIndex, ty: &syn::Type) {
        self.types[index].holdings = Holdings::of(ty);
        self.types[index].is_mutable_reference =
            matches!(ungrouped(ty), syn::Type::Reference(reference) if reference.mutability.is_some());
        if let syn::Type::Path(syn::TypePath { path, .. }) = ungrouped(ty) {
            self.types[index].moves =
                path.segments.last().is_some_and(|last| COLLECTIONS.iter().any(|name| last.ident == name));
        }
    }

    /// Nothing in `Env` shows that it leaves out a lifetime, except an `Env<'input>` elsewhere.
    pub fn intern_elided(&mut self, ty: &syn::Type) -> TypeIndex {
        self.by_spelling.get(&spelling(&quote!(#ty<'input>))).copied().unwrap_or_else(|| self.intern(ty))
    }

    /// A new type for rustc to infer, with what the `written` one tells.
    pub fn add_inferred(&mut self, written: Option<&syn::Type>) -> TypeIndex {
        let name = Self::inferred_name(self.types.next_index());
        let index = self.types.push(Type::new(quote!(#name), false, Purpose::Inferred));
        written.into_iter().for_each(|written| self.describe(index, written));
        index
    }

    pub fn inferred_name(ty: TypeIndex) -> Ident {
        format_ident!("__SdtLet{}", ty.0)
    }

    /// `ty` as the `let`s have it. A plain value has no destructor, so it can lie among the attributes.
    pub fn of_let(&mut self, ty: TypeIndex) -> TypeIndex {
        if self[ty].plain || self[ty].purpose != Purpose::Attribute {
            return ty;
        }
        let own = Type { purpose: Purpose::Let, ..self[ty].clone() };
        *self.of_lets.entry(ty).or_insert_with(|| self.types.push(own))
    }

    pub fn option_of(&mut self, inner: TypeIndex) -> TypeIndex {
        let inner = self.element(inner);
        self.add(quote!(__sdt::Option<#inner>), false)
    }

    pub fn vec_of(&mut self, inner: TypeIndex) -> TypeIndex {
        let inner = self.element(inner);
        self.add(quote!(__sdt::Vec<#inner>), false)
    }

    fn element(&self, ty: TypeIndex) -> TokenStream {
        self[if ty == Self::SPAN { Self::RANGE } else { ty }].tokens.clone()
    }

    pub fn all(&self) -> impl Iterator<Item = TypeIndex> + use<> {
        self.types.indices()
    }
}

impl std::ops::Index<TypeIndex> for Types {
    type Output = Type;

    fn index(&self, index: TypeIndex) -> &Type {
        &self.types[index]
    }
}

fn spelling(tokens: &TokenStream) -> String {
    tokens.to_string().split_whitespace().collect()
}
