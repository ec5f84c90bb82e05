//! The functions and the top-level locals of a file.

use crate::document::Document;
use crate::lua::{self, Kind, Node, Token};
use lsp_types::{DocumentSymbol, SymbolKind};

/// Symbols further in are left out, since some clients refuse JSON that is nested more than 128 deep.
const MAX_NESTING: usize = 50;

pub fn outline(document: &Document) -> Vec<DocumentSymbol> {
    let mut outline = Outline { document, symbols: Vec::new(), nesting: 0 };
    outline.visit(&document.tree);
    outline.symbols
}

/// One level of the outline.
struct Outline<'a> {
    document: &'a Document,
    symbols: Vec<DocumentSymbol>,
    nesting: usize,
}

impl Outline<'_> {
    /// The recursion follows the tree, which is at most 1,000 deep.
    fn visit(&mut self, node: &Node) {
        match node.kind() {
            Kind::Function | Kind::LocalFunction => {
                let name: Vec<Token> =
                    words(node).filter(|word| !matches!(word.text(), "local" | "function")).collect();
                let kind = if lua::is_method(node) { SymbolKind::METHOD } else { SymbolKind::FUNCTION };
                self.add(&name, kind, node, node.children().find(|child| child.kind() == Kind::Body));
            }
            Kind::Locals | Kind::Assignment | Kind::Field => self.visit_assignment(node),
            _ => node.children().for_each(|child| self.visit(&child)),
        }
    }

    fn visit_assignment(&mut self, node: &Node) {
        let equals = lua::tokens(node).find(|token| token.text() == "=").map(|token| token.text_range().start());
        let is_target = |part: &Node| match equals {
            Some(equals) => part.text_range().start() < equals,
            None => lua::declared_name(part).is_some(),
        };
        let parts = node.children().filter(|child| child.kind() != Kind::ERROR);
        let (targets, values): (Vec<Node>, Vec<Node>) = parts.partition(is_target);

        // The name of a field is a token, and not a node.
        let field = lua::tokens(node).filter(|token| token.kind() == Kind::Name).map(|name| vec![name]);
        let name_of = |target| lua::declared_name(target).map_or_else(|| words(target).collect(), |name| vec![name]);
        let is_top_level_local = node.kind() == Kind::Locals
            && node.ancestors().skip(1).all(|outer| matches!(outer.kind(), Kind::Block | Kind::Chunk));

        let mut values = values.into_iter();
        for name in field.chain(targets.iter().map(name_of)) {
            match values.next() {
                Some(value) if value.kind() == Kind::AnonymousFunction => {
                    self.add(&name, SymbolKind::FUNCTION, node, Some(value));
                }
                value if is_top_level_local => self.add(&name, SymbolKind::VARIABLE, node, value),
                value => value.into_iter().for_each(|value| self.visit(&value)),
            }
        }
        values.for_each(|value| self.visit(&value));
    }

    /// Adds a symbol that covers `whole`. Those in `inside` become its children.
    fn add(&mut self, name: &[Token], kind: SymbolKind, whole: &Node, inside: Option<Node>) {
        let mut inner = Outline { document: self.document, symbols: Vec::new(), nesting: self.nesting + 1 };
        if let Some(inside) = inside.filter(|_| inner.nesting < MAX_NESTING) {
            inner.visit(&inside);
        }
        // A name that a fix has inserted is not in the tree, and the protocol forbids an empty one.
        let (Some(first), Some(last)) = (name.first(), name.last()) else { return self.symbols.extend(inner.symbols) };
        #[expect(deprecated, reason = "the struct has no default for that field")]
        self.symbols.push(DocumentSymbol {
            name: name.iter().map(Token::text).collect(),
            kind,
            range: self.document.range(whole.text_range()),
            selection_range: self.document.range(first.text_range().cover(last.text_range())),
            children: Some(inner.symbols),
            detail: None,
            tags: None,
            deprecated: None,
        });
    }
}

/// The tokens of `node` up to its first function body, without spaces, comments and what a fix has deleted.
fn words(node: &Node) -> impl Iterator<Item = Token> + use<> {
    let head = node.descendants_with_tokens().take_while(|element| element.kind() != Kind::Body);
    head.filter_map(|element| element.into_token())
        .filter(|token| !lua::is_skipped(token) && token.parent().is_some_and(|up| up.kind() != Kind::ERROR))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sketch(symbols: &[DocumentSymbol]) -> String {
        let sketch_one = |symbol: &DocumentSymbol| match symbol.children.as_deref() {
            None | Some([]) => symbol.name.clone(),
            Some(children) => format!("{}({})", symbol.name, sketch(children)),
        };
        symbols.iter().map(sketch_one).collect::<Vec<_>>().join(" ")
    }

    fn outline_of(code: &str) -> String {
        sketch(&outline(&Document::new(code.into())))
    }

    #[test]
    fn has_functions_and_top_level_locals() {
        assert_eq!(outline_of("function a . b --[[x]] :c() local v; local function d() end end"), "a.b:c(d)");
        assert_eq!(outline_of("local a <const>, t = 1, { f = function() end, 2 } do local b end"), "a t(f)");
        assert_eq!(outline_of("x, t.f = 1, function() local g = function() end end"), "t.f(g)");
        assert_eq!(outline_of("local m return { run(function() function f() end end) }"), "m f");
    }

    #[test]
    fn survives_mistakes_and_depth() {
        assert_eq!(outline_of("function f() g(1 end local function h() if x y() end end"), "f h");
        let deep = "function f() ".repeat(2_000) + &"end ".repeat(2_000);
        assert_eq!(outline_of(&deep).matches('f').count(), MAX_NESTING);
        assert_eq!(outline_of(&format!("local x = {}", "{ a = ".repeat(2_000))), "x");
    }
}
