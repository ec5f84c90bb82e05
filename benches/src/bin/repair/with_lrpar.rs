//! grmtools' lrpar with its default recovery, CPCT+. It is given the tokens, and runs no actions.

use crate::tokens::Token;
use cfgrammar::NewlineCache;
use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use lrlex::{DefaultLexeme, DefaultLexerTypes, LRNonStreamingLexer};
use lrpar::{Lexeme, RTParserBuilder};
use lrtable::{Minimiser, StateTable};

pub struct Lrpar {
    grammar: YaccGrammar,
    table: StateTable<u32>,
}

type Lexer<'a> = LRNonStreamingLexer<'a, 'a, DefaultLexerTypes>;

impl Lrpar {
    pub fn new() -> Self {
        let kind = YaccKind::Original(YaccOriginalActionKind::NoAction);
        let grammar = YaccGrammar::new(kind, include_str!("../../../grammars/lua.y")).expect("lua.y is a grammar");
        let (_, table) = lrtable::from_yacc(&grammar, Minimiser::Pager).expect("lua.y has a table");
        Self { grammar, table }
    }

    pub fn lexer<'a>(&self, text: &'a str, tokens: &[Token]) -> Lexer<'a> {
        let lexeme = |Token { class, span }: &Token| {
            let index = self.grammar.token_idx(class.unwrap_or(&text[span.clone()])).expect("lua.y has every token");
            Ok(DefaultLexeme::new(index.0, span.start, span.len()))
        };
        Lexer::new(text, tokens.iter().map(lexeme).collect(), NewlineCache::new())
    }

    /// Whether there is a value, and how many errors.
    pub fn repair(&self, lexer: &Lexer<'_>) -> (bool, usize) {
        let (value, errors) = RTParserBuilder::new(&self.grammar, &self.table).parse_map(lexer, &|_| (), &|_, _| ());
        (value.is_some(), errors.len())
    }
}
