//! `ends_after`, `joins_before`, and the three kinds of line ends.

use sdt_runtime::{ErrorKind, sdt};

sdt! {
    grammar Go;
    lines Newline;
    ends_after Id ")" "}" "++";
    joins_before ".";
    skip r"\s+";
    skip r"//.*";
    skip r"(?s)/\*.*?\*/";
    token Id = r"[a-z]+";
    token Text = r"'[^']*'";

    pub File(syn count: usize) -> (S End)* => { S.span.len() };
    inline End -> ";" | Newline;
    S -> E | Id "++" | Id ":=" E | "if" E Block | "for" S1 End1 E End2 S2 Block;
    Block -> "{" (S End)* S1? "}";
    E -> P ++ "<";
    P -> Id | P1 "." Id | P1 "(" ((E | Text) ++ "," ","?)? ")";
}

#[test]
fn lines_end_as_in_go() {
    let cases = [
        ("f(a\n)", None),
        ("f(a,\n)", Some(1)),
        ("if x\n{ }", None),
        ("for i := a;\ni < b;\ni++ { }", Some(1)),
        ("a :=\n// c\nb /* d\n*/ c;\n", Some(2)),
        ("a\n// why\n\n  .b\nc", Some(2)),
    ];
    for (text, count) in cases {
        assert_eq!([Go::parse(text).ok(), Go::parse(&text.replace('\n', "\r\n")).ok()], [count; 2], "{text:?}");
    }
    assert!(Go::parse("a <\n").unwrap_err().is_incomplete());
}

#[test]
fn a_joined_line_opens_no_block_and_runs_no_action_early() {
    sdt! {
        grammar G(log: &mut Vec<&'input str>);
        lines Newline Indent Dedent;
        joins_before "else" ".";
        contextual "else";
        skip " ";
        skip Note = r"#[a-z]*" { log.push(Note.text); };
        token Id = r"[a-z]+";
        pub File -> S*;
        S -> Id ++ "." Newline { log.push(S.text); } | "if" Id "else" Id1 Newline | Id ":" Newline Indent S1+ Dedent;
    }
    let mut log = Vec::new();
    G::parse("a:\n  b\n#x\n     .c\n.d\n#y\n  elsewhere\nif e\n else f\nelse", &mut log).unwrap();
    assert_eq!(log, ["#x", "b\n#x\n     .c\n.d", "#y", "elsewhere", "else"]);
}

#[test]
fn lone_carriage_returns_are_named() {
    for (text, at) in [("a\rb\r", 1), ("// c\ra\r", 4), ("a\rb", 1), ("f('a\rb')\r", 4)] {
        let error = Go::parse(text).unwrap_err();
        assert_eq!((error.kind(), error.span(), error.is_incomplete()), (ErrorKind::InvalidToken, at..at + 1, false));
        assert!(error.message().contains("carriage return"), "{error}");
        assert_eq!(Go::File.repair(text).1.len(), 1, "{text:?}");
    }
    // None of these has a second line after a lone one.
    assert_eq!(["a\r", "f('a\rb')", "a\r< b\n"].map(|text| Go::parse(text).unwrap()), [1; 3]);
}

#[test]
fn the_fixes_of_repair_give_input_that_parses() {
    const WORDS: [&str; 12] = ["a", "b", "(", ")", ",", ".", "<", "\n", "\n", ":=", "{", "}"];
    let (mut rng, mut applied) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..3_000 {
        let mut words = Vec::from_iter("a := f ( b , \n c ) \n . d \n if a < \n b { \n c ++ \n } \n e \n".split(' '));
        let at = rng.usize(..words.len());
        words.splice(at..at + rng.usize(..2), rng.bool().then(|| WORDS[rng.usize(..WORDS.len())]));
        let text = words.join(" ");
        let (value, errors) = Go::File.repair(&text);
        let mut mended = text.clone();
        for fix in errors.iter().rev().map(|error| error.fix().unwrap()) {
            let advice = fix.to_string();
            let advice = advice.split(" at ").next().unwrap();
            let new = advice.strip_prefix("insert ").or(advice.split(" with ").nth(1)).unwrap_or_default();
            let new = new
                .replace("Newline", ";")
                .replace(", ", " ")
                .replace(" and ", " ")
                .replace("Id", "x")
                .replace('"', "");
            // Deleting a `Newline` takes out the line break after its place.
            let is_break = fix.span().is_empty() && !advice.starts_with("insert");
            let end =
                if is_break { mended[fix.span().end..].find('\n').map(|it| fix.span().end + it + 1) } else { None };
            mended.replace_range(fix.span().start..end.unwrap_or(fix.span().end), &format!(" {new} "));
            applied += 1;
        }
        assert_eq!(Go::parse(&mended).ok(), value, "{text:?} became {mended:?}");
    }
    assert!(applied > 1_000, "{applied}");
}

#[test]
fn prefixes_of_one_long_line_take_linear_time() {
    sdt! {
        grammar G;
        lines Newline;
        skip r"\s+";
        pub Item -> "a" "b" (";" | Newline);
    }
    let text = "ab;".repeat(1_000_000);
    let mut rest = &text[..];
    while !rest.is_empty() {
        rest = &rest[G::Item.parse_prefix(rest).unwrap().1..];
    }
    assert!(G::Item.parse_prefix("a\rb;").unwrap_err().message().contains("carriage return"));
    assert_eq!(G::Item.parse_prefix("a\rb\r\nab").unwrap().1, 5);
}
