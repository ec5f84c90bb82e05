//! A copy of the user's tokens that syn can parse, and whose names lead back to the originals.
//!
//! Each name is replaced by its number, so `L.in = max(a, a)` is parsed as `w0.w1 = w2(w3, w4)`.
//! That makes a keyword legal as an attribute, and tells apart two tokens that are spelled alike,
//! which their spans cannot do on stable Rust.

use crate::support::index::{Idx, IndexVec, define_index};
use crate::support::tokens::{Peek, is_refused_literal, name_of, regrouped, trees};
use proc_macro2::{Ident, Literal, TokenStream, TokenTree};

define_index! {
    /// An identifier or keyword, counted through the tokens and their groups.
    WordIndex;
}

const KEYWORDS: &str = "_ as async await break const continue crate dyn else enum extern false fn for if impl in let \
    loop match mod move mut pub ref return self Self static struct super trait true type unsafe use where while";

pub struct NumberedTokens {
    pub tokens: TokenStream,
    pub originals: IndexVec<WordIndex, Ident>,
}

impl NumberedTokens {
    /// The copy has as many token trees at its top level as `tokens`.
    pub fn new(tokens: &[TokenTree]) -> Self {
        let mut originals = IndexVec::new();
        let tokens = replace(tokens, true, &mut originals).into_iter().collect();
        Self { tokens, originals }
    }

    pub fn index(&self, numbered_name: &Ident) -> Option<WordIndex> {
        let word = WordIndex(numbered_name.to_string().strip_prefix('w')?.parse().ok()?);
        (word.index() < self.originals.len()).then_some(word)
    }

    pub fn original<'a>(&'a self, numbered_name: &'a Ident) -> &'a Ident {
        self.index(numbered_name).map_or(numbered_name, |word| &self.originals[word])
    }

    pub fn name(&self, numbered_name: &Ident) -> String {
        name_of(self.original(numbered_name))
    }

    /// A part of the copy with the user's names again.
    pub fn restore(&self, tokens: TokenStream) -> TokenStream {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let restore = |(index, token): (usize, &TokenTree)| match token {
            TokenTree::Group(group) => regrouped(group, self.restore(group.stream())),
            TokenTree::Ident(ident) if !tokens.follows(index, "'") => self.original(ident).clone().into(),
            other => other.clone(),
        };
        tokens.iter().enumerate().map(restore).collect()
    }
}

/// How many words `tokens` has.
pub fn word_count(tokens: &[TokenTree]) -> usize {
    let count = |token: &TokenTree| match token {
        TokenTree::Group(group) => word_count(&trees(group)),
        other => usize::from(matches!(other, TokenTree::Ident(_))),
    };
    tokens.iter().map(count).sum()
}

fn replace(tokens: &[TokenTree], is_top_level: bool, originals: &mut IndexVec<WordIndex, Ident>) -> Vec<TokenTree> {
    let mut copy = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        copy.push(match token {
            TokenTree::Group(group) => regrouped(group, replace(&trees(group), false, originals)),
            TokenTree::Ident(ident) => {
                let word = originals.push(ident.clone());
                if tokens.follows(index, "$") {
                    Ident::new("fragment", ident.span()).into()
                } else if is_syntax(tokens, index) {
                    token.clone()
                } else {
                    Ident::new(&format!("w{}", word.0), ident.span()).into()
                }
            }
            // Without them, most bodies of a `macro_rules!` are plain Rust.
            TokenTree::Punct(punct) if punct.as_char() == '$' && !is_top_level => continue,
            _ if is_refused_literal(token) => Literal::u8_unsuffixed(0).into(),
            _ => token.clone(),
        });
    }
    copy
}

/// Whether syn needs the word at `index` as it is.
fn is_syntax(tokens: &[TokenTree], index: usize) -> bool {
    let is_keyword = |index: usize| {
        let word = tokens.ident(index).map(Ident::to_string);
        KEYWORDS.split(' ').any(|keyword| Some(keyword) == word.as_deref())
    };
    let is_field = tokens.follows(index, ".") && !tokens.follows(index, "..");
    let has_field = tokens.punct(index + 1) == Some('.') && !tokens.is_operator(index + 1, "..");
    if is_field || has_field {
        return false;
    }
    match tokens[index].to_string().as_str() {
        "macro_rules" => tokens.punct(index + 1) == Some('!'),
        "raw" => tokens.is_any_word(index + 1, &["const", "mut"]),
        "safe" => tokens.is_any_word(index + 1, &["fn", "static"]),
        "union" => tokens.ident(index + 1).is_some() && !is_keyword(index + 1),
        _ => tokens.follows(index, "'") || is_keyword(index),
    }
}
