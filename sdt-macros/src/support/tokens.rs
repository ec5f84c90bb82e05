//! Questions about runs of token trees.

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};

/// The words that start a function's type, in which `->` and `&` have meanings of their own.
pub const FUNCTIONS: [&str; 4] = ["fn", "Fn", "FnMut", "FnOnce"];

/// A name without its `r#`.
pub fn name_of(ident: &Ident) -> String {
    let name = ident.to_string();
    name.strip_prefix("r#").map(str::to_owned).unwrap_or(name)
}

/// Equal for the spans of one token. Stable Rust compares spans in no other way.
pub fn place_of(span: Span) -> String {
    format!("{span:?}")
}

/// Looks at the tokens around an index. Past either end, nothing matches.
pub trait Peek {
    fn token(&self, index: usize) -> Option<&TokenTree>;

    fn ident(&self, index: usize) -> Option<&Ident> {
        match self.token(index)? {
            TokenTree::Ident(ident) => Some(ident),
            _ => None,
        }
    }

    fn group(&self, index: usize, delimiter: Delimiter) -> Option<&Group> {
        match self.token(index)? {
            TokenTree::Group(group) if group.delimiter() == delimiter => Some(group),
            _ => None,
        }
    }

    fn punct(&self, index: usize) -> Option<char> {
        match self.token(index)? {
            TokenTree::Punct(punct) => Some(punct.as_char()),
            _ => None,
        }
    }

    fn is_word(&self, index: usize, word: &str) -> bool {
        self.ident(index).is_some_and(|ident| ident == word)
    }

    fn is_any_word(&self, index: usize, words: &[&str]) -> bool {
        self.ident(index).is_some_and(|ident| words.contains(&ident.to_string().as_str()))
    }

    /// Whether the characters of `operator` start at `index`, with no space between them.
    fn is_operator(&self, index: usize, operator: &str) -> bool {
        operator.char_indices().all(|(offset, character)| {
            matches!(self.token(index.wrapping_add(offset)), Some(TokenTree::Punct(punct))
                if punct.as_char() == character && (offset + 1 == operator.len() || punct.spacing() == Spacing::Joint))
        })
    }

    /// Whether `operator` ends just before `index`.
    fn follows(&self, index: usize, operator: &str) -> bool {
        index >= operator.len() && self.is_operator(index - operator.len(), operator)
    }

    /// Whether a plain `=` is at `index`.
    fn is_assignment(&self, index: usize) -> bool {
        self.is_operator(index, "=") && !self.is_operator(index, "==") && !self.is_operator(index, "=>")
    }

    /// Whether the name at `index` belongs to what is before it: a field, a method or a path.
    fn is_member(&self, index: usize) -> bool {
        (self.follows(index, ".") && !self.follows(index, ".."))
            || self.follows(index, "::")
            || self.follows(index, "'")
    }
}

impl Peek for [TokenTree] {
    fn token(&self, index: usize) -> Option<&TokenTree> {
        self.get(index)
    }
}

pub fn trees(group: &Group) -> Vec<TokenTree> {
    group.stream().into_iter().collect()
}

/// `group` with other tokens in it.
pub fn regrouped(group: &Group, tokens: impl IntoIterator<Item = TokenTree>) -> TokenTree {
    let mut rebuilt = Group::new(group.delimiter(), tokens.into_iter().collect());
    rebuilt.set_span(group.span());
    rebuilt.into()
}

/// Parentheses that no lint takes for the user's.
pub fn parenthesized(tokens: TokenStream, at: Span) -> TokenTree {
    let mut group = Group::new(Delimiter::Parenthesis, tokens);
    group.set_span(Span::call_site().located_at(at));
    group.into()
}

/// Whether it is a literal that the compiler has already refused. Those read `(/*ERROR*/)`, and
/// make syn panic.
pub fn is_refused_literal(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Literal(literal) if literal.to_string().starts_with('('))
}

pub struct StringValue {
    pub text: String,
    pub is_raw: bool,
}

pub fn string_value(token: &TokenTree) -> Option<StringValue> {
    let TokenTree::Literal(literal) = token else { return None };
    let written = literal.to_string();
    match written.starts_with(['"', 'r']).then(|| syn::Lit::new(literal.clone()))? {
        syn::Lit::Str(string) if string.suffix().is_empty() => {
            Some(StringValue { text: string.value(), is_raw: written.starts_with('r') })
        }
        _ => None,
    }
}

/// A string literal or a byte string literal.
pub struct QuotedValue {
    pub bytes: Vec<u8>,
    pub is_raw: bool,
    /// Whether it has the prefix `b`.
    pub is_bytes: bool,
}

pub fn quoted_value(token: &TokenTree) -> Option<QuotedValue> {
    if let Some(StringValue { text, is_raw }) = string_value(token) {
        return Some(QuotedValue { bytes: text.into_bytes(), is_raw, is_bytes: false });
    }
    let TokenTree::Literal(literal) = token else { return None };
    let written = literal.to_string();
    match written.starts_with('b').then(|| syn::Lit::new(literal.clone()))? {
        syn::Lit::ByteStr(string) if string.suffix().is_empty() => {
            Some(QuotedValue { bytes: string.value(), is_raw: written.starts_with("br"), is_bytes: true })
        }
        _ => None,
    }
}
