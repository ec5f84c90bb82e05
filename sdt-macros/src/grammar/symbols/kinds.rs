//! Declares the kinds of a syntax tree, and says which productions make a node.

use super::declare::Resolver;
use crate::grammar::{Grammar, Kinds, Node};
use crate::support::cfg::Symbol;
use crate::support::diagnostic::Diagnostic;
use crate::support::tokens::name_of;
use crate::syntax::{Alternative, Element, Evaluator, File, NonterminalDeclaration, Part, Settings, Spelling};
use proc_macro2::{Ident, Span};

/// rowan has 16 bits for a kind.
const MAX_KINDS: usize = 1 << 16;

impl Resolver<'_> {
    pub fn declare_kinds(&mut self, file: &File) {
        let alternatives =
            || file.nonterminals.iter().flat_map(|rule| rule.alternatives.iter().map(move |it| (rule, it)));
        let nodes = || alternatives().filter_map(|(rule, alternative)| Some((rule, alternative.node.as_ref()?)));
        let Some(enumeration) = &file.settings.syntax_tree else {
            if let Some((_, name)) = nodes().next().filter(|_| file.is_sound) {
                let error =
                    Diagnostic::new(name.span(), "this grammar makes no syntax tree, so it has no nodes to name");
                self.diagnostics.error(error.help("declare `syntax_tree Kind;`, or remove each `#[node]`"));
            }
            return;
        };
        obstacle(enumeration, file).into_iter().for_each(|error| self.diagnostics.error(error));
        for (rule, name) in nodes().filter(|(rule, _)| rule.is_inline) {
            let error = Diagnostic::new(name.span(), format!("`{}` is `inline`, so it makes no node", rule.name));
            self.diagnostics.error(error.help("remove `inline`, or put the `#[node]` on the alternative that uses it"));
        }
        let (mut kinds, named) = (Kinds::new(), nodes().map(|(_, name)| name).filter(|name| *name != "_"));
        for (name, span) in symbol_names(file).chain(named.map(|name| (name_of(name), name.span()))) {
            let reason = match name.as_str() {
                name if Kinds::BUILT_IN.contains(&name) => {
                    format!("`{name}` is taken: the syntax tree has a built-in `{enumeration}::{name}`")
                }
                "self" | "Self" | "super" | "crate" | "_" => {
                    format!("no variant of `{enumeration}` can be called `{name}`")
                }
                _ => {
                    kinds.add(name);
                    continue;
                }
            };
            self.diagnostics.error(Diagnostic::new(span, reason).help("choose another name"));
        }
        if kinds.names.len() > MAX_KINDS {
            let error = Diagnostic::new(enumeration.span(), format!("a syntax tree has at most {MAX_KINDS} kinds"));
            self.diagnostics.error(error.help("let alternatives share the name of their `#[node]`"));
        }
        self.grammar.kinds = Some(kinds);
    }
}

/// What an `alternative` of the `declared` rule makes. `body` has its symbols.
pub fn node_of(
    grammar: &Grammar,
    declared: &NonterminalDeclaration,
    alternative: &Alternative,
    mut body: impl Iterator<Item = Symbol>,
) -> Option<Node> {
    let kinds = grammar.kinds.as_ref().filter(|_| !declared.is_inline)?;
    let mut elements =
        alternative.parts.iter().filter(|it| !matches!(it, Part::Action(_) | Part::Element(Element::Condition(_))));
    let is_one_symbol =
        matches!((elements.next(), elements.next()), (Some(Part::Element(Element::Symbol { .. })), None));
    // A helper here only makes a tuple of the values of a parameter, and has that parameter's name.
    let is_token = |symbol: Symbol| grammar.terminals.iter().any(|terminal| terminal.name == grammar.name(symbol));
    let is_phrase =
        |symbol: Symbol| symbol.nonterminal().is_some_and(|it| !(grammar.is_helper(it) && is_token(symbol)));
    if alternative.node.is_none() && is_one_symbol && body.all(is_phrase) {
        return None;
    }
    // No kind is called `_`, so `#[node(_)]` makes nothing.
    let kind = kinds.named(&name_of(alternative.node.as_ref().unwrap_or(&declared.name)))?;
    Some(Node { kind, is_named: alternative.node.is_some() })
}

/// Those of the tokens, the skips and the nonterminals.
fn symbol_names(file: &File) -> impl Iterator<Item = (String, Span)> {
    let of_lines =
        file.lines.iter().flat_map(|lines| [&lines.newline].into_iter().chain(lines.blocks.iter().flatten()));
    let tokens = file.tokens.iter().filter_map(|token| token.name.as_ref()).chain(of_lines.map(|token| &token.name));
    let tokens = tokens.filter_map(|name| match &name.spelling {
        Spelling::Word(word) => Some((word.clone(), name.span)),
        Spelling::Literal(_) => None,
    });
    let skips = file.tokens.iter().filter_map(|token| token.definition.as_ref()?.label.as_ref());
    tokens.chain(skips.chain(file.nonterminals.iter().map(|rule| &rule.name)).map(|name| (name_of(name), name.span())))
}

/// Why this grammar can have no tree.
fn obstacle(enumeration: &Ident, file: &File) -> Option<Diagnostic> {
    let (message, help) = match file.settings {
        _ if !cfg!(feature = "rowan") => (
            "`syntax_tree` needs the cargo feature `rowan`",
            "add `features = [\"rowan\"]` to sdt-runtime in Cargo.toml",
        ),
        Settings { input_type: Some(_), .. } => (
            "a syntax tree holds the text, which the parser never sees with your own lexer",
            "declare the tokens with patterns, or remove `syntax_tree`",
        ),
        Settings { reads_bytes: true, .. } => {
            ("a syntax tree holds text, not bytes", "remove `input [u8];`, and decode the input first")
        }
        Settings { evaluator: Evaluator::Ll, .. } => {
            ("`syntax_tree` repairs the input, which `evaluate ll` cannot do", "remove `evaluate ll;`")
        }
        _ if name_of(enumeration) == name_of(&file.header.name) => {
            ("the grammar has this name already", "give the enum another, as in `syntax_tree Kind;`")
        }
        _ => return None,
    };
    Some(Diagnostic::new(enumeration.span(), message).help(help))
}
