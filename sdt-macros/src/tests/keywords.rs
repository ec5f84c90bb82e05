//! Grammars with thousands of literals.

use crate::pipeline::compile;

/// The errors for a grammar with `count` keywords that share few of their beginnings.
fn errors(count: usize, length: usize) -> Vec<String> {
    let rng = &mut fastrand::Rng::with_seed(1);
    let words =
        Vec::from_iter((0..count).map(|_| format!("{:?}", String::from_iter((0..length).map(|_| rng.lowercase())))));
    let text = format!(r#"grammar G; ignore_case; token Id = r"[A-Za-z]+"; pub S -> Id | {};"#, words.join(" | "));
    compile(&quote::quote!(runtime), text.parse().unwrap()).errors.into_iter().map(|error| error.message).collect()
}

#[test]
fn five_thousand_compile_in_any_case() {
    assert_eq!(errors(5_000, 10), [""; 0]);
}

#[test]
fn too_many_name_the_limit() {
    assert_eq!(errors(700, 100), ["the lexer's automaton passes its limit of 65536 states"]);
}
