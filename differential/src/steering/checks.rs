//! Compares the compiled parsers with the interpreter, on input that the interpreter writes and on damaged copies.

use super::contract::Contract;
use super::generator;
use super::grammar::{Subject, Token, WORDS, holds, mix};
use super::interpreter::{Parser, digest};
use fastrand::Rng;
use sdt_runtime::{Error, sdt};
use std::collections::BTreeSet;

type Method<T> = fn(&str, u64, &mut Vec<usize>, u64) -> T;

struct Parsers {
    parse: Method<Result<u64, Error>>,
    parse_prefix: Method<Result<(u64, usize), Error>>,
    repair: Method<(Option<u64>, Vec<Error>)>,
}

#[allow(unused_macros, reason = "a run may have no seed of this kind")]
macro_rules! parsers {
    ($name:ident) => {
        Parsers {
            parse: |text, parameter, log, i| $name::N0_.parse(text, parameter, log, i),
            parse_prefix: |text, parameter, log, i| $name::N0_.parse_prefix(text, parameter, log, i),
            repair: |text, parameter, log, i| $name::N0_.repair(text, parameter, log, i),
        }
    };
}

const ASKS_ALL: &dyn Fn(Subject, bool) -> bool = &|_, _| false;

fn spelled(token: Token, digit: usize) -> String {
    match token {
        Token::End => String::new(),
        Token::Word(word) => WORDS[word].into(),
        Token::Digit => digit.to_string(),
        Token::Opener(number) => format!("[{number}["),
    }
}

fn name(token: Token) -> String {
    match token {
        Token::End => "end of input".into(),
        Token::Digit => "Digit".into(),
        _ => format!("{:?}", spelled(token, 0)),
    }
}

/// Writes tokens that mostly fit. Gives the text, the parser before the last token that it was given, and the one after
/// the end if that was taken.
fn write<'a>(
    mut parser: Parser<'a>,
    tokens: &[Token],
    rng: &mut Rng,
) -> (String, usize, Parser<'a>, Option<Parser<'a>>) {
    let (mut text, length, slip) = (String::new(), rng.usize(..12), rng.usize(..30));
    for index in 0.. {
        let (digit, mut choices) = (rng.usize(..4), tokens.to_vec());
        rng.shuffle(&mut choices);
        choices.insert(if index < length { choices.len() } else { 0 }, Token::End);
        let take = |token| parser.take(token, text.len()..text.len() + spelled(token, digit).len(), digit, ASKS_ALL);
        let fitting = choices.iter().copied().find(|&token| index < 25 && index != slip && take(token).is_some());
        let token = fitting.unwrap_or(choices[0]);
        let (next, start) = (take(token), text.len());
        text += &spelled(token, digit);
        match next {
            Some(next) if token != Token::End => parser = next,
            next => return (text, start, parser, next),
        }
        text.push(' ');
    }
    unreachable!()
}

/// Input that mostly fits the grammar of `seed`, if its parameter and its inherited attribute are `seed` too.
pub fn texts(seed: u64, count: usize) -> Vec<String> {
    let (grammar, rng) = (generator::grammar(seed), &mut Rng::with_seed(seed));
    let (contract, tokens) = (Contract::new(&grammar), Vec::from_iter(grammar.tokens()));
    (0..count).map(|_| write(Parser::new(&contract, seed, seed), &tokens, rng).0).collect()
}

fn check(seed: u64, compiled: &[Parsers]) {
    let (grammar, rng) = (generator::grammar(seed), &mut Rng::with_seed(seed));
    let (contract, tokens) = (Contract::new(&grammar), Vec::from_iter(grammar.tokens()));
    let reads_ahead = format!("{grammar:?}").contains("Lookahead");
    for _ in 0..60 {
        let (parameter, inherited) = (rng.u64(..), rng.u64(..));
        let (text, last, before, accepted) = write(Parser::new(&contract, parameter, inherited), &tokens, rng);
        let context = format!("on {text:?} with {parameter} and {inherited}");
        let fitting = |is_open: &dyn Fn(Subject, bool) -> bool| -> BTreeSet<String> {
            let all = tokens.iter().copied().chain([Token::End]);
            all.filter(|&token| before.take(token, last..last + spelled(token, 1).len(), 1, is_open).is_some())
                .map(name)
                .collect()
        };
        for Parsers { parse, parse_prefix, repair } in compiled {
            let mut log = Vec::new();
            let (parsed, (repaired, errors)) =
                (parse(&text, parameter, &mut log, inherited), repair(&text, parameter, &mut Vec::new(), inherited));
            assert_eq!(
                errors.first().map(Error::to_string),
                parsed.as_ref().err().map(Error::to_string),
                "repair {context}"
            );
            if let Some((value, expected_log)) = accepted.as_ref().map(Parser::result) {
                assert_eq!(
                    (parsed.map_err(|error| error.to_string()), repaired),
                    (Ok(value), Some(value)),
                    "{context}"
                );
                assert_eq!(log, expected_log, "{context}");
                let prefix =
                    parse_prefix(&text, parameter, &mut Vec::new(), inherited).map_err(|error| error.to_string());
                // It does not read what follows a phrase that nothing can continue, so `lookahead` may differ.
                assert!(reads_ahead || prefix == Ok((value, text.trim_end().len())), "{prefix:?} {context}");
                continue;
            }
            let error = parsed.err().unwrap_or_else(|| panic!("no error {context}"));
            assert_eq!(error.span(), last..text.len(), "{error} {context}");
            let expected = BTreeSet::from_iter(error.expected().iter().map(|&name| name.to_owned()));
            // What a condition reads may be gone once the parser has reduced for the wrong token. Any reduction runs code here.
            let least = fitting(ASKS_ALL);
            let most = fitting(&|subject, has_reduced| {
                !grammar.reads_attributes || has_reduced || !matches!(subject, Subject::Parameter | Subject::Span(_))
            });
            assert!(
                least.is_subset(&expected) && expected.is_subset(&most),
                "{least:?}, {expected:?}, {most:?} {context}"
            );
        }
    }
}

include!(concat!(env!("OUT_DIR"), "/steering.rs"));
