//! Random lexicons as Rust source.

use crate::lexicon::Lexicon;

pub fn lexicon_test(seed: u64) -> String {
    let lexicon = Lexicon::random(seed);
    let (mut body, token_count) = (lexicon.declarations('T', 0), lexicon.token_count);
    let tokens =
        |step| (1..token_count).step_by(step).map(|index| format!("T{index}x")).collect::<Vec<_>>().join(" | ");
    body += &format!("pub All -> Item*; Item -> T0x Odd | {}; Odd -> {};", tokens(1), tokens(2));
    lexing_test(seed, &body)
}

/// A grammar in which the first token enters a mode, and the first of that mode leaves it.
pub fn layers_test(seed: u64) -> String {
    let (outer, inner) = (Lexicon::for_lines(seed), Lexicon::random(!seed));
    let others = |prefix, count| (1..count).map(|index| format!("{prefix}{index}x")).collect::<Vec<_>>().join(" | ");
    let logged = |(number, name)| format!("| {name} {{ shifted.push(({number}, {name}.span)); }}");
    let body = format!(
        "lines Newline Indent Dedent; brackets T1x T2x; {} mode Inner {{ {} }}\n\
         pub All -> Item*; Item -> T0x Inside* U0x | {} {}; Inside -> {};",
        outer.declarations('T', 0),
        inner.declarations('U', 10),
        others('T', outer.token_count),
        [(20, "Newline"), (21, "Indent"), (22, "Dedent")].map(logged).concat(),
        others('U', inner.token_count),
    );
    lexing_test(seed, &body)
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
