//! Splits a block into its statements, and reads each one.

use super::fragments::without_fragments;
use super::handling::{Fate, lends_mutably};
use super::items;
use super::macros::Contents;
use super::model::{Binding, Initializer, ItemFacts, Let, ParsedStatement, StatementKind};
use super::numbered::{NumberedTokens, word_count};
use super::patterns::{Bindings, Refutability};
use super::walk::{Walk, lone_name};
use crate::support::tokens::{Peek, regrouped, trees};
use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Expr, Pat, Stmt, Token};

/// The statements inside the braces of an action or of `where`.
///
/// One that does not parse runs to the next `;`. It reaches rustc as it is, so that the error is
/// rustc's own and an editor can go on completing it.
pub fn statements(braces: &Group) -> Vec<ParsedStatement> {
    let tokens = without_fragments(&trees(braces));
    let numbered = NumberedTokens::new(&tokens);
    let mut reader = Reader { walk: Walk::new(&numbered), rest: &tokens, words_read: 0 };
    let mut statements = Vec::new();
    let read_all = |input: ParseStream<'_>| {
        while !reader.rest.is_empty() {
            statements.extend(reader.statement(input)?);
        }
        input.parse::<TokenStream>()
    };
    // With a `;` the last statement parses as the others do.
    let copy = &numbered.tokens;
    let _ = read_all.parse2(quote!(#copy;));
    statements
}

/// The inside of `=> { }`: without its braces if it is one expression, and otherwise with them.
pub fn block_value(braces: &Group) -> ParsedStatement {
    let inside = without_fragments(&trees(braces));
    let is_one_expression = |tokens: &[TokenTree]| {
        let statements = syn::Block::parse_within.parse2(NumberedTokens::new(tokens).tokens);
        matches!(statements.as_deref(), Ok([Stmt::Expr(_, None)])) && tokens.punct(0) != Some('#')
    };
    if is_one_expression(&inside) {
        return expression(&inside);
    }
    // An editor completes `x.` by comparing its expansion with that of `x.name`, so the two must start alike.
    if is_one_expression(&with_fields(&inside)) {
        let mut end = Punct::new(';', Spacing::Alone);
        end.set_span(braces.span_close());
        let mut statement = expression(&inside);
        statement.tokens.push(end.into());
        return statement;
    }
    // What a `#[cfg]` leaves of it may need no braces, and a lint must not take them for the user's choice.
    let mut braces = braces.clone();
    if (0..inside.len()).any(|index| inside.punct(index) == Some('#')) {
        braces.set_span(Span::call_site().located_at(braces.span()));
    }
    expression(&[braces.into()])
}

/// `tokens` with a name after each dot that has none.
fn with_fields(tokens: &[TokenTree]) -> Vec<TokenTree> {
    let mut completed = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        completed.push(match token {
            TokenTree::Group(group) => regrouped(group, with_fields(&trees(group))),
            other => other.clone(),
        });
        let is_dot =
            tokens.punct(index) == Some('.') && !tokens.follows(index, ".") && !tokens.is_operator(index, "..");
        if is_dot && !matches!(tokens.get(index + 1), Some(TokenTree::Ident(_) | TokenTree::Literal(_))) {
            completed.push(Ident::new("field", token.span()).into());
        }
    }
    completed
}

/// How many values the inside of `=> { }` gives, if it is a tuple or a literal.
pub fn value_count(braces: &Group) -> Option<usize> {
    match syn::parse2(NumberedTokens::new(&without_fragments(&trees(braces))).tokens).ok()? {
        syn::Expr::Tuple(tuple) => Some(tuple.elems.len()),
        syn::Expr::Lit(_) => Some(1),
        _ => None,
    }
}

/// An expression whose value is used.
pub fn expression(tokens: &[TokenTree]) -> ParsedStatement {
    let tokens = without_fragments(tokens);
    let numbered = NumberedTokens::new(&tokens);
    let mut reader = Reader { walk: Walk::new(&numbered), rest: &tokens, words_read: 0 };
    match syn::parse2(numbered.tokens.clone()) {
        Ok(expression) => reader.walk.value(&expression, Fate::Used),
        Err(_) => reader.walk.loosely(numbered.tokens.clone(), Contents::Statements),
    }
    reader.take(tokens.len(), StatementKind::Other)
}

/// Whether `tokens` are one expression, or would be with a name after their last `.`.
pub fn is_expression_being_typed(tokens: &[TokenTree]) -> bool {
    syn::parse2::<Expr>(NumberedTokens::new(&with_fields(&without_fragments(tokens))).tokens).is_ok()
}

/// How many of `tokens` make up the expression that they start with. As in the condition of an
/// `if`, braces after a name do not belong to it.
pub fn expression_length(tokens: &[TokenTree]) -> Option<usize> {
    leading_length(tokens, Expr::parse_without_eager_brace)
}

/// How many of `tokens` are taken by `parse`.
pub(super) fn leading_length(tokens: &[TokenTree], parse: fn(ParseStream<'_>) -> syn::Result<Expr>) -> Option<usize> {
    let length = |input: ParseStream<'_>| {
        parse(input)?;
        Ok(tokens.len().saturating_sub(input.parse::<TokenStream>()?.into_iter().count()))
    };
    length.parse2(NumberedTokens::new(tokens).tokens).ok()
}

/// How many tokens the `move` closure or `async move` block has that starts at `index`, if one does.
pub fn move_closure_length(tokens: &[TokenTree], index: usize) -> Option<usize> {
    let keyword = index + usize::from(tokens.is_word(index, "async"));
    if !tokens.is_word(keyword, "move") || tokens.is_member(index) || tokens.is_word(index.wrapping_sub(1), "async") {
        return None;
    }
    let tokens = &tokens[index..];
    // In the body of a macro it need not parse, but its braces show its end.
    let braces = || {
        Some(
            (0..tokens.len()).find(|&end| tokens.follows(end, "|") && tokens.group(end, Delimiter::Brace).is_some())?
                + 1,
        )
    };
    leading_length(tokens, Expr::parse).or_else(braces)
}

pub fn is_pattern(tokens: &[TokenTree]) -> bool {
    Pat::parse_multi_with_leading_vert.parse2(NumberedTokens::new(tokens).tokens).is_ok()
}

/// The variables that the pattern of a match arm binds.
pub fn pattern_bindings(tokens: &[TokenTree]) -> Vec<Binding> {
    let numbered = NumberedTokens::new(&without_fragments(tokens));
    let pattern = Pat::parse_multi_with_leading_vert.parse2(numbered.tokens.clone());
    pattern.map(|pattern| Bindings::of(&pattern, Refutability::Refutable, &numbered).found).unwrap_or_default()
}

/// Goes through the user's tokens as syn goes through their numbered names.
struct Reader<'a> {
    walk: Walk<'a>,
    rest: &'a [TokenTree],
    words_read: usize,
}

impl Reader<'_> {
    /// Consumes a statement, or a lone `;`.
    fn statement(&mut self, input: ParseStream<'_>) -> syn::Result<Option<ParsedStatement>> {
        if self.rest.punct(0) == Some(';') {
            self.rest = &self.rest[1..];
            return input.parse::<Token![;]>().map(|_| None);
        }
        if self.rest.punct(0) == Some('#') && self.rest.punct(1) == Some('!') && self.rest.len() > 2 {
            consume(input, 3)?;
            return Ok(Some(self.take(3, StatementKind::InnerAttribute)));
        }
        let fork = input.fork();
        let Ok(statement) = fork.parse::<Stmt>() else { return self.broken_statement(input).map(Some) };
        let (mut cursor, mut length) = (input.cursor(), 0);
        while let Some((_, next)) = cursor.token_tree().filter(|_| cursor != fork.cursor()) {
            (cursor, length) = (next, length + 1);
        }
        input.advance_to(&fork);
        let length = length.min(self.rest.len());
        let kind = self.kind(&statement, &self.rest[..length]);
        match kind {
            StatementKind::Item(_) => self.walk.pass_over_item(statement.to_token_stream()),
            _ => self.walk.scoped(|walk| walk.statement(&statement, Fate::Dropped)),
        }
        Ok(Some(self.take(length, kind)))
    }

    fn broken_statement(&mut self, input: ParseStream<'_>) -> syn::Result<ParsedStatement> {
        let end = (0..self.rest.len()).find(|&index| self.rest.punct(index) == Some(';'));
        let length = end.map_or(self.rest.len(), |end| end + 1);
        let mut tokens = consume(input, length)?;
        // The head of a `let` is mostly whole while its value is being typed.
        let head_length = (0..length).find(|&index| tokens.is_assignment(index)).unwrap_or(0);
        let head = &tokens[..head_length];
        let mut kind = StatementKind::Other;
        if let Ok(statement @ Stmt::Local(_)) = syn::parse2(quote!(#(#head)* = ();)) {
            kind = self.kind(&statement, self.rest);
            tokens.drain(..head_length);
        }
        self.walk.loosely(tokens.into_iter().collect(), Contents::Statements);
        Ok(self.take(length, kind))
    }

    /// Makes a statement of the next `length` tokens, which have been walked.
    fn take(&mut self, length: usize, kind: StatementKind) -> ParsedStatement {
        let (tokens, rest) = self.rest.split_at(length);
        let words = self.words_read..self.words_read + word_count(tokens);
        (self.rest, self.words_read) = (rest, words.end);
        ParsedStatement {
            tokens: tokens.to_vec(),
            kind,
            words: self.walk.words.iter().take(words.end).skip(words.start).cloned().collect(),
            captures: std::mem::take(&mut self.walk.captures),
            macros: std::mem::take(&mut self.walk.macros),
        }
    }

    fn kind(&self, statement: &Stmt, tokens: &[TokenTree]) -> StatementKind {
        let numbered = self.walk.numbered;
        match statement {
            Stmt::Local(local) => StatementKind::Let(self.describe_let(local)),
            Stmt::Item(syn::Item::Macro(syn::ItemMacro { ident: Some(name), .. })) => {
                StatementKind::MacroDefinition(numbered.name(name))
            }
            Stmt::Item(item) => StatementKind::Item(items::describe(item, tokens, numbered)),
            Stmt::Macro(call) if holds_items(&call.mac.tokens) => {
                StatementKind::Item(ItemFacts { names: None, can_be_repeated: false })
            }
            _ => StatementKind::Other,
        }
    }

    fn describe_let(&self, local: &syn::Local) -> Let {
        let numbered = self.walk.numbered;
        let has_else = local.init.as_ref().is_some_and(|init| init.diverge.is_some());
        let refutability = if has_else { Refutability::Refutable } else { Refutability::Irrefutable };
        let bindings = Bindings::of(&local.pat, refutability, numbered);
        let initializer = match &local.init {
            _ if bindings.borrows_mutably => Initializer::MutableBorrow,
            Some(init) => self.initializer(&init.expr, &bindings.found),
            None => Initializer::Absent,
        };
        let predicate = |attribute: &syn::Attribute| {
            let tokens: Vec<TokenTree> = numbered.restore(attribute.meta.to_token_stream()).into_iter().collect();
            Some(tokens.group(1, Delimiter::Parenthesis).filter(|_| tokens.is_word(0, "cfg"))?.stream())
        };
        let predicates: Vec<TokenStream> = local.attrs.iter().filter_map(predicate).collect();
        let condition = predicates.into_iter().reduce(|one, other| quote!(all(all(#one), #other)));
        Let { bindings: bindings.found, condition, initializer }
    }

    fn initializer(&self, expression: &Expr, bindings: &[Binding]) -> Initializer {
        let numbered = self.walk.numbered;
        match expression {
            Expr::Closure(_) => Initializer::Closure,
            Expr::Reference(reference) if reference.mutability.is_some() => Initializer::MutableBorrow,
            Expr::MethodCall(call) if lends_mutably(&numbered.name(&call.method)) => Initializer::MutableBorrow,
            Expr::MethodCall(call) if numbered.name(&call.method) == "collect" => Initializer::Other,
            Expr::MethodCall(syn::ExprMethodCall { receiver: inner, .. })
            | Expr::Paren(syn::ExprParen { expr: inner, .. })
            | Expr::Try(syn::ExprTry { expr: inner, .. }) => self.initializer(inner, bindings),
            Expr::Field(syn::ExprField { base, member: syn::Member::Named(field), .. }) => {
                let is_bound = |name| bindings.iter().any(|binding| binding.name == *numbered.original(name));
                let is_own_text = lone_name(base).is_some_and(is_bound) && numbered.name(field) == "text";
                if is_own_text { Initializer::OwnText } else { Initializer::Other }
            }
            _ => Initializer::Other,
        }
    }
}

fn consume(input: ParseStream<'_>, count: usize) -> syn::Result<Vec<TokenTree>> {
    (0..count).map(|_| input.parse()).collect()
}

/// Whether the inside of a macro call is declarations, as that of `thread_local!` is.
fn holds_items(tokens: &TokenStream) -> bool {
    let parse = |tokens| syn::parse2::<syn::File>(tokens).ok();
    let is_declaration = |item: &syn::Item| !matches!(item, syn::Item::Macro(_));
    parse(tokens.clone()).or_else(|| parse(quote!(#tokens;))).is_some_and(|file| file.items.iter().any(is_declaration))
}
