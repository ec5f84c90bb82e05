//! What `tree`, `graph` and `ll` do beyond `lr`.

use sdt_runtime::{Class, sdt};

mod support;
use support::Counted;

#[test]
fn tree_prints_prefix() {
    sdt! {
        grammar Prefix(out: &mut Vec<&'input str>);
        evaluate tree;
        token Num = r"[0-9]";
        pub E -> { out.push("+"); } E1 "+" T | T;
        T -> { out.push("*"); } T1 "*" F | F;
        F -> Num { out.push(Num.text); };
    }
    let mut out = Vec::new();
    Prefix::parse("3*5+4", &mut out).unwrap();
    assert_eq!(out.join(" "), "+ * 3 5 4");
}

#[test]
fn tree_counts_down_a_left_recursion() {
    sdt! {
        grammar G;
        evaluate tree;
        pub L(inh d: u32, auto syn reached: u32) -> L1 "x" where { L1.d = L.d + 1; } | "y" => { L.d };
    }
    assert_eq!(G::parse("yxx", 0).unwrap(), 2);
}

#[test]
fn tree_runs_jumping_code() {
    sdt! {
        grammar G(labels: &mut u32);
        evaluate tree;
        skip " ";
        right "then" "else";
        pub S(auto inh next: u32, syn code: String)
            -> "if" C "then" S1 where { C.false = S.next; S.code = format!("{} {}", C.code, S1.code); }
            |  "if" C "then" S1 "else" S2 where {
                   let other: u32 = { *labels += 1; *labels };
                   C.false = other;
                   S.code = format!("{} {} goto L{} L{other}: {}", C.code, S1.code, S.next, S2.code);
               }
            |  "s" => { "s".into() };
        C(inh false: u32, syn code: String) -> "c" => { format!("unless c L{}", C.false) };
    }
    assert_eq!(G::parse("if c then if c then s else s", &mut 0, 0).unwrap(), "unless c L0 unless c L1 s goto L0 L1: s");
}

#[test]
fn graph_lets_values_flow_right_to_left() {
    sdt! {
        grammar G(order: &mut Vec<&'static str>);
        evaluate graph;
        pub A(inh in: Counted, syn val: Counted)
            -> "1" X1 X2 where { X1.in = A.in; X2.in = X1.val; A.val = X2.val; }
            |  "2" Q R where { Q.in = R.val; R.in = A.in; A.val = Q.val; order.push("A"); };
        X(inh in: Counted, syn val: Counted) -> "x" => { Counted::new(X.in.into_value() + 1) };
        Q(inh in: Counted, syn val: Counted) -> "q" where { order.push("Q"); Q.val = Counted::new(Q.in.into_value() * 10); };
        R(inh in: Counted, syn val: Counted) -> "r" where { order.push("R"); R.val = Counted::new(R.in.into_value() + 1); };
    }
    let mut order = Vec::new();
    assert_eq!(G::CLASS, Class::General);
    assert_eq!(["1xx", "2qr"].map(|text| G::parse(text, &mut order, Counted::new(1)).unwrap().into_value()), [3, 20]);
    assert_eq!((order.concat().as_str(), Counted::alive()), ("QRA", 0));
}

#[test]
fn graph_feeds_a_result_back_down() {
    sdt! {
        grammar G(seen: &mut u32);
        evaluate graph;
        pub A(syn s: u32) -> B C where { A.s = B.b; B.i = 10 * C.c + A.s; };
        B(inh i: u32, syn b: u32) -> "b" where { B.b = 1; *seen = B.i; };
        C(syn c: u32) -> "c" => { 2 };
    }
    let mut seen = 0;
    assert_eq!((G::parse("bc", &mut seen).unwrap(), seen), (1, 21));
}

#[test]
fn graph_computes_knuths_binary_numerals() {
    sdt! {
        grammar G;
        evaluate graph;
        pub N(syn value: f64) -> L1 ("." L2)? where {
            L1.scale = 0;
            L2.scale = -L2.length.unwrap_or(0);
            N.value = L1.value + L2.value.unwrap_or(0.0);
        };
        L(inh scale: i32, syn value: f64, syn length: i32)
            -> L1 B where { L1.scale = L.scale + 1; L.value = L1.value + B.value; L.length = L1.length + 1; }
            |  B where { L.value = B.value; L.length = 1; };
        B(auto inh scale: i32, syn value: f64) -> "0" => { 0.0 } | "1" => { 2f64.powi(B.scale) };
    }
    assert_eq!((G::parse("1101.01").unwrap(), G::parse("110").unwrap()), (13.25, 6.0));
}

#[test]
fn graph_accepts_what_only_the_exact_test_can_clear() {
    // Merged, the two productions of X would seem to close a cycle; no one tree does.
    sdt! {
        grammar G;
        evaluate graph;
        pub S(syn out: (u32, u32)) -> X where { X.i1 = X.s2; X.i2 = X.s1; S.out = (X.s1, X.s2); };
        X(inh i1: u32, inh i2: u32, syn s1: u32, syn s2: u32)
            -> "a" where { X.s1 = X.i1 + 1; X.s2 = 10; }
            |  "b" where { X.s2 = X.i2 + 1; X.s1 = 20; };
    }
    assert_eq!((G::parse("a").unwrap(), G::parse("b").unwrap()), ((11, 10), (20, 21)));
}

#[test]
fn ll_removes_left_recursion() {
    sdt! {
        grammar G(order: &mut String);
        evaluate ll;
        inspect;
        token Digit(val: i64) = r"[0-9]" { Digit.val = Digit.text.parse()?; };
        pub E(auto inh scale: i64, auto syn val: i64)
            -> E1 "+" T { order.push('+'); E.val = E1.val + T.val; }
            |  E1 "-" T => { E1.val - T.val }
            |  T;
        T(auto inh scale: i64, auto syn val: i64) -> T1 "*" F { order.push('*'); T.val = T1.val * F.val; } | F;
        F(auto inh scale: i64, auto syn val: i64) -> "(" E ")" | Digit => { Digit.val * F.scale };
    }
    let mut order = String::new();
    assert_eq!(
        [("3*5+4", 1), ("9-5+2", 1), ("9-(5+2)", 10)].map(|(text, scale)| G::parse(text, &mut order, scale).unwrap()),
        [19, 6, 20]
    );
    assert_eq!(order, "*+++");
    let expected = r#"E' -> "-" { T.scale = E'.scale; } T { E'1.val_in = E'.val_in - T.val; E'1.scale = E'.scale; } E'1 { E'.val = E'1.val; }"#;
    assert!(G::explain().contains(expected), "{}", G::explain());
    assert!(G::explain().contains("E' -> empty { E'.val = E'.val_in; }"));
}
