//! `Error::opened`.

use sdt_runtime::{Error, sdt};

mod support;
use support::under;

/// `text` with a `^` before the opener.
fn marked<E>(text: &str, error: &Error<E>) -> String {
    error.opened().map_or(text.into(), |span| format!("{}^{}", &text[..span.start], &text[span.start..]))
}

under!([lr ll tree graph] the_innermost_opener_whose_closer_is_expected {
    grammar G(log: &mut Vec<u8>);
    skip r"\s+";
    token Id = r"[a-z]+";
    mode Quoted { token Text = r"[^'$]+"; token Open = "${"; token Close = "'"; }
    pub Block -> S*;
    S -> "while" { log.push(1); } E "do" Block "end" { log.push(2); }
        | "repeat" Block "until" E ";"?
        | "if" "(" E ")" "{" Block "}" ("else" "{" Block "}")? "!"
        | "return" E ";"?
        | Id "=" E ";";
    E -> E1 "+" T | T;
    T -> Id ("(" E ** "," ")")? | "[" E "]" | "'" Part* Close;
    Part -> Text | Open E "}";
} {
    for expected in [
        "a = ^[b",
        "a = [b + ^[c + [d];",
        "a = [[b] + f^(c, [d] e",
        "a = ^[[b] + f(c)",
        "a = [b +",
        "a = b",
        "^while a do b = c; while d do end",
        "while a do end ^while b do return c",
        "while a b",
        "^repeat a = b;",
        "if ^(a {",
        "if (a) {} else ^{",
        "a = [^'b ${c} d",
        "a = ['b ^${c d",
    ] {
        let text = expected.replace('^', "");
        assert_eq!(marked(&text, &G::parse(&text, &mut Vec::new()).unwrap_err()), expected);
    }
});

#[test]
fn the_snippet_points_at_it() {
    sdt! { grammar G; skip r"\s+"; pub E -> "(" E* ")" | "x"; }
    let text = "(x\n  (x)\n x ]";
    let expected = r#"error: invalid token "]"
 --> file:3:4
  |
1 | (x
  | - to be closed by ")"
2 |   (x)
3 |  x ]
  |    ^ expected "(", ")" or "x""#;
    assert_eq!(G::parse(text).unwrap_err().snippet("file", text), expected);
}

#[test]
fn it_is_found_below_a_long_list_and_after_recovery() {
    sdt! {
        grammar G;
        pub Block -> "{" List "}";
        List -> Item List | empty;
        Item -> "x" | "(" "x" ")" | error ";";
    }
    assert_eq!(G::parse(&("{".to_owned() + &"x".repeat(5000))).unwrap_err().opened(), Some(0..1));
    let opened: Vec<_> = G::Block.recover("{(x;x(x;?;}").1.iter().map(Error::opened).collect();
    assert_eq!(opened, [Some(1..2), Some(5..6), Some(0..1)]);
}

#[test]
fn with_deferred_code_inline_symbols_and_your_own_lexer() {
    sdt! {
        grammar G(log: &mut Vec<u8>);
        input char;
        token "(" = '(';
        token ")" = ')';
        token "x" = 'x';
        pub S -> { log.push(1); } Group "x" | { log.push(2); } Group;
        inline Group -> "(" { log.push(3); } S? ")";
    }
    let tokens = "((()x".chars().zip((10..).step_by(2).map(|start| start..start + 2));
    assert_eq!(G::parse(tokens, &mut Vec::new()).unwrap_err().opened(), Some(12..14));
}

#[test]
fn keywords_in_any_case_pair_as_literals_do() {
    sdt_runtime::sdt! {
        grammar G;
        skip " ";
        token For = r"(?i)for";
        token Next = r"(?i)next";
        pub S -> For S1* Next | "x";
    }
    assert_eq!(G::parse("FOR For x next").unwrap_err().opened(), Some(0..3));
}
