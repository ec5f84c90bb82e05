//! Walks tokens that need not be Rust: the inside of a macro call, and half-typed code.
//!
//! At each token it tries to parse an expression, and moves on by one token where there is none.
//! In `map! { key => X.a.len() }` that finds `key` and `X.a.len()`.

use super::handling::{Effect, Fate, Handling, Usage};
use super::identifier::Identifier;
use super::model::NamePosition;
use super::walk::Walk;
use crate::support::tokens::{Peek, string_value};
use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Expr, Pat, Stmt, Token};

/// The standard macros that only borrow their arguments.
const FORMATTING: &str = "assert_eq assert_ne debug_assert_eq debug_assert_ne eprint eprintln format format_args \
    panic print println todo unimplemented unreachable";
/// The standard macros whose arguments are like those of a function.
const PASSING: &str = "assert dbg debug_assert vec";

/// Whether `name` is a standard macro that only borrows its arguments.
pub fn only_formats(name: &str) -> bool {
    FORMATTING.split(' ').any(|known| known == name)
}

/// Whether `name` is a standard macro whose arguments are expressions.
pub fn is_standard_macro(name: &str) -> bool {
    only_formats(name) || PASSING.split(' ').chain(["write", "writeln"]).any(|known| known == name)
}

/// What a run of tokens holds.
#[derive(Clone, Copy)]
pub enum Contents {
    Statements,
    /// With what is done to those before a format string.
    Arguments(Handling),
}

impl Walk<'_> {
    pub fn macro_call(&mut self, call: &syn::Macro, fate: Fate) {
        let name = call.path.segments.last().map(|last| self.numbered.name(&last.ident)).unwrap_or_default();
        let handling = match name.as_str() {
            "write" | "writeln" => Handling { usage: Usage::Borrow, effect: Effect::Evident },
            "matches" if call.parse_body_with(|input: ParseStream<'_>| self.matches(input)).is_ok() => return,
            _ if only_formats(&name) => Handling::BORROW,
            _ if PASSING.split(' ').any(|known| known == name) => Handling::PASS,
            _ if fate == Fate::Dropped => Handling { usage: Usage::Use, effect: Effect::Evident },
            _ => Handling::UNKNOWN,
        };
        self.macros.push(name);
        self.loosely(call.tokens.clone(), Contents::Arguments(handling));
    }

    fn matches(&mut self, input: ParseStream<'_>) -> syn::Result<()> {
        let expression: Expr = input.parse()?;
        input.parse::<Token![,]>()?;
        let pattern = Pat::parse_multi_with_leading_vert(input)?;
        let guard: Option<Expr> = input.parse::<Option<Token![if]>>()?.map(|_| input.parse()).transpose()?;
        input.parse::<Option<Token![,]>>()?;
        self.matching(&expression, &pattern, guard.as_ref());
        Ok(())
    }

    /// Walks what the rules of a `macro_rules!` expand to.
    pub fn macro_definition(&mut self, definition: &syn::Macro) {
        let tokens: Vec<TokenTree> = definition.tokens.clone().into_iter().collect();
        for (index, token) in tokens.iter().enumerate() {
            if let (TokenTree::Group(body), true) = (token, tokens.follows(index, "=>")) {
                self.loosely(body.stream(), Contents::Statements);
            }
        }
    }

    pub fn loosely(&mut self, tokens: TokenStream, contents: Contents) {
        let mut reader = LooseReader { contents, captures: None, follows_path: false };
        self.scoped(|walk| {
            let read = |input: ParseStream<'_>| {
                while !input.is_empty() {
                    reader.step(walk, input)?;
                }
                Ok(())
            };
            // Whatever is wrong with these tokens is for rustc to say.
            let _ = read.parse2(tokens);
        });
        for name in reader.captures.unwrap_or_default() {
            if self.binder(&name).is_none() {
                self.captures.push(name);
            }
        }
    }
}

struct LooseReader {
    contents: Contents,
    /// What the format strings so far take from around them, once there has been one.
    captures: Option<Vec<Identifier>>,
    /// Whether the next name belongs to the token before it, as after `.` or `::`.
    follows_path: bool,
}

/// Consumes a `T` if one comes next.
fn attempt<T: Parse>(input: ParseStream<'_>) -> Option<T> {
    let fork = input.fork();
    let parsed = fork.parse().ok()?;
    input.advance_to(&fork);
    Some(parsed)
}

fn is_assignment(input: ParseStream<'_>) -> bool {
    input.peek(Token![=]) && !input.peek(Token![==]) && !input.peek(Token![=>])
}

impl LooseReader {
    /// Consumes at least one token.
    fn step(&mut self, walk: &mut Walk<'_>, input: ParseStream<'_>) -> syn::Result<()> {
        if std::mem::take(&mut self.follows_path) && attempt::<Ident>(input).is_some() {
            return Ok(());
        }
        if self.format_argument(walk, input) {
            return Ok(());
        }
        let may_be_statement = matches!(self.contents, Contents::Statements) || input.peek(Token![let]);
        if may_be_statement && let Some(statement) = attempt::<Stmt>(input) {
            walk.statement(&statement, Fate::Dropped);
        } else if let Some(expression) = attempt::<Expr>(input) {
            // `flag { x }` is no struct if `flag` is a variable.
            if let Expr::Struct(value) = &expression
                && let Some(name) = value.path.get_ident()
            {
                walk.note(name, Handling::PASS, None, NamePosition::Operand);
            }
            match self.contents {
                Contents::Statements => walk.value(&expression, Fate::Dropped),
                Contents::Arguments(handling) => walk.expression(&expression, handling, Fate::Used),
            }
        } else {
            self.follows_path = input.peek(Token![::]) || (input.peek(Token![.]) && !input.peek(Token![..]));
            match input.parse()? {
                TokenTree::Group(group) => walk.loosely(group.stream(), self.contents),
                TokenTree::Ident(name) => name_in_broken_expression(walk, &name, input),
                TokenTree::Punct(punct) if punct.as_char() == '\'' || (self.follows_path && punct.as_char() == ':') => {
                    input.parse::<TokenTree>()?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Consumes a format string, or the `name =` of an argument after one.
    fn format_argument(&mut self, walk: &Walk<'_>, input: ParseStream<'_>) -> bool {
        let Contents::Arguments(handling) = &mut self.contents else { return false };
        let fork = input.fork();
        let Ok(token) = fork.parse::<TokenTree>() else { return false };
        match (&token, string_value(&token), &mut self.captures) {
            (_, Some(string), captures) => {
                let names = captured_names(&string.text).into_iter();
                captures.get_or_insert_default().extend(names.map(|text| Identifier { text, span: token.span() }));
                if string.text.contains('{') {
                    handling.effect = handling.effect.min(Effect::Standard);
                }
                // It may also start an expression.
                if !fork.is_empty() && !fork.peek(Token![,]) {
                    return false;
                }
            }
            (TokenTree::Ident(name), _, Some(captures)) if is_assignment(&fork) => {
                captures.retain(|capture| capture.text != walk.numbered.name(name));
            }
            _ => return false,
        }
        input.advance_to(&fork);
        true
    }
}

/// `rest` follows the name. An editor sends `X.a = y.` and the like, which still define `X.a`.
fn name_in_broken_expression(walk: &mut Walk<'_>, name: &Ident, rest: ParseStream<'_>) {
    let fork = rest.fork();
    let has_field = attempt::<Token![.]>(&fork).is_some() && attempt::<Ident>(&fork).is_some();
    let handling = if is_assignment(&fork) { Handling::DEFINE } else { Handling::PASS };
    if has_field {
        walk.note(name, handling.of_whole(), Some(handling), NamePosition::Operand);
    } else if !rest.peek(Token![::]) && (!rest.peek(Token![!]) || rest.peek(Token![!=])) {
        walk.note(name, handling, None, NamePosition::Operand);
    }
}

/// The names in `{name}` and `{:name$}` of a format string.
fn captured_names(text: &str) -> Vec<String> {
    let is_in_name = |character: char| character.is_alphanumeric() || character == '_';
    let mut names = Vec::new();
    let mut rest = text;
    while let Some((_, after)) = rest.split_once('{') {
        if let Some(after) = after.strip_prefix('{') {
            rest = after;
            continue;
        }
        // The fill before an alignment may be a brace.
        let is_fill = |end: usize| after[..end].ends_with(':') && after[end + 1..].starts_with(['<', '^', '>']);
        let Some((end, _)) = after.match_indices('}').find(|&(end, _)| !is_fill(end)) else { break };
        let field = &after[..end];
        rest = &after[end + 1..];
        let (name, format) = field.split_once(':').unwrap_or((field, ""));
        names.push(name.trim().to_owned());
        for before_dollar in format.split_inclusive('$').filter_map(|part| part.strip_suffix('$')) {
            let width = &before_dollar[before_dollar.trim_end_matches(is_in_name).len()..];
            names.push(width.trim_start_matches('0').to_owned());
        }
    }
    names
}
