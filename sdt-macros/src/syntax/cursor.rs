//! A position in the grammar's tokens.

use crate::rust::without_fragments;
use crate::support::diagnostic::{Diagnostic, Diagnostics, Location};
use crate::support::tokens::{Peek, trees};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};

pub type Parsed<T> = Result<T, Diagnostic>;

/// The words that start a declaration. They serve "did you mean", and going on after a missing `;`.
pub const DIRECTIVES: [&str; 20] = [
    "grammar",
    "type",
    "evaluate",
    "markers",
    "inspect",
    "left",
    "right",
    "nonassoc",
    "skip",
    "token",
    "contextual",
    "input",
    "mode",
    "lines",
    "brackets",
    "fragment",
    "ignore_case",
    "ends_after",
    "joins_before",
    "syntax_tree",
];

/// What one declaration says about how to read all the others.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Dialect {
    /// Whether `if` is a symbol, and so starts no condition.
    pub declares_if: bool,
    pub ignores_case: bool,
}

/// [`Peek`] counts from the current token.
pub struct Cursor<'a> {
    tokens: Vec<TokenTree>,
    position: usize,
    /// Where to point when there are no tokens at all.
    outer: Span,
    /// The directive words that this grammar uses as names of symbols.
    symbols: Vec<String>,
    pub dialect: Dialect,
    pub diagnostics: &'a mut Diagnostics,
}

impl Peek for Cursor<'_> {
    fn token(&self, index: usize) -> Option<&TokenTree> {
        self.tokens.get(self.position.checked_add(index)?)
    }
}

/// A `macro_rules!` around the grammar wraps what it substitutes in invisible groups. Those around
/// a type, a pattern or an expression of several tokens stay, so that no word in them is a directive.
fn unwrapped(token: TokenTree) -> Vec<TokenTree> {
    if let TokenTree::Group(group) = &token
        && group.delimiter() == Delimiter::None
    {
        let inner: Vec<TokenTree> = trees(group).into_iter().flat_map(unwrapped).collect();
        if inner.len() <= 1 || inner.is_word(0, "pub") {
            return inner;
        }
    }
    vec![token]
}

/// Whether `Name ->` is at `index`, perhaps with `<...>` and `(...)` after the name.
pub fn is_head(tokens: &(impl Peek + ?Sized), index: usize) -> bool {
    let mut next = index + 1;
    if tokens.punct(next) == Some('<') {
        let is_listed = |&index: &usize| tokens.ident(index).is_some() || tokens.punct(index) == Some(',');
        next += 1 + (next + 1..).take_while(is_listed).count();
        if tokens.punct(next) != Some('>') {
            return false;
        }
        next += 1;
    }
    next += usize::from(tokens.group(next, Delimiter::Parenthesis).is_some());
    tokens.ident(index).is_some() && tokens.is_operator(next, "->")
}

impl<'a> Cursor<'a> {
    pub fn new(stream: TokenStream, outer: Span, diagnostics: &'a mut Diagnostics) -> Self {
        let tokens: Vec<TokenTree> = stream.into_iter().flat_map(unwrapped).collect();
        let symbols = (0..tokens.len())
            .filter(|&index| tokens.is_any_word(index, &DIRECTIVES))
            .filter(|&index| is_head(&tokens[..], index) || tokens.is_word(index.wrapping_sub(1), "token"))
            .map(|index| tokens[index].to_string())
            .collect();
        Self { tokens, position: 0, outer, symbols, dialect: Dialect::default(), diagnostics }
    }

    pub fn inside(&mut self, group: &Group) -> Cursor<'_> {
        let mut inner = Cursor::new(group.stream(), group.span(), self.diagnostics);
        inner.symbols.clone_from(&self.symbols);
        inner.dialect = self.dialect;
        inner
    }

    /// How many tokens have been consumed.
    pub fn position(&self) -> usize {
        self.position
    }

    pub fn is_at_end(&self) -> bool {
        self.position >= self.tokens.len()
    }

    pub fn span(&self) -> Span {
        self.token(0).map_or_else(|| self.previous_span(), TokenTree::span)
    }

    pub fn previous_span(&self) -> Span {
        self.tokens.get(self.position.wrapping_sub(1)).map_or(self.outer, TokenTree::span)
    }

    /// From `start` to the token consumed last.
    pub fn since(&self, start: Span) -> Location {
        Location::from(start).to(self.previous_span())
    }

    pub fn advance(&mut self, count: usize) {
        self.position = (self.position + count).min(self.tokens.len());
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.is_word(0, word);
        self.advance(usize::from(found));
        found
    }

    pub fn eat_operator(&mut self, operator: &str) -> bool {
        let found = self.is_operator(0, operator);
        self.advance(if found { operator.len() } else { 0 });
        found
    }

    pub fn eat_ident(&mut self) -> Option<Ident> {
        let ident = self.ident(0)?.clone();
        self.advance(1);
        Some(ident)
    }

    pub fn eat_group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let group = self.group(0, delimiter)?.clone();
        self.advance(1);
        Some(group)
    }

    /// The tokens before the first place where `stop` holds.
    pub fn take_until(&mut self, stop: impl Fn(&Self) -> bool) -> Vec<TokenTree> {
        let start = self.position;
        while !self.is_at_end() && !stop(self) {
            self.advance(1);
        }
        self.tokens[start..self.position].to_vec()
    }

    /// The tokens from here to the next `;`.
    pub fn rest_of_declaration(&self) -> &[TokenTree] {
        let length = (0..).take_while(|&index| self.token(index).is_some() && self.punct(index) != Some(';')).count();
        &self.tokens[self.position..][..length]
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let found = match self.token(0) {
            None => return Diagnostic::new(self.span(), format!("expected {what} after this")),
            Some(TokenTree::Group(group)) => match group.delimiter() {
                Delimiter::Brace => "{".into(),
                Delimiter::Bracket => "[".into(),
                _ => "(".into(),
            },
            Some(token) => token.to_string(),
        };
        Diagnostic::new(self.span(), format!("expected {what}, found `{found}`"))
    }

    /// Whether a new declaration plainly starts here, though the last may have had no `;`.
    pub fn is_at_declaration(&self) -> bool {
        let declares_attributes = self.group(1, Delimiter::Parenthesis).is_some_and(|list| {
            trees(list).is_any_word(0, &["inh", "syn", "auto"]) && trees(list).punct(2) == Some(':')
        });
        // Without its `;` before it, such a word is more likely a name of the user's.
        let is_plain_word = self.is_any_word(0, &["ignore_case", "ends_after", "joins_before", "syntax_tree"]);
        let is_definition = self.ident(1).is_some() && self.punct(2) == Some('=') && !self.is_operator(2, "=>");
        let is_directive = self.is_any_word(0, &DIRECTIVES)
            && self.punct(1).is_none_or(|punct| punct == ';')
            && !self.symbols.iter().any(|symbol| self.is_word(0, symbol))
            && (!self.is_any_word(0, &["mode", "lines", "brackets"]) || self.is_lexing_declaration())
            && (!self.is_word(0, "fragment") || is_definition)
            && !is_plain_word;
        // Neither the lifetime `'input` nor the end of a path starts anything.
        if self.tokens.is_member(self.position) {
            return false;
        }
        self.is_word(0, "pub")
            || (self.punct(0) == Some('#')
                && self.group(1, Delimiter::Bracket).is_some()
                && self.alternative_attribute().is_none())
            || is_head(self, 0)
            || (self.is_word(0, "inline") && is_head(self, 1))
            || (self.ident(0).is_some() && declares_attributes && !self.is_any_word(0, &DIRECTIVES))
            || is_directive
    }

    /// `mode`, `lines` and `brackets` may also name a function, a binding or a precedence level.
    fn is_lexing_declaration(&self) -> bool {
        if self.is_word(0, "mode") {
            let body = self.group(2, Delimiter::Brace).filter(|_| self.ident(1).is_some());
            return body.is_some_and(|body| trees(body).is_any_word(0, &["token", "skip"]));
        }
        let starts_line = Location::from(self.span()).line() != Location::from(self.previous_span()).line();
        let follows_word = self.tokens.ident(self.position.wrapping_sub(1)).is_some();
        starts_line
            && !follows_word
            && (self.ident(1).is_some() || matches!(self.token(1), Some(TokenTree::Literal(_))))
    }

    /// The brackets of a `#[yields]` or a `#[node]`, if that is next.
    pub fn alternative_attribute(&self) -> Option<&Group> {
        let brackets = self.group(1, Delimiter::Bracket).filter(|_| self.punct(0) == Some('#'));
        brackets.filter(|it| trees(it).is_any_word(0, &["yields", "node"]))
    }

    pub fn is_at_declaration_end(&self) -> bool {
        self.is_at_end() || self.punct(0) == Some(';') || self.is_at_declaration()
    }

    /// Consumes the `;` of a declaration.
    pub fn finish_declaration(&mut self) -> Parsed<()> {
        if !self.is_at_declaration_end() {
            return Err(self.expected("`;`"));
        }
        if !self.eat_operator(";") {
            let error = Diagnostic::new(self.previous_span(), "missing `;` after this declaration");
            self.diagnostics.error(error.help("every declaration ends with `;`, also after a closing brace"));
        }
        Ok(())
    }

    pub fn skip_declaration(&mut self) {
        self.take_until(Self::is_at_declaration_end);
        self.eat_operator(";");
    }

    /// Rust syntax, read by syn from `tokens`, which were just consumed.
    pub fn rust<T>(&self, tokens: TokenStream, parser: impl FnOnce(ParseStream<'_>) -> syn::Result<T>) -> Parsed<T> {
        let fallback = self.previous_span();
        parser.parse2(tokens).map_err(|error| {
            // At the end of its input syn has no token to blame, and blames the whole macro.
            match error.to_string().strip_prefix("unexpected end of input") {
                Some(rest) => Diagnostic::new(fallback, format!("this ends too early{rest}")),
                None => Diagnostic::new(error.span(), error.to_string()),
            }
        })
    }

    /// The `#[...]` before a declaration.
    pub fn outer_attributes(&mut self) -> Vec<Group> {
        let mut attributes = Vec::new();
        while let (Some('#'), Some(group)) = (self.punct(0), self.group(1, Delimiter::Bracket)) {
            attributes.push(regrouped_attribute(group));
            self.advance(2);
        }
        attributes
    }
}

/// The brackets of an attribute, without the invisible group of a `#[$meta]`.
fn regrouped_attribute(brackets: &Group) -> Group {
    let mut regrouped = Group::new(Delimiter::Bracket, without_fragments(&trees(brackets)).into_iter().collect());
    regrouped.set_span(brackets.span());
    regrouped
}

/// Whether `attributes` allow or expect one of `lints`.
pub fn allows(attributes: &[Group], lints: &[&str]) -> bool {
    attributes.iter().map(trees).any(|attribute| {
        let allowed = attribute.group(1, Delimiter::Parenthesis).map(trees).unwrap_or_default();
        attribute.is_any_word(0, &["allow", "expect"])
            && (0..allowed.len()).any(|index| allowed.is_any_word(index, lints))
    })
}

pub fn allows_unused(attributes: &[Group]) -> bool {
    allows(attributes, &["unused", "dead_code", "deprecated", "warnings"])
}
