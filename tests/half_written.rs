//! `repair` on text that is being typed: one mistake is one error, and the rest of the file keeps its place.

use sdt_runtime::{Error, sdt};

mod support;
use support::under;

fn fixes<E>(errors: &[Error<E>]) -> Vec<String> {
    errors.iter().map(|error| error.fix().map_or(error.to_string(), ToString::to_string)).collect()
}

under!([lr tree graph] a_missing_closer_goes_where_the_indentation_ends {
    grammar G(seen: &mut Vec<String>);
    skip r"\s+";
    token Id = r"[a-z]+";
    pub File(auto inh depth: usize) -> Function*;
    Function(auto inh depth: usize)
        -> "fn" Id { seen.push(format!("{}{}", Id.text, Function.depth)); } "(" Id1 ** "," ")" Block;
    Block(auto inh depth: usize) -> "{" S* "}" where { S.depth = Block.depth + 1; };
    S(auto inh depth: usize) -> "let" Id "=" E ";" | "if" E Block | E ";" | Function;
    #[name = "an expression"]
    E -> Id | Id "(" E1 ** "," ")";
} {
    let repaired = |text: &str| {
        let mut seen = Vec::new();
        let (value, errors) = G::File.repair(text, &mut seen, 0);
        assert!(value.is_some(), "{text}");
        (seen.join(" "), errors)
    };
    let (seen, errors) = repaired("fn a(x) {\n  if x {\n    let z = \n\nfn b(q) { let r = q; }\nfn c() { }");
    assert_eq!((&*seen, fixes(&errors)), ("a0 b0 c0", vec![r#"insert an expression, ";", "}" and "}""#.to_owned()]));

    for line_end in ["\n", "\r\n"] {
        let text = "fn one() {\n    if busy {\n        wait();\n    go();\n}\nfn two() { }".replace('\n', line_end);
        let (seen, errors) = repaired(&text);
        assert_eq!((&*seen, fixes(&errors)), ("one0 two0", vec![r#"insert "}" at 3:16"#.to_owned()]));
        assert_eq!(errors[0].opened().map(|opened| opened.start), text.find("busy {").map(|start| start + 5));
    }
    // Without indentation there is nothing to go by.
    let (seen, errors) = repaired("fn a() {\nf();\n}\nfn b() {\ng();\nfn c() {\nh();\n}");
    assert_eq!((&*seen, fixes(&errors)), ("a0 b0 c1", vec![r#"insert "}""#.to_owned()]));
});

sdt! {
    grammar Blocks;
    lines Newline Indent Dedent;
    brackets "(" ")";
    skip r"[ ]+";
    token Id = r"[a-z]+";
    #[name = "a string"]
    token Text = r"<[^<>]*[<>]";
    pub File(syn names: Vec<&'input str>) -> S* => { S.name.into_iter().flatten().collect() };
    S(syn name: Option<&'input str>)
        -> "def" Id "(" Argument ** "," ")" ":" Newline Indent S1+ Dedent => { Some(Id.text) }
        |  (Id "=")? E Newline => { None };
    Argument -> E | Id "=" E;
    E -> Id | Text | Id "(" Argument ** "," ")";
}

#[test]
fn a_line_that_was_cut_short_is_finished_at_its_end() {
    let (names, errors) = Blocks::File.repair("def f(self\n  x = a\n  y = b\n  z = c\ndef g():\n  x\n");
    assert_eq!((names.unwrap(), fixes(&errors)), (vec!["f", "g"], vec![r#"insert ")" and ":""#.to_owned()]));
}

#[test]
fn a_string_that_has_run_on_to_the_next_one_ends_with_its_line() {
    let (names, errors) = Blocks::File.repair("def f():\n  <one\n  x\ndef g():\n  <two words>\n  y\ndef h():\n  z\n");
    assert_eq!(names.unwrap(), ["f", "g", "h"]);
    assert_eq!(fixes(&errors), [r#"replace "<one" with a string at 2:3"#]);
}

#[test]
fn a_keyword_that_starts_a_line_is_kept() {
    sdt! { grammar G; skip r"\s+"; token Id = r"[a-z]+"; pub All -> ("local"? Id "=" Id1)*; }
    assert_eq!(fixes(&G::All.repair("a =\nlocal b\n= c").1), ["insert Id"]);
    assert_eq!(fixes(&G::All.repair("a = local b").1), [r#"delete "local""#]);
}

#[test]
fn a_fix_names_the_phrase_and_avoids_code_that_can_fail() {
    sdt! {
        grammar G;
        skip " ";
        token Num = r"[0-9]+";
        token Id = r"[a-z]+";
        pub S(syn val: u32) -> "let" Id "=" E ";" => { E.val };
        #[name = "an expression"]
        E(syn val: u32) -> Num => { Num.text.parse()? } | Id => { 7 };
    }
    let (value, errors) = G::S.repair("let y = ;");
    assert_eq!((value, fixes(&errors)), (Some(7), vec!["insert an expression".to_owned()]));
    assert_eq!(errors[0].fix().unwrap().text(), None);
}

#[test]
fn a_word_that_fits_is_not_replaced_to_suit_a_wrong_one() {
    sdt! {
        grammar G;
        lines Newline;
        skip " ";
        token Register = r"r[0-7]";
        token Id = r"[a-z][a-z0-9]*";
        token Num = r"[0-9]+";
        pub All -> (("ld" Register "," Num | "db" (Id | Num) ++ ",") Newline)*;
    }
    let errors = G::All.repair("ld r9, 1\n").1;
    assert_eq!(fixes(&errors), [r#"replace "r9" with Register"#]);
}

#[test]
fn a_token_that_goes_wrong_is_one_error_that_names_the_cause() {
    sdt! {
        grammar G;
        skip r"\s+";
        skip r"/\*([^*]|\*+[^*/])*\*+/";
        token Id = r"[a-z]+";
        #[name = "a string"]
        token Text = r#""([^"\\\n]|\\["\\n])*""#;
        token Character = r"'[^']'";
        nonassoc "==";
        left "*" "/";
        pub All -> (E ";")*;
        E -> Id | Text | Character | Id "(" E1 ")" | E1 "==" E2 | E1 "*" E2 | E1 "/" E2;
    }
    for (text, expected) in [
        ("a; /* x\ny;", r#"1:4: unterminated comment "/*""#),
        (r#"run("a\q b"); run("c");"#, r#"1:5: invalid string: it goes wrong at "\\q" (1:7)"#),
        ("run(\"a b);\nrun(\"c\");", r#"1:5: unterminated string "\"""#),
        ("a /* b, c\nd e f;", r#"1:4: unterminated comment "/*""#),
        ("'' == 'x';", r#"1:1: invalid token "'", expected Character, Id, a string or end of input"#),
        ("a == b == c;", r#"1:8: unexpected "==": this operator cannot be chained"#),
    ] {
        assert_eq!(Vec::from_iter(G::All.repair(text).1.iter().map(Error::to_string)), [expected]);
        assert_eq!(G::parse(text).unwrap_err().to_string(), expected);
    }
}

#[test]
fn the_text_of_a_fix_mends_the_input() {
    sdt! {
        grammar G;
        skip " ";
        token Num(val: u8) = r"[0-9]+" { Num.val = Num.text.parse()?; };
        token Id = r"[a-z]+";
        pub E -> T ++ ("+" | "*");
        T -> Num | "(" E ")" | "if" E "then" T1 | "let" Id "in" T1;
    }
    for (text, expected) in [
        ("(2 + 3", Some("(2 + 3)")),
        ("2 + * 3", Some("2 +  3")),
        ("let x(1)", Some("let x in(1)")),
        ("if 1 thn 2", Some("if 1 then 2")),
        ("let in 1", None),
    ] {
        let errors = G::E.repair(text).1;
        let [error] = &errors[..] else { panic!("{text}: {errors:?}") };
        let fix = error.fix().unwrap();
        let mended = fix.text().map(|own| [&text[..fix.span().start], &own, &text[fix.span().end..]].concat());
        assert_eq!(mended.as_deref(), expected);
        assert!(mended.is_none_or(|mended| G::parse(&mended).is_ok()));
    }
}

#[test]
fn a_comment_or_a_string_without_an_end_leaves_the_next_lines_alone() {
    sdt! {
        grammar G;
        skip r"\s+";
        skip r"/\*([^*]|\*+[^*/])*\*+/";
        token Id = r"[a-z]+";
        token Long = "[[" extend |_, rest: &str| Some(rest.find("]]")? + 2);
        pub All(syn names: Vec<&'input str>) -> (Id "=" (Id1 | Long) ++ ("*" | "/") ";")* => { Id.text };
    }
    for (text, fix) in [
        ("a = b; /* to do\nc = d;\ne = f;", r#"delete "/* to do""#),
        ("a = b; /* to\ndo this\nc = d;\ne = f;", r#"delete "/* to\ndo this""#),
        ("a = [[ to do\nc = d;\ne = f;", r#"replace "[[ to do" with Long and ";""#),
    ] {
        let (names, errors) = G::All.repair(text);
        assert_eq!((names.unwrap(), fixes(&errors)), (vec!["a", "c", "e"], vec![fix.to_owned()]));
    }
}

#[test]
fn a_header_that_is_being_typed_takes_nothing_from_the_next_definition() {
    let (names, errors) = Blocks::File.repair("def f():\n\ndef g():\n  x\n");
    assert_eq!((names.unwrap(), errors.len()), (vec!["f", "g"], 1));

    sdt! { grammar G; skip r"\s+"; token Id = r"[a-z]+"; pub All -> ("fn" Id "(" ")" "{" "}")*; }
    assert_eq!(fixes(&G::All.repair("fn f\nfn g() {}").1), [r#"insert "(", ")", "{" and "}""#]);
}

#[test]
fn a_fix_does_not_put_a_mistake_in_quotes() {
    sdt! {
        grammar G;
        skip " ";
        token Id = r"[a-z]+";
        mode Quoted { token Text = r"[^';]+"; token Close = "'"; }
        pub All -> ("let" Id "=" (Id1 | "'" Text? Close) ";")*;
    }
    assert_eq!(fixes(&G::All.repair("let a = let; let b = c;").1), [r#"replace "let" with Id"#]);
    assert_eq!(fixes(&G::All.repair("let a = b c'; let b = c;").1), [r#"insert "'""#]);
}

#[test]
fn a_fix_after_the_last_line_starts_a_new_one() {
    sdt! {
        grammar G;
        lines Newline;
        skip r" |#[^\r\n]*";
        contextual Newline;
        pub Block -> "{" Newline ("x" Newline1)* "}";
    }
    for text in ["{\nx", "{\nx # note", "{\nx\n"] {
        let errors = G::Block.repair(text).1;
        let fix = errors[0].fix().unwrap();
        assert_eq!((errors.len(), fix.span().start), (1, text.len()));
        assert!(fix.text().is_some_and(|own| G::parse(&[text, &own].concat()).is_ok()), "{text:?}: {fix}");
    }
}
