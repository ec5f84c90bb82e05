//! What a failed parse reports, and the spans of a successful one.

use sdt_runtime::{Error, ErrorKind, sdt};
use std::error::Error as _;

mod support;
use support::under;

#[test]
fn expected_tokens_are_exact_despite_merged_states() {
    sdt! {
        grammar G;
        pub S -> V ";" | "(" V ")" | "[" V "]";
        V -> "a" | "a" "!";
    }
    assert_eq!(G::parse("a").unwrap_err().expected(), [r#""!""#, r#"";""#]);
    assert_eq!(G::parse("(a]").unwrap_err().expected(), [r#""!""#, r#"")""#]);
    assert_eq!(G::parse("a;;").unwrap_err().expected(), ["end of input"]);
}

under!([lr ll tree graph] errors_say_where_and_what {
    grammar G;
    skip r"\s+";
    token Num(val: u8) = r"[0-9]+" { Num.val = Num.text.parse()?; };
    pub E(syn val: u8) -> T R where { R.acc = T.val; E.val = R.val; };
    R(inh acc: u8, auto syn val: u8) -> "*" T R1 where { R1.acc = R.acc.checked_mul(T.val).ok_or("too\nlarge")?; R.val = R1.val; } | empty => { R.acc };
    T(auto syn val: u8) -> Num | "(" E ")" | "é" => { 1 };
} {
    let check = |text, kind, span, message: &str| {
        let error = G::parse(text).unwrap_err();
        assert_eq!((error.kind(), error.span(), error.to_string().as_str()), (kind, span, message));
        assert!(message.starts_with(&format!("{}:{}:", error.line(), error.column())));
    };
    check("1 * * 2", ErrorKind::UnexpectedToken, 4..5, r#"1:5: unexpected "*", expected "(", "é" or Num"#);
    check("(1 * 2", ErrorKind::UnexpectedEnd, 6..6, r#"1:7: unexpected end of input, expected ")" or "*""#);
    check("1 * 2 )", ErrorKind::UnexpectedToken, 6..7, r#"1:7: unexpected ")", expected "*" or end of input"#);
    check("\u{feff}é 12", ErrorKind::UnexpectedToken, 6..8, r#"1:3: unexpected Num "12", expected "*" or end of input"#);
    check("1\r\n*\r\n é*ü", ErrorKind::InvalidToken, 10..12, r#"3:4: invalid token "ü", expected "(", "é" or Num"#);
    check("1 * 256", ErrorKind::Action, 4..7, "1:5: number too large to fit in target type");
    assert!(G::parse("16 * 16").unwrap_err().to_string().ends_with(": too large"));
    assert!(G::parse("256").unwrap_err().source().unwrap().is::<std::num::ParseIntError>());
    assert_eq!(G::E.recover("1 *").1.len(), 1);
});

#[test]
fn the_users_error_can_be_taken_back_out() {
    /// Not even `Debug`.
    #[derive(PartialEq)]
    struct Opaque(u8);
    sdt! {
        grammar G;
        type Error = Opaque;
        skip " ";
        pub S -> "(" A ")";
        A -> "a" "b" { return Err(Opaque(7)); };
    }
    let error: Error<Opaque> = G::parse("( a b )").unwrap_err();
    assert_eq!((error.to_string().as_str(), error.span()), ("1:3: an action failed", 2..5));
    assert!(error.into_action_error() == Some(Opaque(7)));
    assert!(G::parse("(").unwrap_err().action_error().is_none());
}

#[test]
fn errors_outlive_the_input_and_box() {
    sdt! { grammar G; pub S -> "a"; }
    fn run() -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
        Ok(G::parse(&String::from("b"))?)
    }
    assert_eq!(run().unwrap_err().to_string(), r#"1:1: invalid token "b", expected "a""#);
}

#[test]
fn max_depth_counts_stack_entries() {
    sdt! { grammar G; pub S -> "a" S | "b"; pub L -> L "a" | "b"; }
    assert!(G::S.max_depth(3).parse("aab").is_ok());
    assert_eq!(G::S.max_depth(3).parse("aaab").unwrap_err().kind(), ErrorKind::TooDeep);
    assert_eq!(G::S.max_depth(0).parse("b").unwrap_err().kind(), ErrorKind::TooDeep);
    assert!(G::L.max_depth(2).parse("baaaaaaa").is_ok());
}

under!([lr ll tree graph] spans_cover_tokens_only {
    grammar G(spans: &mut Vec<std::ops::Range<usize>>);
    skip " ";
    token Id = r"[a-z]+";
    pub S -> "(" N close:")" { spans.extend([N.span, close.span, S.span]); };
    N -> { spans.clear(); } Nothing1 Id "!"? Nothing2;
    Nothing -> empty;
} {
    let mut spans = Vec::new();
    G::parse("(  ab   )", &mut spans).unwrap();
    G::parse(" ( ab ! ) ", &mut Vec::new()).unwrap();
    assert_eq!(spans, [3..5, 8..9, 0..9]);
});

#[test]
fn a_snippet_puts_the_caret_under_the_token() {
    sdt! { grammar G; skip r"\s+"; token Word = r"\p{L}+"; pub S -> Word* ";"; }
    let text = "\u{feff}one\r\n\t漢字 ?\r\nthree";
    let snippet = G::parse(text).unwrap_err().snippet("words.txt", text);
    let expected =
        "error: invalid token \"?\"\n --> words.txt:2:5\n  |\n2 |     漢字 ?\n  |          ^ expected \";\" or Word";
    assert_eq!(snippet, expected);
    for text in ["", "a\n", "a\r\n", "\u{feff}", "a\u{0}", "a\r", "a\n\n", "a\r?", "\n"] {
        support::assert_sound(&G::parse(text).unwrap_err(), text);
    }
}

#[test]
fn input_in_a_message_or_a_snippet_stays_text() {
    sdt! {
        grammar G;
        token Name = r"[^;]+";
        pub S -> Name ";" { Err(format!("no file {}", Name.text))? };
        pub Silent -> Name ";";
    }
    let error = G::parse("a\x1b[2J\rb\u{9b}c\u{2028}\u{202e}é;").unwrap_err();
    assert_eq!(error.to_string(), r"1:1: no file a\u{1b}[2J\rb\u{9b}c\u{2028}\u{202e}é");
    assert_eq!(error.action_error().unwrap().to_string(), "no file a\x1b[2J\rb\u{9b}c\u{2028}\u{202e}é");

    let text = "a\u{9b}\u{2028};;";
    let snippet = G::Silent.parse(text).unwrap_err().snippet("f", text);
    let lines: Vec<&str> = snippet.lines().collect();
    assert_eq!((lines[1], lines[3]), (" --> f:1:5", r"1 | a\u{9b}\u{2028};;"));
    assert_eq!(lines[4].find('^'), lines[3].rfind(';'));
}

#[test]
fn at_the_end_of_the_input_a_snippet_shows_the_unfinished_line() {
    sdt! { grammar G; skip r"\s+"; token Id = r"[a-z]"; pub S -> (Id "=" Id ";")*; }
    let text = "a = b;\nc = d\n";
    let expected = "error: unexpected end of input\n --> f:3:1\n  |\n2 | c = d\n  |      ^ expected \";\"";
    assert_eq!(G::parse(text).unwrap_err().snippet("f", text), expected);
    assert_eq!(G::S.repair(text).1[0].snippet("f", text), format!("{expected}\n  |\n  = help: insert \";\""));
}

#[test]
fn a_snippet_reads_only_what_lies_near_its_spans() {
    sdt! { grammar G; skip r"\s+"; pub E -> "(" E* ")" | "é"; }
    for separator in ["\n", " "] {
        let text = format!("\n({}?", format!("é{separator}").repeat(5_000));
        let error = G::parse(&text).unwrap_err();
        let snippet = error.snippet("f", &text);
        assert!(snippet.contains(&format!("--> f:{}:{}\n", error.line(), error.column())), "{snippet}");
        let numbers =
            Vec::from_iter(snippet.lines().filter_map(|line| line.split_once(" | ")?.0.trim().parse::<usize>().ok()));
        assert_eq!(numbers, [2, error.line()], "{snippet}");
        assert!(snippet.contains("- to be closed by") && snippet.contains("^ expected"), "{snippet}");
        let elsewhere = [&text[..3_002], &"x".repeat(6_000), &text[9_002..]].concat();
        assert_eq!(error.snippet("f", &elsewhere), snippet);
    }
}
