//! `repair` and `Error::fix`.

use sdt_runtime::{Error, ErrorKind, at, sdt};

mod support;
use support::under;

/// The fix of each error, or else its message.
fn fixes<E>(errors: &[Error<E>]) -> Vec<String> {
    errors.iter().map(|error| error.fix().map_or(error.to_string(), ToString::to_string)).collect()
}

under!([lr tree graph] it_changes_the_fewest_tokens_and_keeps_inherited_attributes {
    grammar G(seen: &mut Vec<String>);
    skip r"\s+";
    token Id = r"[a-z]+";
    pub B(auto inh depth: usize) -> "{" S* "}" where { S.depth = B.depth + 1; };
    S(auto inh depth: usize) -> Id ";" { seen.push(format!("{}{}", Id.text, S.depth)); } | B;
} {
    for (text, names, expected) in [
        ("{ a; { b; } c; }", "a1 b2 c1", &[][..]),
        ("{ a; { b } c; }", "a1 b2 c1", &[r#"insert ";""#]),
        ("{ a; { b; ; } c; }", "a1 b2 c1", &[r#"delete ";""#]),
        ("{ a; @#€ b; }", "a1 b1", &[r#"delete "@#€""#]),
        ("{ a b c; }", "a1 b1 c1", &[r#"insert ";""#; 2]),
        ("{ { a", "a2", &[r#"insert ";", "}" and "}""#]),
        ("a; }", "a1", &[r#"insert "{""#]),
        ("", "", &[r#"insert "{" and "}""#]),
    ] {
        let mut seen = Vec::new();
        let (value, errors) = G::B.repair(text, &mut seen, 0);
        assert_eq!(fixes(&errors), expected, "{text}");
        assert_eq!((value, seen.join(" ")), (Some(()), names.into()), "{text}");
        let parsed = G::parse(text, &mut Vec::new(), 0).err();
        assert_eq!(errors.first().map(Error::to_string), parsed.as_ref().map(Error::to_string));
        assert_eq!(errors.first().map(Error::opened), parsed.as_ref().map(Error::opened));
    }
});

sdt! {
    grammar Sums;
    skip r"\s+";
    token Num(val: i64) = r"[0-9]+" { Num.val = Num.text.parse()?; };
    pub All(syn sums: Vec<i64>) -> ("sum" E ";")* => { E.val };
    pub E(syn val: i64) -> T ++ "+" => { T.val.iter().sum() };
    T(auto syn val: i64) -> Num | "(" E ")";
}

#[test]
fn a_token_with_attributes_is_never_inserted() {
    let (value, errors) = Sums::E.repair("1 + 2 +");
    assert_eq!((value, fixes(&errors)), (Some(3), vec![r#"delete "+""#.into()]));
    assert_eq!(errors[0].fix().unwrap().span(), 6..7);
    assert_eq!(Sums::All.repair("sum 1; sum (((").0.unwrap(), [1]);
    let (value, errors) = Sums::E.repair("");
    assert!(value.is_none() && errors.len() == 1 && errors[0].fix().is_none());
}

#[test]
fn a_fix_before_its_error_says_where() {
    sdt! { grammar G; skip " "; pub S -> "x" "x" "x" "x" ";" | "if" "x" "x" "x" "then" "y" "y" "y"; }
    let text = "x x x then y y y";
    let errors = G::S.repair(text).1;
    assert_eq!(fixes(&errors), [r#"insert "if" at 1:1"#]);
    assert!(errors[0].snippet("file", text).contains(r#"help: insert "if""#));
}

#[test]
fn what_the_search_cannot_mend_is_skipped_or_closed() {
    let (value, errors) = Sums::All.repair(&format!("sum 1 {}; sum 2;", "@ ) ".repeat(500)));
    assert_eq!((value.unwrap(), errors.len()), (vec![1, 2], 1), "{:?}", fixes(&errors));
    assert_eq!(errors[0].fix().unwrap().span(), 6..2005);
    // The first ")" is taken to lack its "(".
    let (value, errors) = Sums::All.repair(&format!("sum 1 {}; sum 2;", ") @ ".repeat(500)));
    assert!(value.unwrap() == [1, 2] && errors.len() <= 3, "{:?}", fixes(&errors));
    let (value, errors) = Sums::All.repair(&format!("sum {}1; sum 2;", "(".repeat(40)));
    assert_eq!((value.unwrap(), errors.len()), (vec![1, 2], 1));
    let (value, errors) = Sums::All.repair(&format!("sum {}1", "(".repeat(50_000)));
    assert_eq!(value.unwrap(), [1]);
    assert!(fixes(&errors)[0].ends_with("and 49995 more") && errors.len() == 1);
}

#[test]
fn thousands_of_mistakes_get_one_error_each() {
    let (value, errors) = Sums::All.repair(&"sum (1 + 2;\nsum 3\nsum 4;".repeat(3_000));
    assert_eq!(value.unwrap(), [3, 3, 4].repeat(3_000));
    assert_eq!(fixes(&errors), [r#"insert ")""#, r#"insert ";""#].repeat(3_000));
}

#[test]
fn the_depth_limit_ends_it() {
    let (value, errors) = Sums::E.max_depth(8).repair("1 + + ((((((((((1");
    assert_eq!((value, errors.last().unwrap().kind()), (None, ErrorKind::TooDeep));
}

#[test]
fn no_action_runs_on_the_strength_of_a_token_that_does_not_fit() {
    sdt! {
        grammar G(log: &mut String);
        token Never = "?" if { false };
        pub S -> V ";" "1" "2" | "(" V ")" | Never;
        V -> "a" { log.push('a'); } | "a" "!" "!" "!" { log.push('b'); };
    }
    let mut log = String::new();
    assert_eq!(fixes(&G::S.repair("a)!!!;12", &mut log).1), [r#"delete ")""#]);
    assert_eq!(log, "b");
}

under!([lr tree graph] a_failed_action_leaves_no_value_and_the_syntax_is_still_checked {
    grammar G;
    skip " ";
    token Num = r"[0-9]+";
    pub All(syn all: Vec<u8>) -> S* => { S.val };
    S(syn val: u8) -> "put" Num ";" => { Num.text.parse::<u8>().map_err(|error| at(Num.span, error))? };
} {
    let too_large = |column| format!("1:{column}: number too large to fit in target type");
    for (text, expected) in [
        ("put 1; put ; put 2 put 3;", vec!["insert Num".into(), r#"insert ";""#.into()]),
        ("put 256; put 2 put 3;", vec![too_large(5), r#"insert ";""#.into()]),
        ("put 1 put 256;", vec![r#"insert ";""#.into(), too_large(11)]),
    ] {
        let (value, errors) = G::All.repair(text);
        assert_eq!((value, fixes(&errors)), (None, expected), "{text}");
    }
    assert_eq!(G::All.repair("put 256 put 1;").1.len(), 2);
});

#[test]
fn error_productions_take_failed_actions_and_what_cannot_be_mended() {
    sdt! {
        grammar G;
        skip " ";
        token Num = r"[0-9]+";
        pub All(syn all: Vec<Option<u8>>) -> S* => { S.val };
        S(auto syn val: Option<u8>) -> "put" N ";" | error ";" => { None };
        N(syn val: Option<u8>) -> Num => { Some(Num.text.parse()?) };
    }
    let (value, errors) = G::All.repair("put 1 put 256; put ; put 2;");
    assert_eq!(value.unwrap(), [Some(1), None, None, Some(2)]);
    assert_eq!(fixes(&errors), [r#"insert ";""#, "1:11: number too large to fit in target type", "insert Num"]);
    let (value, errors) = G::All.repair(&format!("put {}; put 2;", "@ ".repeat(100)));
    assert_eq!((value.unwrap(), errors.len()), (vec![None, Some(2)], 1));
}

#[test]
fn deferred_code_and_the_actions_of_skips_run_once_and_in_order() {
    sdt! {
        grammar G(out: &mut String, notes: &mut Vec<&'input str>);
        skip " ";
        skip Note = r"#[a-z]" { notes.push(Note.text); };
        token Digit = r"[0-9]";
        pub Lines -> (E ";")*;
        E -> { out.push('+'); } E1 "+" T | T;
        T -> Digit { out.push_str(Digit.text); } | "(" E ")";
    }
    let (mut out, mut notes) = (String::new(), Vec::new());
    let (value, errors) = G::Lines.repair("#a 1+(2+3 #b; 4 + #c + #d 5; #e", &mut out, &mut notes);
    assert_eq!((value, errors.len(), out.as_str()), (Some(()), 2, "+1+23+45"));
    assert_eq!(notes, ["#a", "#b", "#c", "#d", "#e"]);
}

#[test]
fn a_guard_sees_what_the_actions_have_done() {
    sdt! {
        grammar G(types: &mut Vec<&'input str>);
        skip " ";
        token Type = r"[a-z]+" if { types.contains(&Type.text) };
        token Id = r"[a-z]+";
        pub All(syn count: usize) -> S* => { S.span.len() };
        S -> "typedef" Id ";" { types.push(Id.text); } | Type Id ";" | Id "=" "1" ";";
    }
    assert!(G::All.repair("typedef t; t a; a = 1;", &mut Vec::new()).1.is_empty());
    let (value, errors) = G::All.repair("a = 1 typedef t; t a; t b a = 1;", &mut Vec::new());
    assert_eq!((value, fixes(&errors)), (Some(5), vec![r#"insert ";""#.into(); 2]));
}

#[test]
fn an_edit_changes_the_mode_that_is_read_in() {
    sdt! {
        grammar G;
        skip " ";
        token Id = r"[a-z]+";
        mode Quoted { token Text = r"[^'{]+"; token Open = "{"; token Close = "'"; }
        pub All(syn all: Vec<String>) -> (Id "=" Str ";")* => { Str.out };
        Str(syn out: String) -> "'" Part* Close => { Part.out.concat() };
        Part(syn out: &'input str) -> Text => { Text.text } | Open Id "}" => { Id.text };
    }
    for (text, strings, fix) in [
        ("a = 'x {b'; c = 'y';", ["x b", "y"], r#"insert "}""#),
        ("a = 'x {} z'; c = 'y';", ["x  z", "y"], "insert Id"),
        ("a = 'x' c = 'y';", ["x", "y"], r#"insert ";""#),
        ("a = 'x'; c = 'y", ["x", "y"], r#"insert Close and ";""#),
    ] {
        let (value, errors) = G::All.repair(text);
        assert_eq!((value.unwrap(), fixes(&errors)), (strings.map(String::from).to_vec(), vec![fix.into()]), "{text}");
    }
}

#[test]
fn an_edit_changes_which_lines_and_blocks_count() {
    sdt! {
        grammar G;
        lines Newline Indent Dedent;
        brackets "(" ")";
        skip r"\s+";
        token Id = r"[a-z]+";
        pub Block(syn out: String) -> S* => { S.out.join(" ") };
        S(syn out: String)
            -> Id "=" E Newline => { Id.text.into() }
            |  "if" Id ":" Newline Indent S1+ Dedent => { format!("{}[{}]", Id.text, S1.out.join(" ")) };
        E -> "1" | "(" E1 ")";
    }
    for (text, out, fix) in [
        ("if a\n  b = 1\nc = 1", "a[b] c", r#"insert ":""#),
        ("if a:\n  b = (1\n  c = 1\nd = 1", "a[b c] d", r#"insert ")""#),
        ("if a:\n  b = ((1", "a[b]", r#"insert ")" and ")""#),
        ("if a:\nb = 1\nc = 1", "a[b] c", "insert Indent"),
        ("a = 1\n  b = 1\n  c = 1\nd = 1", "a b c d", "delete Indent"),
        ("if a:\n  b = 1\n  )\n  c = 1", "a[b c]", r#"delete ")""#),
        ("a = 1 b = 1", "a b", "insert Newline"),
        ("a = 1 (\nb = 1", "a b", r#"delete "(""#),
        ("if a:\n    b = 1\n  c = 1\nd = 1", "a[b c] d", "indent this line like the block that it is in"),
    ] {
        let (value, errors) = G::Block.repair(text);
        assert_eq!((value.unwrap(), fixes(&errors)), (out.into(), vec![fix.into()]), "{text}");
    }
    assert_eq!(G::Block.repair("a = 1\n\n  b = 1").1[0].fix().unwrap().span(), 9..9);
}

#[test]
fn a_respelt_first_token_keeps_its_line() {
    sdt! {
        grammar G;
        lines #[name = "the end of the line"] Newline;
        token Id = r"[a-z]+";
        pub All(syn count: usize) -> S* => { S.span.len() };
        S -> "return" Call? Newline | Call Newline;
        Call -> Id "(" ")";
    }
    let (count, errors) = G::All.repair("retrun\nf()\n");
    assert_eq!((count, fixes(&errors)), (Some(2), vec![r#"replace "retrun" with "return""#.into()]));
    assert_eq!(errors[0].to_string(), r#"1:7: unexpected end of the line, expected "(""#);
}

#[test]
fn a_statement_that_lacks_a_value_is_not_joined_to_the_next() {
    sdt! {
        grammar G;
        skip " ";
        token Id = r"[a-z]+";
        token Num(val: u8) = r"[0-9]" { Num.val = Num.text.parse()?; };
        pub All(syn names: Vec<&'input str>) -> (Id "=" Num ++ "+" ";")* => { Id.text };
    }
    let (names, errors) = G::All.repair("a = ; b = 2; c = 3;");
    assert_eq!((names.unwrap(), fixes(&errors)), (vec!["b", "c"], vec![r#"delete "a = ;" at 1:1"#.into()]));
}

#[test]
fn many_errors_inside_many_brackets_end_it() {
    sdt! {
        grammar G;
        lines Newline;
        brackets "(" ")";
        pub S -> E Newline;
        E -> "a" | "(" E1 ++ "," ")";
    }
    let (value, errors) = G::S.repair(&("(".repeat(100_000) + &"a,a,a$,".repeat(100_000)));
    assert!(value.is_none() && errors.len() < 100 && errors.last().unwrap().fix().is_none());
}

#[test]
fn no_fix_takes_back_a_parse_that_is_too_deep() {
    sdt! { grammar G; pub S -> "a" "b" "c" "d" "e" | T "z"; T -> T1 "c" | T1 "d" | "b"; }
    let (value, errors) = G::S.max_depth(3).repair("abcdz");
    assert_eq!((value, errors.len(), errors[0].kind()), (None, 1, ErrorKind::TooDeep));
    assert!(errors[0].fix().is_none());
}

#[test]
fn a_fix_at_the_start_of_a_line_has_nothing_to_do_with_the_line_before() {
    sdt! {
        grammar G;
        lines Newline;
        skip r"\s+";
        token Num = r"[0-9]+";
        pub All -> (S Newline)*;
        S -> ("get" | "put") Num { Num.text.parse::<u8>()?; } | "(" "get" Num;
    }
    for (text, at) in [("put 256\n1\n", 8..8), ("put 256\n\n  1", 11..11), ("put 256\n@ 1", 8..9)] {
        let errors = G::All.repair(text).1;
        assert_eq!(errors.len(), 2, "{errors:?}");
        assert_eq!((errors[0].kind(), errors[1].fix().unwrap().span()), (ErrorKind::Action, at), "{text:?}");
    }
}
