//! The Lua example, and what the server needs to read its trees.

#[allow(dead_code)]
#[path = "../../lua/grammar.rs"]
mod grammar;
#[path = "../../lua/jumps.rs"]
mod jumps;
#[allow(dead_code)]
#[path = "../../lua/lexical.rs"]
mod lexical;
#[allow(dead_code)]
#[path = "../../support/report.rs"]
mod report;
#[path = "../../lua/scope.rs"]
mod scope;

use grammar::Lua;
pub use grammar::{Globals, Kind};
use sdt_runtime::rowan;

pub type Error = sdt_runtime::Error<report::Mistake>;
pub type Node = rowan::SyntaxNode<Kind>;
pub type Token = rowan::SyntaxToken<Kind>;

/// Where the code starts, after any byte-order mark and `#!` line.
pub fn code_start(text: &str) -> usize {
    text.len() - lexical::without_shebang(text.as_bytes()).len()
}

pub fn parse(code: &str) -> (Node, Vec<Error>, Globals<'_>) {
    let (mut globals, scope, context) = Default::default();
    let (tree, _, errors) = Lua::Chunk.syntax_tree(code, code.as_bytes(), &mut globals, scope, context);
    (tree, errors, globals)
}

/// The tokens that could follow `code`.
pub fn next_tokens(code: &str) -> Vec<&'static str> {
    let (mut globals, scope, context) = Default::default();
    Lua::Chunk.completions(code, code.as_bytes(), &mut globals, scope, context)
}

/// The tokens of `node` itself, and not those of its children.
pub fn tokens(node: &Node) -> impl Iterator<Item = Token> + use<> {
    node.children_with_tokens().filter_map(rowan::NodeOrToken::into_token)
}

pub fn is_skipped(token: &Token) -> bool {
    matches!(token.kind(), Kind::Space | Kind::Comment)
}

/// Whether `node` is a `function a:b() end`.
pub fn is_method(node: &Node) -> bool {
    node.kind() == Kind::Function && tokens(node).any(|token| token.text() == ":")
}

/// The name of a `Declared` or an `Attributed`.
pub fn declared_name(node: &Node) -> Option<Token> {
    match node.kind() {
        Kind::Declared => tokens(node).find(|token| token.kind() == Kind::Name),
        Kind::Attributed => node.children().find_map(|child| declared_name(&child)),
        _ => None,
    }
}
