//! The `grammar` line, and lists of attributes.

use super::ast::{AttributeDeclaration, Direction, Header, Parameter};
use super::cursor::{Cursor, Parsed, allows};
use crate::support::diagnostic::Diagnostic;
use crate::support::tokens::{FUNCTIONS, Peek};
use proc_macro2::{Delimiter, Group, Ident, TokenStream};
use syn::Token;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;

impl Cursor<'_> {
    /// `None` if there is not even a name to define.
    pub fn header(&mut self) -> Option<Header> {
        let attributes = self.outer_attributes();
        let length = match (self.is_word(0, "pub"), self.group(1, Delimiter::Parenthesis)) {
            (false, _) => 0,
            (true, restriction) => 1 + usize::from(restriction.is_some()),
        };
        let visibility: TokenStream = (0..length).filter_map(|index| self.token(index).cloned()).collect();
        let named = self.ident(length + 1).filter(|name| syn::parse2::<Ident>(quote::quote!(#name)).is_ok());
        let Some(name) = named.filter(|_| self.is_word(length, "grammar")).cloned() else {
            let error = Diagnostic::new(self.span(), "a grammar starts with its name");
            self.diagnostics.error(error.help("write `grammar Name;` before everything else"));
            return None;
        };
        self.advance(length + 2);

        let rest = self.take_until(|cursor| {
            // A bound such as `Fn(u8) -> u8` looks like the head of a production.
            let is_bound = cursor.is_any_word(0, &FUNCTIONS);
            cursor.is_at_declaration_end() && !is_bound
        });
        let signature = self.rust(rest.into_iter().collect(), signature).and_then(|signature| {
            self.finish_declaration()?;
            Ok(signature)
        });
        let is_sound = signature.is_ok();
        let (generics, parameters) = self.diagnostics.report(signature).unwrap_or_default();
        if !is_sound {
            self.skip_declaration();
        }
        Some(Header {
            // rustc sees these attributes too, and itself silences or expects `deprecated`.
            allows_unused: allows(&attributes, &["unused", "dead_code"]),
            attributes,
            visibility,
            name,
            generics,
            parameters,
            is_sound,
        })
    }

    /// Adds the attributes of `list` to `attributes`. On an error it adds what it can make out,
    /// so that `parse` still has the signature that its callers expect.
    pub fn attributes(&self, list: &Group, of_token: bool, attributes: &mut Vec<AttributeDeclaration>) -> Parsed<()> {
        self.rust(list.stream(), |input| {
            let mut slip = Ok(());
            while !input.is_empty() {
                attributes.push(attribute(input, of_token, &mut slip)?);
                if !input.is_empty() {
                    let comma = input.parse::<Token![,]>().map(drop);
                    slip = slip.and(comma);
                }
            }
            slip
        })
        .map_err(|error: Diagnostic| {
            let example = if of_token { "val: i64" } else { "inh depth: u32, syn val: i64" };
            error.help(format!("attributes are declared as in `({example})`"))
        })
    }
}

fn signature(input: ParseStream<'_>) -> syn::Result<(syn::Generics, Vec<Parameter>)> {
    let mut generics: syn::Generics = input.parse()?;
    let mut parameters = Vec::new();
    if input.peek(syn::token::Paren) {
        let list;
        syn::parenthesized!(list in input);
        parameters.extend(Punctuated::<_, Token![,]>::parse_terminated_with(&list, parameter)?);
    }
    generics.where_clause = input.parse()?;
    Ok((generics, parameters))
}

fn parameter(input: ParseStream<'_>) -> syn::Result<Parameter> {
    let mutable = input.parse::<Option<Token![mut]>>()?.is_some();
    let name = input.parse()?;
    input.parse::<Token![:]>()?;
    Ok(Parameter { mutable, name, ty: input.parse()? })
}

fn attribute(input: ParseStream<'_>, of_token: bool, slip: &mut syn::Result<()>) -> syn::Result<AttributeDeclaration> {
    input.call(syn::Attribute::parse_outer)?;
    let mut words = vec![input.call(Ident::parse_any)?];
    while input.peek(Ident::peek_any) {
        words.push(input.call(Ident::parse_any)?);
    }
    let spelled: Vec<String> = words.iter().map(Ident::to_string).collect();
    let spelled: Vec<&str> = spelled.iter().map(String::as_str).collect();
    let (auto, direction) = match (&spelled[..], of_token) {
        ([_] | ["syn", _], true) | (["syn", _], false) => (false, Direction::Synthesized),
        (["inh", _], false) => (false, Direction::Inherited),
        (["auto", "syn", _], false) => (true, Direction::Synthesized),
        (["auto", "inh", _], false) => (true, Direction::Inherited),
        // A token's attributes are all synthesized, and need not say so.
        _ => {
            let message = if of_token {
                "a token has only plain synthesized attributes"
            } else {
                "expected `inh`, `syn`, `auto inh` or `auto syn`, then a name"
            };
            *slip = slip.clone().and(Err(syn::Error::new(words[0].span(), message)));
            let is_inherited = !of_token && spelled[..spelled.len() - 1].iter().any(|word| word.starts_with("in"));
            (false, if is_inherited { Direction::Inherited } else { Direction::Synthesized })
        }
    };
    input.parse::<Token![:]>()?;
    Ok(AttributeDeclaration { auto, direction, name: words.swap_remove(words.len() - 1), ty: input.parse()? })
}
