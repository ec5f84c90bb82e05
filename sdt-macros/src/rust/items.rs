//! The names that an item declares.

use super::model::ItemFacts;
use super::numbered::NumberedTokens;
use crate::support::tokens::{Peek, trees};
use proc_macro2::{Ident, TokenTree};
use syn::UseTree;

/// `tokens` are those of `item`.
pub fn describe(item: &syn::Item, tokens: &[TokenTree], numbered: &NumberedTokens) -> ItemFacts {
    let is_only_a_name =
        matches!(item, syn::Item::Const(_) | syn::Item::Fn(_) | syn::Item::Type(_) | syn::Item::Use(_));
    ItemFacts {
        names: declared(item).map(|names| names.into_iter().map(|name| numbered.name(name)).collect()),
        can_be_repeated: is_only_a_name && !has_state(tokens),
    }
}

/// `None` if they cannot be told.
pub fn declared(item: &syn::Item) -> Option<Vec<&Ident>> {
    let name = match item {
        syn::Item::Const(item) => &item.ident,
        syn::Item::Enum(item) => &item.ident,
        syn::Item::ExternCrate(item) => item.rename.as_ref().map_or(&item.ident, |(_, name)| name),
        syn::Item::Fn(item) => &item.sig.ident,
        syn::Item::Mod(item) => &item.ident,
        syn::Item::Static(item) => &item.ident,
        syn::Item::Struct(item) => &item.ident,
        syn::Item::Trait(item) => &item.ident,
        syn::Item::Type(item) => &item.ident,
        syn::Item::Union(item) => &item.ident,
        syn::Item::Use(item) => return imported(&item.tree, None),
        syn::Item::Impl(_) => return Some(Vec::new()),
        _ => return None,
    };
    Some(vec![name])
}

fn imported<'a>(tree: &'a UseTree, parent: Option<&'a Ident>) -> Option<Vec<&'a Ident>> {
    match tree {
        UseTree::Path(path) => imported(&path.tree, Some(&path.ident)),
        UseTree::Name(name) if name.ident == "self" => Some(Vec::from_iter(parent)),
        UseTree::Name(name) => Some(vec![&name.ident]),
        UseTree::Rename(rename) => Some(vec![&rename.rename]),
        UseTree::Glob(_) => None,
        UseTree::Group(group) => {
            let parts: Option<Vec<_>> = group.items.iter().map(|part| imported(part, parent)).collect();
            Some(parts?.concat())
        }
    }
}

/// Whether there is a `static` among `tokens`, perhaps in a macro call.
pub fn has_state(tokens: &[TokenTree]) -> bool {
    tokens.iter().enumerate().any(|(index, token)| match token {
        TokenTree::Group(group) => has_state(&trees(group)),
        _ => tokens.is_word(index, "static") && !tokens.follows(index, "'"),
    })
}
