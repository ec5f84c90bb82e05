//! Random lexicons as Rust source.

use crate::lexicon::{Lexicon, Neighbours, ignores_case};
use crate::node_printer::Node;
use std::collections::BTreeSet;
use std::iter::once;

pub fn lexicon_test(seed: u64) -> String {
    lexing_test(seed, &lexicon_rules(seed, false))
}

pub fn layers_test(seed: u64) -> String {
    lexing_test(seed, &layers_rules(seed, false))
}

/// The symbols of an alternative, and the code at its end.
type Body = (String, String);

/// With `has_nodes`, each alternative logs the node that it should make.
fn rule(head: &str, bodies: impl IntoIterator<Item = Body>, has_nodes: bool) -> String {
    let alternative = |(number, (symbols, code)): (usize, Body)| {
        let Node { attribute, statement } = if has_nodes { Node::new(head, number, false) } else { Node::default() };
        let code = code + &statement;
        if code.is_empty() { symbols } else { format!("{attribute}{symbols} {{ {code} }}") }
    };
    let alternatives = bodies.into_iter().enumerate().map(alternative);
    format!("{head} -> {};\n", Vec::from_iter(alternatives).join(" | "))
}

fn tokens(prefix: char, numbers: impl Iterator<Item = usize>) -> impl Iterator<Item = Body> {
    numbers.map(move |number| (format!("{prefix}{number}x"), String::new()))
}

/// Code that logs the text of these symbols.
fn phrases(names: &[&str]) -> String {
    names.iter().map(|name| format!("shifted.push(phrase({name}.text, {name}.span));")).collect()
}

fn start(seed: u64, has_nodes: bool) -> String {
    let setting = if ignores_case(seed) { "ignore_case;" } else { "" };
    format!("{setting} pub {}", rule("All", [("Item*".into(), String::new())], has_nodes))
}

pub fn lexicon_rules(seed: u64, has_nodes: bool) -> String {
    let lexicon = Lexicon::random(seed, ignores_case(seed));
    let items = once(("T0x Odd".into(), phrases(&["Odd", "Item"]))).chain(tokens('T', 1..lexicon.token_count));
    String::from_iter(lexicon.fragments())
        + &lexicon.declarations('T', 0)
        + &start(seed, has_nodes)
        + &rule("Item", items, has_nodes)
        + &rule("Odd", tokens('T', (1..lexicon.token_count).step_by(2)), has_nodes)
}

/// A grammar in which the first token enters a mode, and the first of that mode leaves it.
pub fn layers_rules(seed: u64, has_nodes: bool) -> String {
    let (outer, inner) = (Lexicon::for_lines(seed), Lexicon::random(!seed, ignores_case(seed)));
    let logged = |(number, name): (usize, &str)| (name.into(), format!("shifted.push(({number}, {name}.span));"));
    let items = once(("all:(T0x Inside* U0x)".into(), phrases(&["all"])))
        .chain(tokens('T', 1..outer.token_count))
        .chain([(20, "Newline"), (21, "Indent"), (22, "Dedent")].map(logged));
    let body = format!(
        "lines Newline Indent Dedent; brackets T1x T2x; {} mode Inner {{ {} }}\n{}{}{}",
        outer.declarations('T', 0),
        inner.declarations('U', 10),
        start(seed, has_nodes),
        rule("Item", items, has_nodes),
        rule("Inside", tokens('U', 1..inner.token_count), has_nodes),
    );
    let listing = |word, tokens: BTreeSet<usize>| {
        let name = |&number: &usize| if number == Neighbours::INNER { " U0x".into() } else { format!(" T{number}x") };
        if tokens.is_empty() { String::new() } else { format!("{word}{};", String::from_iter(tokens.iter().map(name))) }
    };
    let Neighbours { ends_after, joins_before } = Neighbours::random(seed, &outer);
    let rules = listing("ends_after", ends_after.unwrap_or_default()) + &listing("joins_before", joins_before);
    String::from_iter(&outer.fragments() | &inner.fragments()) + &rules + &body
}

/// Under `lr` and `ll`, one of them over bytes.
fn lexing_test(seed: u64, body: &str) -> String {
    let [(lr, of_lr), (ll, of_ll)] =
        [0, 1].map(|parity| if seed % 2 == parity { ("input [u8];", ".as_bytes()") } else { ("", "") });
    format!(
        "#[test]\nfn seed_{seed}() {{\n\
         sdt! {{ #[allow(deprecated)] grammar Lr(shifted: &mut Shifted); {lr} {body} }}\n\
         sdt! {{ #[allow(deprecated)] grammar Ll(shifted: &mut Shifted); evaluate ll; {ll} {body} }}\n\
         check({seed}, [|text, all| Lr::parse(text{of_lr}, all), |text, all| Ll::parse(text{of_ll}, all)]);\n}}\n"
    )
}
