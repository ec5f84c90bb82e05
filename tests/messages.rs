//! `#[name]`, `at`, `Locate` and `expected_after`.

use sdt_runtime::{ErrorKind, Locate, at, sdt};
use std::num::ParseIntError;
use std::ops::Range;

mod support;
use support::under;

under!([lr ll tree graph] the_outermost_named_phrase_stands_for_its_first_tokens {
    grammar G(log: &mut Vec<u8>);
    skip " ";
    #[name = "a number"]
    token Num = r"[0-9]+";
    mode Quoted {
        #[name = "the closing quote"]
        token Close = "'";
    }
    pub Block -> "{" S* "}" | "<" Marked ">" | "[" List<T> "]";
    #[name = "a statement"]
    S -> E ";" | "let" T "=" E ";";
    #[name = "an expression"]
    E -> T (Op T)*;
    #[name = "an operator"]
    inline Op -> "+" | "*";
    #[name = "a term"]
    T -> Sign Num | "(" E ")" | "'" Close;
    Sign -> "-" | empty;
    #[name = "something marked"]
    Marked -> { log.push(1); } Num;
    #[name = "a list"]
    List<X> -> X ** ",";
} {
    for (text, expected) in [
        ("{ ]", r#"1:3: unexpected "]", expected "}" or a statement"#),
        ("{ 1; ]", r#"1:6: unexpected "]", expected "}" or a statement"#),
        ("{ let 1 = ;", r#"1:11: unexpected ";", expected an expression"#),
        ("{ 1 + ;", r#"1:7: unexpected ";", expected a term"#),
        ("{ (1 2", r#"1:6: unexpected number "2", expected ")" or an operator"#),
        ("{ -", "1:4: unexpected end of input, expected a number"),
        ("{ 'x", r#"1:4: invalid token "x", expected the closing quote"#),
        ("<>", r#"1:2: unexpected ">", expected something marked"#),
        ("[;", r#"1:2: unexpected ";", expected "]" or a list"#),
        ("[1,]", r#"1:4: unexpected "]", expected a term"#),
    ] {
        assert_eq!(G::parse(text, &mut Vec::new()).unwrap_err().to_string(), expected);
    }
    let error = G::parse("{ 1 + ;", &mut Vec::new()).unwrap_err();
    assert_eq!(error.expected(), [r#""'""#, r#""(""#, r#""-""#, "Num"]);
    assert!(error.snippet("file", "{ 1 + ;").contains("^ expected a term"));
});

under!([lr ll tree graph] a_phrase_is_named_also_after_its_empty_start {
    grammar G;
    pub S -> "[" L "]";
    #[name = "a list"]
    L -> L "a" | empty;
} {
    assert_eq!(G::parse("[").unwrap_err().to_string(), r#"1:2: unexpected end of input, expected "]" or a list"#);
    assert_eq!(G::parse("[a").unwrap_err().to_string(), r#"1:3: unexpected end of input, expected "]" or "a""#);
});

#[test]
fn two_phrases_with_one_first_token_are_both_named() {
    sdt! {
        grammar G;
        lines Newline;
        pub S -> Type "x" Newline | Value ";";
        #[name = "a type"]
        Type -> "x";
        #[name = "a value"]
        pub Value -> ("x" | "1") ++ "+";
    }
    assert_eq!(G::parse("").unwrap_err().to_string(), "1:1: unexpected end of input, expected a type or a value");
    assert_eq!(G::Value.expected_after("1\n").unwrap(), ["end of input"]);
}

under!([lr ll tree graph] an_action_blames_a_part_of_its_production {
    grammar G;
    skip r"\s+";
    token Id = r"[a-z0-9]+";
    pub S -> "let" Id1 "=" Id2 ";" { Id2.text.parse::<u8>().map_err(|error| at(Id2.span, error))?; }
        |  "far" ";" { Err(at(7..99, "no such place"))? };
} {
    let error = G::parse("let\n x = x;").unwrap_err();
    assert_eq!((error.kind(), error.line(), error.column(), error.span()), (ErrorKind::Action, 2, 6, 9..10));
    assert!(error.action_error().unwrap().is::<ParseIntError>());
    assert_eq!(G::parse("far;").unwrap_err().to_string(), "1:1: no such place");
});

struct Problem(Option<Range<usize>>);

impl Locate for Problem {
    fn span(&self) -> Option<Range<usize>> {
        self.0.clone()
    }
}

#[test]
fn an_error_type_locates_itself_also_with_another_lexer_and_under_recovery() {
    sdt! {
        grammar G;
        type Error = Problem;
        input char;
        token "a" = 'a';
        token "b" = 'b';
        token ";" = ';';
        pub File -> S*;
        S -> "a" b:"b" { Err(Problem(Some(b.span)))? } | "b" "a" { Err(Problem(None))? } | error ";";
    }
    let (_, errors) = G::File.recover("ab;ba;".char_indices().map(|(at, token)| (token, at..at + 1)));
    assert_eq!(errors.iter().map(|error| error.span()).collect::<Vec<_>>(), [1..2, 3..5]);
}

under!([lr ll tree graph] what_could_follow_is_listed_for_any_sound_prefix {
    grammar G;
    lines Newline Indent Dedent;
    skip r"\s+";
    pub File -> S*;
    S -> "a" ++ "+" Newline | "if" Newline Indent S+ Dedent;
} {
    let after = |text| G::File.expected_after(text).unwrap().join(" ");
    assert_eq!(after(""), r#""a" "if" end of input"#);
    assert_eq!(after("a "), r#""+" Newline"#);
    assert_eq!(after("a +"), r#""a""#);
    assert_eq!(after("if\n"), "Indent");
    assert_eq!(after("if\n a\n"), r#""a" "if" Dedent"#);
    assert_eq!(G::File.expected_after("a a").unwrap_err().kind(), ErrorKind::UnexpectedToken);
    assert!(G::File.expected_after("a\ni").unwrap_err().is_incomplete());
});
