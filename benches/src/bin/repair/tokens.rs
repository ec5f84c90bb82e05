//! The tokens of a Lua file, and copies of it with one of them changed.

use fastrand::Rng;
use sdt_benches::lua::lexical::{comment, long_bracket};
use std::ops::Range;

pub struct Token {
    /// Its name in `lua.y`, unless that is its text.
    pub class: Option<&'static str>,
    pub span: Range<usize>,
}

sdt_runtime::sdt! {
    grammar Tokens;
    input [u8];
    skip r"\s+";
    skip "--" extend comment;
    token Fixed = r"(?x) and|break|do|else|elseif|end|false|for|function|goto|if|in|local|nil|not|or|repeat|return|then|true
        |until|while | \.{1,3} | :: | << | >> | // | [<>~=]= | [-+*/%^\#&~|<>=(){}\[\];:,]";
    token Name = r"[A-Za-z_][A-Za-z0-9_]*";
    token Number = br"(?i)\.?[0-9]([0-9a-fx.]|[ep][+-]?)*";
    token String = br#"(?s)"([^"\\]|\\.)*"|'([^'\\]|\\.)*'"#;
    token LongString = r"\[=*\[" extend long_bracket;

    pub All(syn tokens: Vec<Token>) -> One* => { One.token };
    One(syn token: Token) -> Class => { Token { class: Class.name, span: Class.span } };
    Class(syn name: Option<&'static str>)
        -> Fixed => { None }
        |  Name => { Some("Name") }
        |  Number => { Some("Number") }
        |  String => { Some("String") }
        |  LongString => { Some("LongString") };
}

pub fn tokens(text: &str) -> Result<Vec<Token>, String> {
    Tokens::parse(text.as_bytes()).map_err(|error| error.to_string())
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Damage {
    Deleted,
    Inserted,
    Replaced,
}

impl Damage {
    pub const ALL: [Self; 3] = [Self::Deleted, Self::Inserted, Self::Replaced];

    /// Any token is as likely to be hit as any other. A new one is a copy of any token of the file.
    pub fn apply(self, text: &str, tokens: &[Token], rng: &mut Rng) -> String {
        let [Range { start, end }, other] = [(); 2].map(|()| tokens[rng.usize(..tokens.len())].span.clone());
        let (new, rest) = match self {
            Self::Deleted => ("", end),
            Self::Inserted => (&text[other], start),
            Self::Replaced => (&text[other], end),
        };
        format!("{} {new} {}", &text[..start], &text[rest..])
    }
}
