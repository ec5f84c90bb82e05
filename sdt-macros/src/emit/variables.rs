//! The user's statements, with each attribute as a variable.
//!
//! `R.acc` becomes `R·acc`. The middle dot is legal in a name, nobody types it, and rustc's
//! messages then read almost as the user wrote.

use crate::grammar::{Code, Grammar, Mention, Piece, Role, Statement, Types, ValueIndex};
use crate::support::gathering::Gather;
use crate::support::tokens::{Peek, regrouped};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

pub struct Variables<'a> {
    pub grammar: &'a Grammar,
    pub code: &'a Code,
    /// Empty if no value is a copy of another.
    pub roots: &'a [ValueIndex],
    /// The values that the function has a reference to.
    pub borrowed: Vec<ValueIndex>,
}

impl Variables<'_> {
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

    fn mention(&self, mention: &Mention) -> TokenTree {
        let (value, location) = (self.root(mention.value), mention.location);
        // What we add carries the macro's hygiene, so that no lint takes it for the user's.
        let added = Span::call_site().located_at(location.first);
        let inner = if self.code.values[value].ty == Some(Types::SPAN) {
            let variable = self.ident(value, location.first);
            quote_spanned!(added=> #variable.range())
        } else if self.borrowed.contains(&value) {
            let variable = self.ident(value, location.last);
            quote_spanned!(location.first=> *#variable)
        } else {
            return self.ident(value, location.first).into();
        };
        parenthesized(inner, location.first)
    }

    pub fn tokens(&self, pieces: &[Piece]) -> TokenStream {
        let token = |piece: &Piece| match piece {
            Piece::Token(token) => token.clone(),
            // rustc ignores an invisible group that a procedural macro hands back, so `$e * 2`
            // from a `macro_rules!` would lose its grouping.
            Piece::Group(group, inner) if group.delimiter() == Delimiter::None && has_operator(inner) => {
                parenthesized(self.tokens(inner), group.span())
            }
            Piece::Group(group, inner) => regrouped(group, self.tokens(inner)),
            Piece::Mention(mention) => self.mention(mention),
        };
        pieces.iter().map(token).gather()
    }

    pub fn statement(&self, statement: &Statement) -> TokenStream {
        let tokens = self.tokens(&statement.pieces);
        if statement.pieces.punct(statement.pieces.len() - 1) == Some(';') { tokens } else { quote!(#tokens;) }
    }
}

fn parenthesized(tokens: TokenStream, at: Span) -> TokenTree {
    let mut group = Group::new(Delimiter::Parenthesis, tokens);
    group.set_span(Span::call_site().located_at(at));
    group.into()
}

/// Whether these are an expression, a type or a pattern that a neighbouring operator could split.
fn has_operator(pieces: &[Piece]) -> bool {
    let (mut angles, mut in_turbofish, mut found) = (0, false, false);
    for index in 0..pieces.len() {
        if angles == 0 {
            in_turbofish = pieces.follows(index, "::");
        }
        // `a < b && c > d` and `a << b >> c` only look as if they had generic arguments.
        found |= !in_turbofish && ["&&", "||", "<<"].iter().any(|operator| pieces.is_operator(index, operator));
        match pieces.punct(index) {
            Some('<') => angles += 1,
            Some('>') if !pieces.follows(index, "-") => angles -= 1,
            _ if angles > 0 => {}
            Some('+' | '-' | '*' | '/' | '%' | '^' | '&' | '|') => found = true,
            Some('!') => found |= index == 0 || pieces.is_operator(index, "!="),
            _ => {
                found |=
                    pieces.is_word(index, "as") || pieces.is_operator(index, "==") || pieces.is_operator(index, "..")
            }
        }
    }
    let statements = ["let", "use", "const", "static", "fn", "struct", "enum", "type", "impl", "trait", "mod", "pub"];
    (found || angles != 0) && !pieces.is_any_word(0, &statements) && pieces.punct(0) != Some('#')
}

fn is_letter(character: char) -> bool {
    !character.is_ascii()
        && syn::parse_str::<Ident>(&format!("a{character}")).is_ok_and(|ident| ident.to_string().ends_with(character))
}
