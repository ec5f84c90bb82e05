//! The user's statements, with each attribute as a variable.
//!
//! `R.acc` becomes `R·acc`. The middle dot is legal in a name, nobody types it, and rustc's
//! messages then read almost as the user wrote.

use crate::grammar::{Code, Grammar, Meaning, Mention, Origin, Piece, Role, Statement, Types, ValueIndex, Variable};
use crate::rust::{Identifier, NamePosition, StatementKind, Usage};
use crate::scheme::Hidden;
use crate::support::diagnostic::Location;
use crate::support::tokens::{Peek, parenthesized, regrouped};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};
use std::collections::BTreeMap;

#[derive(Clone)]
pub struct Variables<'a> {
    pub grammar: &'a Grammar,
    pub code: &'a Code,
    /// Empty if no value is a copy of another.
    pub roots: &'a [ValueIndex],
    /// The values that the function has a reference to.
    pub borrowed: Vec<ValueIndex>,
    /// The expression that stands for each hidden name.
    pub aliases: Vec<(Hidden, TokenStream)>,
    /// The twin of each copy that has one in the current statement.
    pub twinned: BTreeMap<ValueIndex, ValueIndex>,
    /// The free names of the current statement.
    pub names: Vec<Variable>,
}

/// Whether tokens go to a macro, which may print them or need a single name.
#[derive(Clone, Copy, PartialEq)]
enum Consumer {
    Rustc,
    Macro,
}

impl<'a> Variables<'a> {
    pub fn new(grammar: &'a Grammar, code: &'a Code, roots: &'a [ValueIndex]) -> Self {
        let (borrowed, aliases, twinned, names) = Default::default();
        Self { grammar, code, roots, borrowed, aliases, twinned, names }
    }

    pub fn alias(&self, name: &Identifier, meaning: Meaning) -> Option<&TokenStream> {
        self.aliases.iter().find(|(hidden, _)| hidden.is(name, meaning)).map(|(_, alias)| alias)
    }

    pub fn next_alias(&self) -> Ident {
        format_ident!("__hidden{}", self.aliases.len())
    }

    /// The variable of `value` where the user has not written it.
    pub fn generated(&self, value: ValueIndex) -> Ident {
        self.ident(value, Span::call_site())
    }

    /// The reference through which code sees a twin. It has the name and the span of the twin's copy.
    pub fn view(&self, twin: ValueIndex) -> Ident {
        let copy = self.code.twinned(twin).unwrap_or(twin);
        self.ident(copy, self.code.first_mention(copy).map_or(Span::call_site(), |mention| mention.location.first))
    }

    /// The place where `value` itself is.
    pub fn place(&self, value: ValueIndex, span: Span) -> TokenStream {
        let variable = self.ident(value, span);
        if self.borrowed.contains(&value) { quote_spanned!(span=> *#variable) } else { quote!(#variable) }
    }

    pub fn root(&self, value: ValueIndex) -> ValueIndex {
        self.roots.get(value.0 as usize).copied().unwrap_or(value)
    }

    /// The variable of `value`, shown at `span`.
    pub fn ident(&self, value: ValueIndex, span: Span) -> Ident {
        let details = &self.code.values[value];
        if let Role::Let { name, .. } = &details.role {
            let mut name = name.clone();
            name.set_span(name.span().located_at(span));
            return name;
        }
        let legal = |character: char| {
            if character == '.' {
                '·'
            } else if character.is_ascii_alphanumeric() || is_letter(character) {
                character
            } else {
                '_'
            }
        };
        let mut name: String = details.name.chars().map(legal).collect();
        // `auto` can copy between two symbols of one name, and a literal's name is no identifier.
        let is_plain = name.replace('·', ".") == details.name;
        if !is_plain || self.code.values.iter().take(value.0 as usize).any(|earlier| earlier.name == details.name) {
            name = format!("{}{name}·{}", if is_plain { "" } else { "_" }, value.0);
        }
        // The lints about unusual identifiers go by the first span that the compiler sees a name
        // with, and keep quiet if that is the macro's.
        let mut ident = Ident::new(&name, Span::call_site());
        drop(TokenStream::from(TokenTree::from(ident.clone())));
        ident.set_span(span.resolved_at(self.grammar.header.name.span()));
        ident
    }

    fn mention(&self, mention: &Mention, consumer: Consumer) -> TokenStream {
        let twin = self.twinned.get(&mention.value).copied();
        let value = twin.and_then(|twin| self.code.twinned(twin)).unwrap_or(self.root(mention.value));
        let Location { first, last } = mention.location;
        if self.code.values[value].ty == Some(Types::SPAN) && mention.usage != Usage::Define {
            // What we add carries the macro's hygiene, so that no lint takes it for the user's.
            let (variable, added) = (self.ident(value, first), Span::call_site().located_at(first));
            parenthesized(quote_spanned!(added=> #variable.range()), first).into()
        } else if twin.is_some() || self.borrowed.contains(&value) {
            let variable = self.ident(value, last);
            parenthesized(quote_spanned!(first=> *#variable), first).into()
        } else if mention.usage == Usage::Define {
            TokenTree::from(self.ident(value, first)).into()
        } else if consumer == Consumer::Macro {
            TokenTree::from(self.ident(value, last)).into()
        } else {
            // Empty generic arguments mean nothing, but they make the expression span all of `X.a`.
            // rustc then suggests `X.a.clone()` and `&X.a`, and not `X.clone().a`.
            let (variable, end) = (self.ident(value, first), last.resolved_at(self.grammar.header.name.span()));
            quote_spanned!(end=> #variable::<>)
        }
    }

    fn name(&self, token: &TokenTree, position: NamePosition) -> TokenStream {
        let alias = || {
            let TokenTree::Ident(name) = token else { return None };
            let name = Identifier::from(name);
            let mut namesakes = self.names.iter().filter(|variable| variable.name.is_same(&name));
            // A macro that the statement calls may mean another variable by the same name.
            let variable = namesakes.clone().find(|variable| variable.name.is_at(&name)).or(namesakes.next())?;
            self.alias(&name, variable.meaning)
        };
        match (self.aliases.first().and_then(|_| alias()), position) {
            (Some(alias), NamePosition::Shorthand) => quote!(#token: #alias),
            (Some(alias), NamePosition::Operand | NamePosition::Callee) => alias.clone(),
            (None, _) => token.clone().into(),
        }
    }

    pub fn tokens(&self, pieces: &[Piece]) -> TokenStream {
        self.tokens_for(pieces, Consumer::Rustc)
    }

    fn tokens_for(&self, pieces: &[Piece], consumer: Consumer) -> TokenStream {
        let mut tokens: Vec<TokenTree> = Vec::new();
        for (index, piece) in pieces.iter().enumerate() {
            match piece {
                Piece::Token(token) => tokens.push(token.clone()),
                Piece::Name(token, position) => tokens.extend(self.name(token, *position)),
                Piece::Mention(mention) => tokens.extend(self.mention(mention, consumer)),
                Piece::Group(group, inner) => {
                    let callee = pieces.ident(index.wrapping_sub(2)).filter(|_| pieces.follows(index, "!"));
                    let consumer =
                        if callee.is_some_and(|callee| callee != "vec") { Consumer::Macro } else { consumer };
                    tokens.push(regrouped(group, self.tokens_for(inner, consumer)));
                }
            }
        }
        tokens.into_iter().collect()
    }

    pub fn statement(&self, statement: &Statement) -> TokenStream {
        let tokens = self.tokens(&statement.pieces);
        let has_end = statement.pieces.punct(statement.pieces.len() - 1) == Some(';');
        if has_end { tokens } else { quote!(#tokens;) }
    }

    /// The items of an action, or of `where`.
    pub fn items(&self, block: Origin) -> TokenStream {
        let items = self.code.items(block).filter(|item| !matches!(item.kind, StatementKind::InnerAttribute));
        items.map(|item| self.statement(item)).collect()
    }
}

fn is_letter(character: char) -> bool {
    !character.is_ascii()
        && syn::parse_str::<Ident>(&format!("a{character}")).is_ok_and(|ident| ident.to_string().ends_with(character))
}
