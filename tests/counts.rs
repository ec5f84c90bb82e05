//! `X[n]`.

use sdt_runtime::{ErrorKind, sdt};

mod support;
use support::{Counted, under};

sdt! {
    grammar Rows;
    skip " ";
    token Num(n: usize) = r"[0-9]+" { Num.n = Num.text.parse()?; };
    pub All(syn rows: Vec<Vec<usize>>) -> Row* => { Row.numbers };
    pub Row(syn numbers: Vec<usize>) -> count:Num Num[count.n] => { Num.n };
}

#[test]
fn the_count_alone_ends_a_list() {
    assert_eq!(Rows::parse("2 7 8 0 1 9").unwrap(), [vec![7, 8], vec![], vec![9]]);
    assert_eq!(Rows::parse("2 7").unwrap_err().to_string(), "1:4: unexpected end of input, expected Num");
    assert_eq!(Rows::Row.parse("1 7 8").unwrap_err().expected(), ["end of input"]);
    assert_eq!(Rows::Row.parse_prefix("2 7 8 9").unwrap(), (vec![7, 8], 5));
}

#[test]
fn the_stack_does_not_grow_with_the_count() {
    let input = format!("1000{}", " 1".repeat(1000));
    assert_eq!(Rows::Row.max_depth(8).parse(&input).unwrap().len(), 1000);
}

under!([lr tree graph] a_count_may_be_read_from_the_text {
    grammar Nested;
    skip " ";
    token Num = r"[0-9]+";
    token Id = r"[a-z]+";
    pub V(syn out: String)
        -> Num V1[Num.text.parse()?] => { format!("[{}]", V1.out.join(" ")) }
        |  Id mark:"!"? => { format!("{}{}", Id.text, mark.text.unwrap_or("")) };
} {
    assert_eq!(Nested::parse("3 a 2 b! 0 c").unwrap(), "[a [b! []] c]");
    assert_eq!(Nested::parse("99999999999999999999999 a").unwrap_err().kind(), ErrorKind::Action);
    // Each element needs the token after it, and only the counters tell what that can be.
    assert_eq!(Nested::V.expected_after("2 1 a").unwrap(), ["\"!\"", "Id", "Num"]);
    assert_eq!(Nested::V.expected_after("2 a 1 b").unwrap(), ["\"!\"", "end of input"]);
    assert_eq!(Nested::parse("2 a 1 b c").unwrap_err().expected(), ["\"!\"", "end of input"]);
    assert_eq!(Nested::V.parse_prefix("2 a b c").unwrap(), ("[a b]".into(), 5));
    assert_eq!(Nested::V.parse_prefix("2 a ?").unwrap_err().kind(), ErrorKind::InvalidToken);
});

sdt! {
    grammar Redis;
    input [u8];
    token Number(n: usize) = r"[0-9]+\r\n" { Number.n = str::from_utf8(Number.text)?.trim().parse()?; };
    mode Raw { token Byte = br"(?s-u)."; }
    pub Value(syn out: String)
        -> "*" Number Value1[Number.n] => { format!("[{}]", Value1.out.join(" ")) }
        |  "$" Number Byte[Number.n] "\r\n" => { String::from_utf8(Byte.text.concat())? };
}

#[test]
fn what_follows_a_list_may_be_in_another_mode() {
    let stream = b"*2\r\n$4\r\n\r\n*1\r\n*1\r\n$0\r\n\r\n$1\r\nx\r\n";
    let (first, end) = Redis::Value.parse_prefix(stream).unwrap();
    assert_eq!((first.as_str(), Redis::parse(&stream[end..]).unwrap().as_str()), ("[\r\n*1 []]", "x"));
    for cut in 0..end {
        assert!(Redis::Value.parse_prefix(&stream[..cut]).unwrap_err().is_incomplete(), "{cut}");
    }
}

#[test]
fn a_huge_count_fails_at_once() {
    for kind in ["*", "$", "*2\r\n*"] {
        let input = format!("{kind}{}\r\n", 1u64 << 60);
        assert!(Redis::parse(input.as_bytes()).unwrap_err().is_incomplete());
        let (value, errors) = Redis::Value.repair(input.as_bytes());
        assert!(value.is_none() && errors.len() == 1 && errors[0].is_incomplete(), "{errors:?}");
    }
}

#[test]
fn repair_inserts_at_most_five_elements() {
    sdt! {
        grammar Pairs;
        skip " ";
        token Num(n: usize) = r"[0-9]+" { Num.n = Num.text.parse()?; };
        pub S(syn count: usize) -> Num ("(" close:")")[Num.n] ";"? => { close.span.len() };
    }
    for (input, value) in
        [("6 ()", Some(6)), ("7 ()", None), ("3 () (", Some(3)), ("6 () ;", Some(6)), ("9 () ;", None)]
    {
        let (repaired, errors) = Pairs::S.repair(input);
        assert_eq!(repaired, value, "{input}: {errors:?}");
        assert_eq!(errors[0].to_string(), Pairs::parse(input).unwrap_err().to_string());
    }
}

#[test]
fn a_count_is_computed_once_and_inherited_values_reach_each_element() {
    sdt! {
        grammar Once(calls: &std::cell::Cell<usize>);
        pub S(inh base: Counted, syn sum: u64)
            -> "(" X[{ calls.set(calls.get() + 1); 3 }] ")"? where { X.base = S.base; S.sum = X.val.iter().sum(); };
        X(inh base: Counted, syn val: u64) -> "x" => { X.base.value } | error => { 0 };
    }
    let calls = std::cell::Cell::new(0);
    assert_eq!((Once::parse("(xxx)", &calls, Counted::new(2)).unwrap(), calls.take()), (6, 1));
    assert_eq!((Once::S.recover("(x?x)", &calls, Counted::new(2)).0, calls.take()), (Some(4), 1));
    assert_eq!(Counted::alive(), 0);
}

#[test]
fn a_count_inside_a_group_sees_its_neighbours_as_they_are() {
    sdt! {
        grammar Groups;
        skip " ";
        token Num(n: usize) = r"[0-9]+" { Num.n = Num.text.parse()?; };
        token Id = r"[a-z]";
        pub Table(syn out: String)
            -> width:Num ("|" cell:Id[width.n] ("+" more:Num extra:Id[more.n + width.n])?)* ("#" hex:Id[2] | "-")
               => { format!("{:?} {:?} {:?}", cell.text, extra.text, hex.text) };
    }
    let out = r#"[["a"], ["b"]] [None, Some(["c", "d"])] Some(["e", "f"])"#;
    assert_eq!(Groups::parse("1 | a | b + 1 c d # e f").unwrap(), out);
    assert_eq!(Groups::parse("2 | a -").unwrap_err().span(), 6..7);
}

#[test]
fn a_condition_chooses_a_counted_list() {
    sdt! {
        grammar Either(width: usize);
        pub S(syn count: usize) -> if { width > 0 } x:"x"[width] => { x.span.len() } | "x"* => { 0 };
    }
    assert_eq!([2, 0].map(|width| Either::parse("xx", width).unwrap()), [2, 0]);
    assert!(Either::parse("xx", 3).is_err());
}

#[test]
fn missing_elements_are_one_error_and_never_more_than_five() {
    sdt! {
        grammar Short;
        skip " ";
        token N(n: usize) = r"[0-9]+" { N.n = N.text.parse()?; };
        pub S(syn n: usize) -> N "x"[N.n] ";" => { N.n };
    }
    let (value, errors) = Short::S.repair("3 ;");
    let fixes: Vec<_> = errors.iter().map(|error| error.fix().unwrap().to_string()).collect();
    assert_eq!((value, fixes), (Some(3), vec![r#"insert "x", "x" and "x""#.into()]));
    let spans: Vec<_> = Short::S.repair("3 ? ;").1.iter().map(|error| error.fix().unwrap().span()).collect();
    assert!(spans.windows(2).all(|pair| pair[0].end <= pair[1].start), "{spans:?}");
    assert_eq!(["5 ;", "6 ;", "11 ;"].map(|text| Short::S.repair(text).0), [Some(5), None, None]);
}

#[test]
fn a_count_may_compare_with_a_string() {
    sdt! {
        grammar Compared;
        token N = r"[0-9]";
        pub S -> N "y"[if N.text == "1" { 1 } else { 2 }];
    }
    assert_eq!(["1y", "2y", "2yy"].map(|text| Compared::parse(text).is_ok()), [true, false, true]);
}

#[test]
fn recovery_pops_past_a_marker_in_a_grammar_with_counts() {
    sdt! {
        grammar G(actions: &mut u8);
        token X = "x";
        pub S -> "a" { *actions += 1; } "b" "c" "c" | "n" X[2] | error;
    }
    let mut actions = 0;
    let (value, errors) = G::S.recover("ac", &mut actions);
    assert_eq!((value, errors.len(), actions), (Some(()), 1, 1));
}
