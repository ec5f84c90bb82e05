//! LALRPOP with logos as its lexer, which is its fastest documented set-up.

use super::Value;
use logos::Logos;

lalrpop_util::lalrpop_mod!(json);

#[derive(Clone, Debug, Logos)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token<'a> {
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(&'a str),
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    Text(&'a str),
    #[token("null")]
    Null,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("[")]
    OpenArray,
    #[token("]")]
    CloseArray,
    #[token("{")]
    OpenObject,
    #[token("}")]
    CloseObject,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
}

pub fn parse(text: &str) -> Option<Value<'_>> {
    json::ElementParser::new()
        .parse(Token::lexer(text).spanned().map(|(token, span)| Ok((span.start, token?, span.end))))
        .ok()
}
