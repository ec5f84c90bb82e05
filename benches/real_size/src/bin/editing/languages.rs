//! The two languages, each with its two parsers.

use crate::grammar::{self as python, Python};
use crate::lua::grammar::{self as lua, Lua};
use crate::outlines::Outline;
use crate::race::timed_work;
use sdt_runtime::Error;
use sdt_runtime::rowan::{self, SyntaxNode};
use std::ops::Range;
use std::time::Duration;

#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    Python,
    Lua,
}

fn python(text: &str) -> (SyntaxNode<python::Kind>, Option<impl Sized>, Vec<Error>) {
    Python::Module.syntax_tree(text, Default::default(), Default::default(), Default::default())
}

fn lua(text: &str) -> (SyntaxNode<lua::Kind>, Option<()>, Vec<Error<crate::lua::report::Mistake>>) {
    Lua::Chunk.syntax_tree(text, text.as_bytes(), &mut Default::default(), Default::default(), Default::default())
}

fn tokens<L: rowan::Language>(tree: &SyntaxNode<L>, skips: &[L::Kind]) -> Vec<Range<usize>> {
    let tokens = tree.descendants_with_tokens().filter_map(|element| element.into_token());
    tokens.filter(|token| !skips.contains(&token.kind())).map(|token| token.text_range().into()).collect()
}

fn length<L: rowan::Language, T, E>((time, (tree, ..)): (Duration, (SyntaxNode<L>, T, E))) -> (Duration, usize) {
    (time, tree.text_range().len().into())
}

impl Language {
    pub fn name(self) -> &'static str {
        if self == Self::Python { "python" } else { "lua" }
    }

    pub fn extension(self) -> &'static str {
        if self == Self::Python { "py" } else { "lua" }
    }

    /// A file as it can stand among others.
    pub fn enclosed(self, file: &str) -> String {
        if self == Self::Python { format!("{file}\n") } else { format!("do\n{file}\nend\n") }
    }

    pub fn tree_sitter(self) -> tree_sitter::Parser {
        let language = if self == Self::Python { tree_sitter_python::LANGUAGE } else { tree_sitter_lua::LANGUAGE };
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&language.into()).expect("the grammars are of this version");
        parser
    }

    /// That of `syntax_tree`, with the length of the tree.
    pub fn time(self, text: &str) -> (Duration, usize) {
        if self == Self::Python { length(timed_work(|| python(text))) } else { length(timed_work(|| lua(text))) }
    }

    pub fn tokens(self, text: &str) -> Vec<Range<usize>> {
        match self {
            Self::Python => tokens(&python(text).0, &[python::Kind::SKIP, python::Kind::Comment, python::Kind::Join]),
            Self::Lua => tokens(&lua(text).0, &[lua::Kind::SKIP, lua::Kind::Comment, lua::Kind::Space]),
        }
    }

    /// Ours, and tree-sitter's.
    pub fn outlines(self, text: &str) -> [Outline; 2] {
        let theirs = self.tree_sitter().parse(text, None).expect("the parser has a language");
        match self {
            Self::Python => [
                Outline::of_ours(text, python(text), &[python::Kind::Function, python::Kind::Class]),
                Outline::of_tree_sitter(&theirs, &["function_definition", "class_definition"]),
            ],
            Self::Lua => [
                Outline::of_ours(
                    text,
                    lua(text),
                    &[lua::Kind::Function, lua::Kind::LocalFunction, lua::Kind::AnonymousFunction],
                ),
                Outline::of_tree_sitter(&theirs, &["function_declaration", "function_definition"]),
            ],
        }
    }
}
