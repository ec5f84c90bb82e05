//! Tokens from logos, a scope that is passed down, and recovery at each `;`.
//!
//!     cargo run --example logos_tokens -- "let x = 2 in x * (x + 1); 1 + + 2; 3 * 4;"

use logos::Logos;
use sdt_runtime::sdt;
use std::collections::BTreeMap;
use std::process::ExitCode;

#[derive(Logos)]
#[logos(skip r"\s+")]
enum Token<'a> {
    #[token("let")]
    Let,
    #[token("in")]
    In,
    #[regex("[a-z]+")]
    Name(&'a str),
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(f64),
    #[regex("[-+*=();]")]
    Sign(&'a str),
}

type Scope<'a> = BTreeMap<&'a str, f64>;

sdt! {
    grammar Lines;

    input Token<'input>;
    token "let" = Token::Let;
    token "in" = Token::In;
    token Name(text: &'input str) = Token::Name(text);
    token Number(value: f64) = Token::Number(value);
    token "+" = Token::Sign("+");
    token "-" = Token::Sign("-");
    token "*" = Token::Sign("*");
    token "=" = Token::Sign("=");
    token "(" = Token::Sign("(");
    token ")" = Token::Sign(")");
    token ";" = Token::Sign(";");

    right "in";
    left "+" "-";
    left "*";

    pub File(syn values: Vec<f64>) -> Line* => { Line.value.into_iter().flatten().collect() };

    Line(syn value: Option<f64>)
        -> E ";" where { E.scope = Scope::new(); Line.value = Some(E.value); }
        |  error ";" => { None };

    E(auto inh scope: Scope<'input>, auto syn value: f64)
        -> "let" Name "=" E1 "in" E2 where {
               E2.scope = E.scope.clone().into_iter().chain([(Name.text, E1.value)]).collect();
               E.value = E2.value;
           }
        |  E1 "+" E2 => { E1.value + E2.value }
        |  E1 "-" E2 => { E1.value - E2.value }
        |  E1 "*" E2 => { E1.value * E2.value }
        |  "(" E1 ")"
        |  Name => { *E.scope.get(Name.text).ok_or_else(|| format!("unknown name `{}`", Name.text))? }
        |  Number;
}

fn main() -> ExitCode {
    let input = std::env::args_os()
        .nth(1)
        .map_or("let x = 2 in x * (x + 1); 3 * 4;".into(), |input| input.to_string_lossy().into_owned());
    let (values, errors) = Lines::File.recover(Token::lexer(&input).spanned());
    for value in values.unwrap_or_default() {
        println!("{value}");
    }
    for error in &errors {
        eprintln!("{}", error.snippet("input", &input));
    }
    if errors.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

#[cfg(test)]
#[allow(dead_code)]
#[path = "../tests/support/hard.rs"]
mod hard;

#[test]
fn recovers_and_survives_hard_input() {
    let sample = "let x = 2 in x * (x + 1); 1 + + 2; 3 * 4;";
    assert_eq!(Lines::File.recover(Token::lexer(sample).spanned()).0, Some(vec![6.0, 12.0]));
    for text in hard::hard_inputs(&[sample], 2000) {
        for error in Lines::File.recover(Token::lexer(&text).spanned()).1 {
            assert!(text.get(error.span()).is_some() && error.snippet("input", &text).starts_with("error"), "{text:?}");
        }
    }
}
