//! Groups with alternatives, `inline`, tuples and `#[yields]`.

use sdt_runtime::sdt;

mod support;
use support::{Counted, assert_sound, hard_inputs, under};

under!([lr ll tree graph] a_symbol_of_a_choice_is_optional {
    grammar G;
    skip " ";
    token Num(val: i64) = r"[0-9]+" { Num.val = Num.text.parse()?; };
    pub Sum(inh scale: i64, syn val: i64) -> ("=" | minus:"~" | empty) T ("+" T1 | "-" T2)* where {
        T.scale = 1; T1.scale = Sum.scale; T2.scale = 1;
        let rest: i64 = T1.val.iter().zip(&T2.val).map(|(plus, minus)| plus.unwrap_or(0) - minus.unwrap_or(0)).sum();
        Sum.val = if minus.text.is_some() { -T.val } else { T.val } + rest;
    };
    T(inh scale: i64, syn val: i64) -> Num => { Num.val * T.scale };
} {
    assert_eq!(["1 + 2 - 3", "= 1", "~ 1 - 1"].map(|text| G::parse(text, 10).unwrap()), [18, 1, -2]);
    assert_eq!(G::parse("= ~ 1", 1).unwrap_err().to_string(), r#"1:3: unexpected "~", expected Num"#);
});

under!([lr ll tree graph] a_labelled_group_has_a_span_and_perhaps_a_text {
    grammar G;
    skip " ";
    token Id = r"[a-z]+";
    pub S(syn out: String) -> first:(Id | "0") (op:("<" | "<=") ".")* rest:("(" a:Id ")" | b:Id "!")? end:(";" c:Id) => {
        format!("{} {:?} {:?} {:?} {:?} {:?} {:?} {:?} {}", first.text, Id.text, op.text, rest.span, a.text, b.span, end.span, c.span, c.text)
    };
} {
    assert_eq!(G::parse("x <=. <. (y) ;z").unwrap(), r#"x Some("x") ["<=", "<"] Some(9..12) Some(Some("y")) Some(None) 13..15 14..15 z"#);
    assert_eq!(G::parse("0;z").unwrap(), "0 None [] None None None 1..3 2..3 z");
});

under!([lr tree graph] operators_in_a_group_or_an_inline_symbol_keep_their_precedence {
    grammar G(order: &mut String);
    inspect;
    token Num(val: i64) = r"[0-9]+" { Num.val = Num.text.parse()?; };
    left "<" ">";
    left "+" "-";
    left "*";
    right NEGATE;
    inline Op(syn apply: fn(i64, i64) -> i64) -> "+" => { order.push('+'); |a, b| a + b } | "*" => { order.push('*'); |a, b| a * b };
    inline Difference(syn val: i64) -> E1 "-" E2 => { E1.val - E2.val } | "-" E prec NEGATE => { -E.val };
    pub E(auto syn val: i64)
        -> E1 Op E2 => { order.push('.'); (Op.apply)(E1.val, E2.val) }
        |  E1 op:("<" | ">") E2 => { ((E1.val < E2.val) == (op.text == "<")).into() }
        |  Difference
        |  Num;
} {
    let mut order = String::new();
    assert_eq!(G::parse("1+2*3+4", &mut order).unwrap(), 11);
    assert_eq!(order.chars().filter(|&it| it != '.').collect::<String>(), "+*+");
    assert_eq!(["9-2-3", "-2*3+1", "1+1<3", "2*2>5"].map(|text| G::parse(text, &mut order).unwrap()), [4, -5, 1, 0]);
    let trace = G::E.trace("1+2*-3", &mut order);
    assert!(trace.to_string().contains(r#"Op -> "*""#) && trace.html().contains("Difference"), "{trace}");
    assert!(G::E.trace("1+2*", &mut order).to_string().contains("error: 1:5"));
    assert!(G::explain().contains("written out:") && G::explain().contains("deferred: 0"));
});

macro_rules! declarations {
    ($test:ident $($evaluator:tt)*) => {
        #[test]
        fn $test() {
            sdt! {
                grammar G(log: &mut Vec<u64>);
                $($evaluator)*
                skip " ";
                token Num(val: Counted) = r"[0-9]+" { Num.val = Counted::new(Num.text.parse::<u8>()?.into()); };
                inline Maybe<X>(syn found: Option<X>) -> X => { Some(X.value) } | empty => { None };
                inline Sized(syn size: Counted) -> Maybe<Num> "x" => {
                    let size = Maybe.found.map_or(1, Counted::into_value);
                    log.push(size);
                    Counted::new(12u64.checked_div(size).ok_or("no size")?)
                };
                pub File(syn all: Vec<Counted>) -> S* => { S.val };
                S(auto syn val: Counted)
                    -> Sized "y" ";" => { Sized.size }
                    |  Num "x" "y" "!" ";"
                    |  "x" "z" ";" => { Counted::new(7) }
                    |  "(" Sized S1 ")" => { Counted::new(Sized.size.value + S1.val.value) }
                    |  "(" Sized error ")" => { Sized.size }
                    |  error ";" => { Counted::new(99) };
            }
            let recover = |text: &str| {
                let mut log = Vec::new();
                let (value, errors) = G::File.recover(text, &mut log);
                errors.iter().for_each(|error| assert_sound(error, text));
                (value.map(|all| Vec::from_iter(all.into_iter().map(Counted::into_value))), log, errors.len())
            };
            let valid = "x y; 3 x y; 3 x y!; x z; (2 x 4 x y;)";
            assert_eq!(recover(valid), (Some(vec![12, 4, 3, 7, 9]), vec![1, 3, 2, 4], 0));
            assert_eq!(recover("3 x y y; x z;").0, Some(vec![99, 7]));
            assert_eq!(recover("(2 x !) x z;").0, Some(vec![6, 7]));
            for text in hard_inputs(&[valid, "(0 x x y;) 0 x y; (x (x x z;))"], 3000) {
                let is_valid = G::parse(&text, &mut Vec::new()).is_ok();
                assert_eq!(recover(&text).2 == 0, is_valid, "{text:?}");
                assert_eq!(Counted::alive(), 0, "{text:?}");
            }
        }
    };
}

declarations!(inline_symbols_add_no_conflict_and_recover);
declarations!(inline_symbols_recover_under_tree evaluate tree;);
declarations!(inline_symbols_recover_under_graph evaluate graph;);

#[test]
fn an_inline_symbol_without_code_adds_no_conflict_in_strictly_one_pass() {
    sdt! {
        grammar G;
        evaluate lr;
        inline Sign -> "-" | empty;
        pub S(syn at: usize) -> Sign "a" "b" => { Sign.span.end } | "a" "c" => { 9 };
        pub inline(syn value: u8) -> "i" inline:"j" => { 1 };
    }
    assert_eq!(["-ab", "ab", "ac"].map(|text| G::parse(text).unwrap()), [1, 0, 9]);
    assert_eq!(G::inline.parse("ij").unwrap(), 1);
}

#[test]
fn an_error_production_goes_on_after_an_inline_symbol_that_has_waited() {
    sdt! {
        grammar G(log: &mut String);
        inline Keyword -> "l" { log.push('l'); } | "v" { log.push('v'); };
        inline Mark -> "m" | "n";
        pub S(syn kind: u8)
            -> Keyword "a" "=" "1" ";" => { 1 }
            |  Keyword error ";" => { 2 }
            |  "l" "a" "(" ";" => { 3 }
            |  Mark { Err("no")?; } "a" "=" ";" => { 4 }
            |  Mark "a" "(" ";" => { 5 }
            |  Mark error ";" => { 6 };
    }
    for (text, kind, expected) in [("la=;", 2, "l"), ("va=;", 2, "v"), ("l;", 2, "l"), ("ma=;", 6, "")] {
        let mut log = String::new();
        assert_eq!((G::S.recover(text, &mut log).0, log.as_str()), (Some(kind), expected), "{text}");
    }
}

#[test]
fn a_body_that_ends_with_an_inline_symbol_can_yield_to_a_longer_one() {
    sdt! {
        grammar G;
        evaluate lr;
        pub S(syn n: u32) -> #[yields] "i" B => { B.n } | "i" B1 "e" B2 => { 10 * B1.n + B2.n } | "x" => { 0 };
        inline B(syn n: u32) -> "d" S => { S.n + 1 };
    }
    assert_eq!(G::parse("ididxedx").unwrap(), 12);
}

#[test]
fn choices_past_the_limit_on_variants_still_add_no_conflict() {
    sdt! {
        grammar G;
        pub S(syn last: Option<&'input str>)
            -> ("a" | "b" | "c" | "d") ("a" | "b" | "c" | "d") ("a" | "b" | "c" | "d") ("a" | "b" | "c" | "d") (x:"a" | "b") "." => { x.text }
            |  "a" "a" "a" "a" "a" "." "!" => { None };
    }
    assert_eq!(["dcbaa.", "aaaab.", "aaaaa.!"].map(|text| G::parse(text).unwrap()), [Some("a"), None, None]);
}

under!([lr tree graph] an_alternative_that_yields_loses {
    grammar G;
    skip " ";
    pub S(syn out: String)
        -> #[yields] "if" S1 => { format!("({})", S1.out) }
        |  "if" S1 "else" S2 => { format!("({} {})", S1.out, S2.out) }
        |  "x" => { "x".into() }
        |  "do" Block => { Block.out }
        |  "one" Statement => { Statement.out };
    Block(auto syn out: String) -> Statement | "begin" "end" => { "block".into() };
    Statement(syn out: String) -> "y" => { "y".into() } | #[yields] "begin" "end" => { "statement".into() };
} {
    assert_eq!(["if if x else x", "do begin end", "one begin end"].map(|text| G::parse(text).unwrap()), ["((x x))", "block", "statement"]);
});

under!([lr ll] an_option_that_yields_goes_to_the_nearest_phrase {
    grammar G;
    pub S(syn out: String) -> #[yields] "i" S1 ("e" S2)? => { format!("({}{})", S1.out, S2.out.unwrap_or_default()) } | "x" => { "x".into() };
} {
    assert_eq!(G::parse("iixex").unwrap(), "((xx))");
});
