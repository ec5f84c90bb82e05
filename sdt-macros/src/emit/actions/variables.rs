//! The user's statements, with each attribute as a variable.
//!
//! `R.acc` becomes `R·acc`. The middle dot is legal in a name, nobody types it, and rustc's
//! messages then read almost as the user wrote.

use super::bindings::{Mutability, binding, field, holder};
use crate::grammar::{
    Code, Grammar, Meaning, Mention, Origin, Piece, Role, Statement, Types, ValueIndex, Variable, anywhere, mentions,
};
use crate::rust::{Effect, Identifier, NamePosition, StatementKind, Usage};
use crate::scheme::Hidden;
use crate::support::diagnostic::Location;
use crate::support::tokens::{Peek, name_of, parenthesized, regrouped};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};
use std::collections::{BTreeMap, BTreeSet};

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
    /// The private copy of each copy that has one in the current statement.
    pub private_copies: BTreeMap<ValueIndex, ValueIndex>,
    /// Those of the borrowed values that it may change.
    pub borrowed_mutably: Vec<ValueIndex>,
    /// See [`crate::scheme::PrivateCopies::frozen`].
    pub frozen: Vec<ValueIndex>,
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
        let (borrowed, aliases, private_copies, borrowed_mutably, frozen, names) = Default::default();
        Self { grammar, code, roots, borrowed, aliases, private_copies, borrowed_mutably, frozen, names }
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

    /// The reference through which code sees a private copy. It has the name and the span of the private copy's copy.
    pub fn view(&self, private_copy: ValueIndex) -> Ident {
        let copy = self.code.original_of(private_copy).unwrap_or(private_copy);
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

    /// The value whose variable stands for `name`, and whether that variable is a view.
    fn variable_of(&self, name: ValueIndex) -> (ValueIndex, bool) {
        let private_copy = self.private_copies.get(&name).copied();
        (
            private_copy.and_then(|private_copy| self.code.original_of(private_copy)).unwrap_or(self.root(name)),
            private_copy.is_some(),
        )
    }

    fn mention(&self, mention: &Mention, consumer: Consumer) -> TokenStream {
        let (value, is_view) = self.variable_of(mention.value);
        let is_reference = is_view || self.borrowed.contains(&value);
        let Location { first, last } = mention.location;
        if mention.is_reporter {
            let (span, added) = (self.place(value, first), Span::call_site().located_at(first));
            quote_spanned!(added=> __reports.at(#span))
        } else if self.code.values[value].ty == Some(Types::SPAN) && mention.usage != Usage::Define {
            // What we add carries the macro's hygiene, so that no lint takes it for the user's.
            let (variable, added) = (self.ident(value, first), Span::call_site().located_at(first));
            parenthesized(quote_spanned!(added=> #variable.range()), first).into()
        } else if (mention.is_doubtful_call() || (is_view && mention.seems_consumed()))
            && self.frozen.contains(&mention.value)
        {
            let (variable, added) = (self.ident(value, last), Span::call_site().located_at(first));
            let star = is_reference.then(|| quote_spanned!(first=> *));
            parenthesized(quote_spanned!(added=> *&#star #variable), first).into()
        } else if is_reference {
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
                Piece::Group(group, closure) if group.delimiter() == Delimiter::None => {
                    let (copies, closure) = (self.captures(closure), self.tokens_for(closure, consumer));
                    tokens.extend(if copies.is_empty() { closure } else { quote!({ #copies #closure }) });
                }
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

    /// A `move` closure would take the references that stand for attributes. These give it the `Copy` ones themselves.
    fn captures(&self, closure: &[Piece]) -> TokenStream {
        let named = mentions(closure).into_iter().map(|mention| self.variable_of(mention.value));
        let capture = |(value, is_view): (ValueIndex, bool)| {
            let name = self.generated(value);
            // Rust would give the closure its own copy of a field. Where we cannot, rustc refuses the assignment.
            let assigns_field = |pieces: &[Piece], index: usize| {
                matches!(pieces[index], Piece::Mention(it) if it.effect == Effect::Certain && self.root(it.value) == value)
                    && pieces.punct(index + 1) == Some('.')
            };
            let is_pointer = self.code.values[value].ty.is_some_and(|ty| self.grammar.types[ty].is_mutable_reference);
            let is_changeable = !is_view && self.borrowed_mutably.contains(&value);
            let taken = match is_changeable && (is_pointer || !anywhere(closure, &assigns_field)) {
                true => quote!(mutable(&mut *#name)),
                false => quote!(shared(&*#name)),
            };
            let taken = quote!({
                use __sdt::{ViewCopy as _, ViewShared as _};
                (&__sdt::Probe(&*#name)).sdt_capture().#taken
            });
            binding(Mutability::Mutable, &name, &taken)
        };
        let references = named.filter(|(value, is_view)| *is_view || self.borrowed.contains(value));
        references.collect::<BTreeSet<_>>().into_iter().map(capture).collect()
    }

    pub fn statement(&self, statement: &Statement) -> TokenStream {
        // As in a guard, `return` gives the answer.
        if self.grammar.answered(self.code, statement).is_some() && statement.fallible && !statement.has_question_mark()
        {
            let (answer, expression) = (self.tokens(&statement.pieces[..2]), self.tokens(statement.expression()));
            let ty = self.code.values[statement.defines[0].value].ty.map(|ty| &self.grammar.types[ty].tokens);
            let body = if matches!(statement.expression(), [Piece::Group(group, _)] if group.delimiter() == Delimiter::Brace)
            {
                expression
            } else {
                quote!({ #expression })
            };
            return quote!(#answer __sdt::call_once(|| -> #ty #body););
        }
        let tokens = self.tokens(&statement.pieces);
        let has_end = statement.pieces.punct(statement.pieces.len() - 1) == Some(';');
        if has_end { tokens } else { quote!(#tokens;) }
    }

    /// `item` as an outer attribute, if it is a `#![...]`.
    pub fn inner_attribute(&self, item: &Statement) -> Option<TokenStream> {
        let brackets = matches!(item.kind, StatementKind::InnerAttribute).then(|| self.tokens(&item.pieces[2..]))?;
        Some(quote!(# #brackets))
    }

    /// The items of an action, or of `where`.
    pub fn items(&self, block: Origin) -> TokenStream {
        let items = self.code.items(block).filter(|item| !matches!(item.kind, StatementKind::InnerAttribute));
        items.map(|item| self.item(item)).collect()
    }

    /// One that is repeated may be unused in some functions. So its head gets the macro's hygiene, which lints respect.
    fn item(&self, item: &Statement) -> TokenStream {
        let mut tokens: Vec<TokenTree> = self.statement(item).into_iter().collect();
        let is_name = |&index: &usize| {
            tokens.is_any_word(index - 1, &["const", "fn", "type"])
                && tokens.ident(index).is_some_and(|name| item.declares(&name_of(name)) == Some(true))
        };
        let name = (1..tokens.len()).find(is_name).filter(|_| !item.is_unique_item());
        for token in &mut tokens[..name.unwrap_or(0)] {
            token.set_span(Span::call_site().located_at(token.span()));
        }
        tokens.into_iter().collect()
    }
}

fn is_letter(character: char) -> bool {
    !character.is_ascii()
        && syn::parse_str::<Ident>(&format!("a{character}")).is_ok_and(|ident| ident.to_string().ends_with(character))
}

/// The structs for every variable of the grammar that needs one.
pub fn holders(grammar: &Grammar) -> TokenStream {
    let of_codes = grammar.codes().filter(|code| !code.statements.is_empty()).flat_map(|code| {
        let variables = Variables::new(grammar, code, &[]);
        code.values.indices().map(move |value| variables.generated(value))
    });
    let parameters = grammar.header.parameters.iter().map(|parameter| parameter.name.clone());
    let names: BTreeSet<_> =
        of_codes.chain(parameters).filter_map(|name| Some((holder(&name)?, field(&name)))).collect();
    names.into_iter().map(|(holder, field)| quote!(struct #holder<T> { #field: T })).collect()
}
