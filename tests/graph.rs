//! Where `evaluate graph` must agree with the other evaluators, and where it must accept more.

use sdt_runtime::sdt;
use std::ops::Range;

mod support;
use support::under;

#[derive(Clone, Debug, PartialEq)]
struct Ty;

under!([lr graph] the_last_reader_of_a_let_owns_it_whatever_its_type {
    grammar G;
    pub S(syn out: Ty) -> B where { let a: Ty = Ty; B.s = a.clone(); S.out = a; };
    pub T(syn out: (Ty, Ty)) -> B C where { let a: Ty = Ty; B.s = a.clone(); C.s = a.clone(); T.out = (Ty, a); };
    B(inh s: Ty) -> "b" { assert_eq!(B.s, Ty); };
    C(inh s: Ty) -> "c";
} {
    assert_eq!(G::parse("b").unwrap(), Ty);
    assert_eq!(G::T.parse("bc").unwrap(), (Ty, Ty));
});

#[test]
fn each_part_of_a_tuple_is_a_rule_of_its_own() {
    sdt! {
        grammar G;
        evaluate graph;
        skip " ";
        pub Program(syn code: Vec<usize>) -> Instr where { Instr.end = Instr.size; Program.code = Instr.code; };
        Instr(auto inh end: usize, syn size: usize, syn code: Vec<usize>)
            -> "ld" E => { (3, vec![E.val]) }
            |  "two" E => { let size = 2; let code = vec![E.val; size]; (size, code) }
            |  "jp" E where { (Instr.size, Instr.code) = (4, [E.val].map(|at| at + 1).into()); }
            |  "len" => { (1, vec![Instr.size],) };
        E(auto inh end: usize, syn val: usize) -> "end" => { E.end };
    }
    assert_eq!(
        ["ld end", "two end", "jp end", "len"].map(|text| G::parse(text).unwrap()),
        [&[3][..], &[2, 2], &[5], &[1]]
    );
}

#[test]
fn needing_the_text_of_a_token_does_not_bring_its_action_forward() {
    sdt! {
        grammar G(log: &mut Vec<&'input str>);
        evaluate graph;
        inspect;
        token Id = r"[a-z]" { log.push("Id"); };
        token Num(val: u8) = r"[2-9]" { log.push("Num"); Num.val = Num.text.parse()?; };
        pub S(syn val: u8) -> A "1" Mid Id Num where { A.name = Id.text; A.at = Num.span.start; S.val = Num.val; };
        A(inh name: &'input str, inh at: usize) -> "(" { log.extend([A.name].repeat(A.at - 3)); };
        Mid -> "-" { log.push("Mid"); };
    }
    let mut log = Vec::new();
    assert_eq!(G::parse("(1-x7", &mut log).unwrap(), 7);
    assert_eq!(log, ["x", "Mid", "Id", "Num"]);
    let trace = G::S.trace("(1-x7", &mut Vec::new()).tree_dot();
    assert!(trace.contains("val = 7"), "{trace}");
}

under!([lr tree graph] a_span_starts_with_an_inserted_token {
    grammar G;
    skip " ";
    token Id = "x";
    pub S(syn at: Range<usize>) -> "(" Id ")" => { S.span };
} {
    let (span, errors) = G::S.repair("@ x )");
    assert_eq!((span.unwrap(), errors[0].fix().unwrap().to_string()), (0..5, r#"replace "@" with "(""#.into()));
});

under!([lr ll tree graph] a_span_starts_with_an_empty_token_of_your_own_lexer {
    grammar G;
    input char;
    token "a" = 'a';
    token "b" = 'b';
    pub S(syn at: Range<usize>) -> "a" "b" => { S.span };
    pub T(syn at: Range<usize>) -> Nothing A "b" => { T.span };
    A -> "a";
    Nothing -> empty;
} {
    assert_eq!(G::S.parse([('a', 3..3), ('b', 7..8)]).unwrap(), 3..8);
    assert_eq!(G::T.parse([('a', 3..3), ('b', 7..8)]).unwrap(), 3..8);
});

#[test]
fn the_parts_of_a_tuple_keep_their_order_where_they_can() {
    sdt! {
        grammar G(numbers: &mut std::ops::RangeFrom<u8>);
        evaluate graph;
        pub S(syn out: [u8; 3]) -> I P where { I.at = I.size + P.second; S.out = [I.code, P.first, P.second]; };
        I(inh at: u8, syn size: u8, syn code: u8) -> "i" => { (10, I.at) };
        P(syn first: u8, syn second: u8)
            -> "p" => { (numbers.next().unwrap(), numbers.next().unwrap()) }
            |  "w" where { (P.first, P.second) = (numbers.next().unwrap(), numbers.next().unwrap()); };
    }
    assert_eq!(["ip", "iw"].map(|text| G::parse(text, &mut (1..)).unwrap()), [[12, 1, 2]; 2]);
}

#[test]
fn the_lets_before_a_split_tuple_run_before_its_parts() {
    sdt! {
        grammar G(next: &mut usize);
        evaluate graph;
        token Id = r"[a-z]+";
        pub S(syn out: usize) -> I where { I.total = I.size; S.out = I.code; };
        I(inh total: usize, syn size: usize, syn code: usize)
            -> "!" Id => { let _ = Id.text.strip_prefix("ab").ok_or("no ab")?; (Id.text[2..].len(), I.total) }
            |  "+" => { let here = *next; let after = { *next += 2; *next }; (after, 100 * here + I.total) };
    }
    assert_eq!(G::parse("!a", &mut 1).unwrap_err().message(), "no ab");
    assert_eq!(G::parse("+", &mut 1).unwrap(), 103);
}

#[test]
fn calls_by_a_path_and_of_a_method_keep_their_order_in_a_split_tuple() {
    use std::cell::Cell;
    mod numbers {
        thread_local!(static LAST: std::cell::Cell<u8> = const { std::cell::Cell::new(0) });
        pub fn fresh() -> u8 {
            LAST.set(LAST.get() + 1);
            LAST.get()
        }
    }
    sdt! {
        grammar G;
        evaluate graph;
        pub S(inh last: &'input Cell<u8>, syn out: [u8; 3])
            -> I P where { I.at = I.size + P.second; P.last = S.last; S.out = [I.code, P.first, P.second]; };
        I(inh at: u8, syn size: u8, syn code: u8) -> "i" => { (10, I.at) };
        P(inh last: &'input Cell<u8>, syn first: u8, syn second: u8)
            -> "p" => { (numbers::fresh(), numbers::fresh()) }
            |  "m" => { (P.last.replace(2), P.last.get()) };
    }
    assert_eq!(["ip", "im"].map(|text| G::parse(text, &Cell::new(1)).unwrap()), [[12, 1, 2]; 2]);
}
