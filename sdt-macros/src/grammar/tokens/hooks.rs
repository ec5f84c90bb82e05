//! Resolves the code that runs while lexing: guards, `extend`, and the actions of skips.

use crate::grammar::symbols::declare::Resolver;
use crate::grammar::{AttributeKind, Code, Origin, Owner, Soundness};
use crate::rust;
use crate::support::cfg::{Symbol, TerminalIndex};
use crate::support::diagnostic::{Diagnostic, Location};
use crate::support::tokens::{Peek, name_of, regrouped, trees};
use crate::syntax::{Extension, Parameter};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenTree};
use quote::ToTokens;

/// The variables that stand for `X.rest` and `X.before` in a guard.
pub const REST: &str = "__rest";
pub const BEFORE: &str = "__before";

/// Whose code it is. A `skip` has no terminal, and may have no name.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub terminal: Option<TerminalIndex>,
    pub label: Option<&'a Ident>,
}

impl Resolver<'_> {
    /// The symbol whose `span` and `text` the code sees, and its name there.
    pub(super) fn participant(&self, subject: Subject<'_>) -> (Symbol, String) {
        // The end of input stands in for a `skip`, since no code can name it.
        let symbol = Symbol::Terminal(subject.terminal.unwrap_or(TerminalIndex::END));
        (symbol, subject.label.map_or_else(|| self.grammar.name(symbol).to_owned(), name_of))
    }

    pub(super) fn guard(&mut self, subject: Subject<'_>, condition: &Group) -> Option<Code> {
        let (symbol, name) = self.participant(subject);
        // A variable of the token's name keeps its own fields.
        let is_variable = is_bare(&trees(condition), &name)
            || self.grammar.header.parameters.iter().any(|parameter| name_of(&parameter.name) == name);
        let mut fields = vec![("rest", REST), ("before", BEFORE)];
        fields.retain(|(field, _)| {
            self.grammar.settings.input_type.is_none()
                && !is_variable
                && self.grammar.attribute_named(symbol, field).is_none()
        });
        let condition = with_surroundings(condition, &name, &fields);
        self.hook(subject, "a guard", condition.span().into(), &[condition])
    }

    /// `None` unless it names a parameter.
    pub(super) fn extension(&mut self, extension: &Extension) -> Option<Code> {
        let (text, tokens) = (extension.function.to_string(), Vec::from_iter(extension.function.clone()));
        // A parameter that cannot be called does not hide a function of its name.
        let is_named = |parameter: &Parameter| {
            let name = name_of(&parameter.name);
            text.contains(&name) && (self.may_be_called(parameter) || !(tokens.len() == 1 || is_called(&tokens, &name)))
        };
        if !self.grammar.header.parameters.iter().any(is_named) {
            return None;
        }
        let code = self.hook(Subject { terminal: None, label: None }, "`extend`", extension.location, &tokens)?;
        let has_parameters = code.statements.iter().any(|statement| statement.parameters().next().is_some());
        has_parameters.then_some(code)
    }

    fn may_be_called(&self, parameter: &Parameter) -> bool {
        let spelling = parameter.ty.to_token_stream().to_string();
        let mut words = spelling.split(|character: char| !character.is_alphanumeric() && character != '_');
        words.any(|word| {
            ["fn", "Fn", "FnMut"].contains(&word)
                || self.grammar.header.generics.type_params().any(|generic| generic.ident == word)
        })
    }

    pub(super) fn skip_action(&mut self, subject: Subject<'_>, action: &Group) -> Option<Code> {
        let code = self.hook(subject, "the action of a `skip`", action.span().into(), &[action.clone().into()])?;
        if code.statements.iter().any(|statement| statement.fallible) && has_question_mark(action) {
            let error = Diagnostic::new(action.span(), "the action of a `skip` cannot fail");
            self.diagnostics.error(error.help("push the problem on a parameter, or reject the text with a guard"));
            return None;
        }
        Some(code)
    }

    /// One statement: the `expression`.
    fn hook(
        &mut self,
        subject: Subject<'_>,
        noun: &'static str,
        location: Location,
        expression: &[TokenTree],
    ) -> Option<Code> {
        let mut scope = self.token_scope(subject, location);
        scope.hook = Some(noun);
        scope.note_bare_names(expression);
        scope.add_statement(&rust::expression(expression), Origin::Rule);
        scope.resolve_variables();
        let statement = scope.code.statements.first()?;
        let mentions = statement.reads.iter().filter(|read| {
            scope.resolver.grammar.kind_of(&scope.code, read.value) == Some((Owner::Head, AttributeKind::Synthesized))
        });
        if let Some(&mention) = mentions.chain(&statement.defines).next() {
            let mut error = Diagnostic::new(
                mention.location,
                format!("{noun} cannot use `{}` this way", scope.code.values[mention.value].name),
            );
            if subject.terminal.is_some() {
                error = error
                    .note("the guard runs first; attributes are computed when the token is shifted")
                    .help("test the token's `text`, or with `input` a binding of its pattern");
            }
            scope.fail(Soundness::Unresolved, error);
        }
        scope.sound_code()
    }
}

/// `group` with a variable for each `name.field` among `fields`. They are no attributes, because nothing stores them.
fn with_surroundings(group: &Group, name: &str, fields: &[(&str, &str)]) -> TokenTree {
    let (tokens, mut rewritten, mut index) = (trees(group), Vec::new(), 0);
    while let Some(token) = tokens.get(index) {
        let is_field =
            is_name(&tokens, index, name) && tokens.punct(index + 1) == Some('.') && !has_arguments(&tokens, index + 2);
        let field = fields.iter().find(|(field, _)| is_field && tokens.is_word(index + 2, field));
        rewritten.push(match (field, token) {
            (Some((_, variable)), _) => {
                Ident::new(variable, Span::call_site().located_at(tokens[index + 2].span())).into()
            }
            (None, TokenTree::Group(inner)) => with_surroundings(inner, name, fields),
            (None, _) => token.clone(),
        });
        index += if field.is_some() { 3 } else { 1 };
    }
    regrouped(group, rewritten)
}

/// A bare `return;` is fine in an action that gives nothing.
fn has_question_mark(group: &Group) -> bool {
    anywhere(&trees(group), &|tokens, index| tokens.punct(index) == Some('?'))
}

fn is_name(tokens: &[TokenTree], index: usize, name: &str) -> bool {
    tokens.ident(index).is_some_and(|ident| name_of(ident) == name) && !tokens.is_member(index)
}

fn has_arguments(tokens: &[TokenTree], index: usize) -> bool {
    matches!(tokens.get(index + 1), Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Parenthesis)
}

/// Whether `test` holds for some token, at any depth.
fn anywhere(tokens: &[TokenTree], test: &dyn Fn(&[TokenTree], usize) -> bool) -> bool {
    tokens.iter().enumerate().any(|(index, token)| match token {
        TokenTree::Group(inner) => anywhere(&trees(inner), test),
        _ => test(tokens, index),
    })
}

fn is_called(tokens: &[TokenTree], name: &str) -> bool {
    anywhere(tokens, &|tokens, index| is_name(tokens, index, name) && has_arguments(tokens, index))
}

/// Whether `name` stands anywhere without a dot after it, as it does where it is bound.
fn is_bare(tokens: &[TokenTree], name: &str) -> bool {
    anywhere(tokens, &|tokens, index| is_name(tokens, index, name) && tokens.punct(index + 1) != Some('.'))
}
