//! Takes written tuples apart, so that each part can be a rule of its own.

use super::fragments::without_fragments;
use super::model::ParsedStatement;
use super::numbered::NumberedTokens;
use super::statements::{expression, leading_length, statements};
use crate::support::tokens::{Peek, trees};
use proc_macro2::{Delimiter, Group, TokenTree};
use syn::Expr;
use syn::parse::Parse;

/// The elements, if `token` is a tuple of two or more.
fn elements(token: &TokenTree) -> Option<Vec<Vec<TokenTree>>> {
    let TokenTree::Group(group) = token else { return None };
    let (tokens, mut elements) = (without_fragments(&trees(group)), Vec::new());
    syn::parse2::<syn::ExprTuple>(NumberedTokens::new(std::slice::from_ref(token)).tokens).ok()?;
    let mut rest = &tokens[..];
    while !rest.is_empty() {
        let length = leading_length(rest, Expr::parse)?;
        elements.push(rest[..length].to_vec());
        rest = rest.get(length + 1..).unwrap_or_default();
    }
    (group.delimiter() == Delimiter::Parenthesis && elements.len() > 1).then_some(elements)
}

/// If the inside of `=> { }` is some `let`s and then a tuple: those, and its elements.
pub fn value_parts(braces: &Group) -> Option<(Vec<ParsedStatement>, Vec<ParsedStatement>)> {
    let tokens = without_fragments(&trees(braces));
    let (last, before) = tokens.split_last()?;
    let lets = statements_of(braces, before.to_vec());
    let is_let = |statement: &ParsedStatement| {
        statement.tokens.is_word(0, "let") && statement.tokens.punct(statement.tokens.len() - 1) == Some(';')
    };
    let elements = elements(last).filter(|_| lets.iter().all(is_let))?;
    Some((lets, elements.iter().map(|element| expression(element)).collect()))
}

/// The parts of each statement: `a = x;` and `b = y;` for `(a, b) = (x, y);` if those are attributes, and else just
/// itself.
pub fn statements_in_parts(braces: &Group) -> Vec<Vec<ParsedStatement>> {
    let split = |tokens: &[TokenTree]| {
        let ([targets, equals, values, ..], Some('='), ..=4) = (tokens, tokens.punct(1), tokens.len()) else {
            return None;
        };
        let (targets, values) = (elements(targets)?, elements(values)?);
        let is_attribute = |target: &Vec<TokenTree>| target.len() == 3 && target.punct(1) == Some('.');
        let mut end = proc_macro2::Punct::new(';', proc_macro2::Spacing::Alone);
        end.set_span(equals.span());
        let assignment = |(target, value)| [target, vec![equals.clone()], value, vec![end.clone().into()]].concat();
        (targets.len() == values.len()
            && targets.iter().all(is_attribute)
            && tokens.punct(3).is_none_or(|it| it == ';'))
        .then(|| targets.into_iter().zip(values).flat_map(assignment).collect())
    };
    let parts = |whole: ParsedStatement| split(&whole.tokens).map_or(vec![whole], |parts| statements_of(braces, parts));
    statements(braces).into_iter().map(parts).collect()
}

/// Those of `tokens`, which lie within `braces`.
fn statements_of(braces: &Group, tokens: Vec<TokenTree>) -> Vec<ParsedStatement> {
    let mut group = Group::new(braces.delimiter(), tokens.into_iter().collect());
    group.set_span(braces.span());
    statements(&group)
}
