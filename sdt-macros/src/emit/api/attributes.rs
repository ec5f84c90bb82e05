//! The attributes before `grammar`. The user sees one item, but there are two: the struct, and the constant with the code.

use crate::support::tokens::{Peek, trees};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

#[derive(Clone, Copy, PartialEq)]
pub enum Item {
    Struct,
    Code,
}

/// The lints that look at the struct, and so can fulfil an `expect` only there.
const OF_THE_STRUCT: [&str; 6] = [
    "dead_code",
    "missing_copy_implementations",
    "missing_debug_implementations",
    "missing_docs",
    "non_camel_case_types",
    "unreachable_pub",
];
/// The groups that have lints for both items. An `expect` on either could be unfulfilled for no reason.
const OF_BOTH: [&str; 2] = ["nonstandard_style", "unused"];

/// The attributes as `item` gets them.
pub fn attributes_of(item: Item, attributes: &[Group]) -> TokenStream {
    let share = |brackets: &Group| {
        let span = brackets.span();
        shares(item, &trees(brackets)).into_iter().map(move |meta| quote_spanned!(span=> #[#meta]))
    };
    attributes.iter().flat_map(share).collect()
}

/// Whether `lint` stands anywhere in `attributes`.
pub fn names_lint(attributes: &[Group], lint: &str) -> bool {
    attributes.iter().flat_map(trees).any(|token| match token {
        TokenTree::Group(group) => names_lint(&[group], lint),
        other => matches!(other, TokenTree::Ident(name) if name == lint),
    })
}

pub fn is_deprecated(attributes: &[Group]) -> bool {
    fn marks(meta: &[TokenTree]) -> bool {
        meta.is_word(0, "deprecated")
            || (meta.is_word(0, "cfg_attr") && arguments(meta).iter().skip(1).any(|it| marks(it)))
    }
    attributes.iter().any(|brackets| marks(&trees(brackets)))
}

/// What `meta`, the inside of one attribute, becomes on `item`.
fn shares(item: Item, meta: &[TokenTree]) -> Vec<TokenStream> {
    let (name, arguments) = (meta.first(), arguments(meta));
    if let (true, [condition, inner @ ..]) = (meta.is_word(0, "cfg_attr"), &arguments[..]) {
        let inner = inner.iter().flat_map(|meta| shares(item, meta));
        return inner.map(|meta| quote!(#name(#(#condition)*, #meta))).collect();
    }
    if meta.is_word(0, "expect") && !arguments.is_empty() {
        let (reasons, lints): (Vec<_>, Vec<_>) = arguments.iter().partition(|argument| argument.is_word(0, "reason"));
        let share = |lint: &Vec<TokenTree>| {
            let is_own =
                !lint.is_any_word(0, &OF_BOTH) && lint.is_any_word(0, &OF_THE_STRUCT) == (item == Item::Struct);
            let level = if is_own { name.to_token_stream() } else { quote!(allow) };
            quote!(#level(#(#lint)* #(, #(#reasons)*)*))
        };
        // Code that may be dead counts as a use of the struct.
        let is_shared = |lint: &&Vec<TokenTree>| item == Item::Struct || !lint.is_word(0, "dead_code");
        return lints.into_iter().filter(is_shared).map(share).collect();
    }
    let is_shared = item == Item::Struct || meta.is_any_word(0, &["cfg", "allow", "warn", "deny", "forbid"]);
    Vec::from_iter(is_shared.then(|| meta.iter().cloned().collect()))
}

/// The `a` and `b` of `name(a, b)`.
fn arguments(meta: &[TokenTree]) -> Vec<Vec<TokenTree>> {
    let tokens = meta.group(1, Delimiter::Parenthesis).map(trees).unwrap_or_default();
    let parts = tokens.split(|token| matches!(token, TokenTree::Punct(comma) if comma.as_char() == ','));
    parts.filter(|part| !part.is_empty()).map(<[_]>::to_vec).collect()
}

/// The `#[cfg]`s among `attributes`, for an item that exists only with the grammar.
pub fn configuration(attributes: &[Group]) -> TokenStream {
    attributes.iter().filter(|group| trees(group).is_word(0, "cfg")).map(|group| quote!(# #group)).collect()
}
