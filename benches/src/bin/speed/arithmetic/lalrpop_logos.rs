//! LALRPOP with logos as its lexer, which is its fastest documented set-up.

use logos::Logos;
use sdt_benches::arithmetic::digits;
use std::cell::Cell;

lalrpop_util::lalrpop_mod!(arithmetic);

#[derive(Clone, Debug, Logos)]
#[logos(skip r"[ \n]+")]
pub enum Token {
    #[regex("[0-9]+", |lexer| digits(lexer.slice().as_bytes()))]
    Num(u64),
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Times,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
}

pub fn parse<const SCALED: bool>(text: &str) -> Option<u64> {
    let (tokens, scale) =
        (Token::lexer(text).spanned().map(|(token, span)| Ok((span.start, token?, span.end))), &Cell::new(1));
    if SCALED {
        arithmetic::ScaledParser::new().parse(scale, tokens).ok()
    } else {
        arithmetic::PlainParser::new().parse(scale, tokens).ok()
    }
}
