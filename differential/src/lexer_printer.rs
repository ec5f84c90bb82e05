//! Random lexicons as Rust source.

use crate::lexicon::{Lexicon, Neighbours, ignores_case};
use std::collections::BTreeSet;

pub fn lexicon_test(seed: u64) -> String {
    let lexicon = Lexicon::random(seed, ignores_case(seed));
    let (mut body, token_count) = (lexicon.declarations('T', 0), lexicon.token_count);
    let tokens =
        |step| (1..token_count).step_by(step).map(|index| format!("T{index}x")).collect::<Vec<_>>().join(" | ");
    body += &format!(
        "pub All -> Item*; Item -> T0x Odd {} | {}; Odd -> {};",
        phrases(&["Odd", "Item"]),
        tokens(1),
        tokens(2)
    );
    lexing_test(seed, &(String::from_iter(lexicon.fragments()) + &body))
}

/// An action that logs the text of these symbols.
fn phrases(names: &[&str]) -> String {
    format!(
        "{{ {} }}",
        String::from_iter(names.iter().map(|name| format!("shifted.push(phrase({name}.text, {name}.span));")))
    )
}

/// A grammar in which the first token enters a mode, and the first of that mode leaves it.
pub fn layers_test(seed: u64) -> String {
    let (outer, inner) = (Lexicon::for_lines(seed), Lexicon::random(!seed, ignores_case(seed)));
    let others = |prefix, count| (1..count).map(|index| format!("{prefix}{index}x")).collect::<Vec<_>>().join(" | ");
    let logged = |(number, name)| format!("| {name} {{ shifted.push(({number}, {name}.span)); }}");
    let body = format!(
        "lines Newline Indent Dedent; brackets T1x T2x; {} mode Inner {{ {} }}\n\
         pub All -> Item*; Item -> all:(T0x Inside* U0x) {} | {} {}; Inside -> {};",
        outer.declarations('T', 0),
        inner.declarations('U', 10),
        phrases(&["all"]),
        others('T', outer.token_count),
        [(20, "Newline"), (21, "Indent"), (22, "Dedent")].map(logged).concat(),
        others('U', inner.token_count),
    );
    let listing = |word, tokens: BTreeSet<usize>| {
        let name = |&number: &usize| if number == Neighbours::INNER { " U0x".into() } else { format!(" T{number}x") };
        if tokens.is_empty() { String::new() } else { format!("{word}{};", String::from_iter(tokens.iter().map(name))) }
    };
    let Neighbours { ends_after, joins_before } = Neighbours::random(seed, &outer);
    let rules = listing("ends_after", ends_after.unwrap_or_default()) + &listing("joins_before", joins_before);
    lexing_test(seed, &(String::from_iter(&outer.fragments() | &inner.fragments()) + &rules + &body))
}

/// Under `lr` and `ll`, one of them over bytes.
fn lexing_test(seed: u64, body: &str) -> String {
    let [(lr, of_lr), (ll, of_ll)] =
        [0, 1].map(|parity| if seed % 2 == parity { ("input [u8];", ".as_bytes()") } else { ("", "") });
    let body = format!("{} {body}", if ignores_case(seed) { "ignore_case;" } else { "" });
    format!(
        "#[test]\nfn seed_{seed}() {{\n\
         sdt! {{ #[allow(deprecated)] grammar Lr(shifted: &mut Shifted); {lr} {body} }}\n\
         sdt! {{ #[allow(deprecated)] grammar Ll(shifted: &mut Shifted); evaluate ll; {ll} {body} }}\n\
         check({seed}, [|text, all| Lr::parse(text{of_lr}, all), |text, all| Ll::parse(text{of_ll}, all)]);\n}}\n"
    )
}
