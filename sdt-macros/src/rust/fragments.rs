//! What a `macro_rules!` around the grammar has substituted into it.
//!
//! A fragment such as `$e:expr` arrives in a group with invisible delimiters. rustc ignores those
//! when a procedural macro hands them back, so `$e * 2` would lose its grouping.

use crate::support::tokens::{Peek, is_refused_literal, parenthesized, regrouped, trees};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::{Expr, Type};

/// The tokens with each invisible group either put in parentheses or dissolved.
pub fn without_fragments(tokens: &[TokenTree]) -> Vec<TokenTree> {
    let mut result = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let TokenTree::Group(group) = token else {
            result.push(token.clone());
            continue;
        };
        let inner = without_fragments(&trees(group));
        if group.delimiter() != Delimiter::None {
            result.push(regrouped(group, inner));
        } else if has_neighbours(tokens, index) && needs_parentheses(&inner, tokens, index) {
            result.push(parenthesized(inner.into_iter().collect(), group.span()));
        } else {
            result.extend(inner);
        }
    }
    result
}

/// Whether the token at `index` is less than a whole statement or argument.
fn has_neighbours(tokens: &[TokenTree], index: usize) -> bool {
    let is_boundary = |index: usize| index >= tokens.len() || matches!(tokens.punct(index), Some(';' | ','));
    !is_boundary(index.wrapping_sub(1)) || !is_boundary(index + 1)
}

/// Whether what stands around `index` could split the `fragment` there, or read it differently.
fn needs_parentheses(fragment: &[TokenTree], tokens: &[TokenTree], index: usize) -> bool {
    if fragment.iter().any(is_refused_literal) {
        return false;
    }
    let is_called = tokens.group(index + 1, Delimiter::Parenthesis).is_some();
    let has_operator_next = tokens.punct(index + 1).is_some_and(|next| !";,#".contains(next));
    let fragment: TokenStream = fragment.iter().cloned().collect();
    match syn::parse2(fragment.clone()) {
        Ok(Expr::Binary(_) | Expr::Cast(_) | Expr::Closure(_) | Expr::Range(_) | Expr::Reference(_)) => true,
        Ok(Expr::Break(_) | Expr::Return(_) | Expr::Struct(_) | Expr::Unary(_)) => true,
        Ok(Expr::Field(_)) => is_called,
        // At the start of a statement these would end it.
        Ok(Expr::Block(_) | Expr::If(_) | Expr::Loop(_) | Expr::Match(_) | Expr::Unsafe(_)) => {
            has_operator_next && (index == 0 || tokens.punct(index - 1) == Some(';'))
        }
        Ok(_) => false,
        Err(_) => match syn::parse2(fragment) {
            Ok(Type::TraitObject(object)) => object.bounds.len() > 1,
            _ => false,
        },
    }
}
