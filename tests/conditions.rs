//! `if { }` in a body: when it is asked, what it settles, and what it can read.

use sdt_runtime::{ErrorKind, sdt};
use std::cell::RefCell;

mod support;
use support::{Counted, under};

#[test]
fn a_type_name_is_told_after_the_scope_has_ended() {
    sdt! {
        grammar ByParameter(hidden: &mut Vec<String>);
        skip " ";
        token Id = r"[a-z]+";
        pub All(syn out: String) -> S* => { S.out.join(" ") };
        S(syn out: &'static str)
            -> "for" Id { hidden.push(Id.text.into()); } S1 => { hidden.pop(); S1.out }
            |  #[yields] "if" S1 => { S1.out }
            |  "if" S1 "else" S2 => { S2.out }
            |  ";" => { "nothing" }
            |  Type "*" Id ";" => { "declaration" }
            |  Id1 "*" Id2 ";" => { "product" };
        Type -> Id if { Id.text == "t" && !hidden.iter().any(|name| name == "t") };
    }
    sdt! {
        grammar ByAttribute;
        skip " ";
        token Id = r"[a-z]+";
        auto inh types: Vec<&'input str>;
        pub All(syn out: String) -> S* => { S.out.join(" ") };
        S(syn out: &'static str)
            -> "for" Id S1 where {
                S1.types = S.types.iter().copied().filter(|&name| name != Id.text).collect();
                S.out = S1.out;
            }
            |  #[yields] "if" S1 => { S1.out }
            |  "if" S1 "else" S2 => { S2.out }
            |  ";" => { "nothing" }
            |  Type "*" Id ";" => { "declaration" }
            |  Id1 "*" Id2 ";" => { "product" };
        Type -> Id if { Type.types.contains(&Id.text) };
    }
    for (input, out) in [("for t if ; t * x;", "nothing declaration"), ("for t t * x; u * x;", "product product")] {
        assert_eq!(ByParameter::parse(input, &mut Vec::new()).unwrap(), out);
        assert_eq!(ByAttribute::parse(input, vec!["t"]).unwrap(), out);
    }
}

sdt! {
    grammar Async;
    skip " ";
    token Id = r"[a-z]+";
    contextual "await";
    auto inh in_async: bool;
    pub E(auto syn out: String) -> E1 "+" T => { format!("({} + {})", E1.out, T.out) } | T;
    T(syn out: String)
        -> if { T.in_async } "await" T1 => { format!("await({})", T1.out) }
        |  "async" "{" E "}" where { E.in_async = true; T.out = E.out; }
        |  Id => { Id.text.into() }
        |  "1" => { "1".into() };
}

#[test]
fn a_keyword_that_false_conditions_forbid_is_a_name() {
    assert_eq!(Async::parse("async { await x }", false).unwrap(), "await(x)");
    assert_eq!(Async::parse("await + 1", false).unwrap(), "(await + 1)");
    assert_eq!(Async::parse("async { 1 } + await", false).unwrap(), "(1 + await)");
    assert_eq!(Async::parse("await x", false).unwrap_err().span(), 6..7);
    assert_eq!(Async::parse("await + 1", true).unwrap_err().span(), 6..7);
    assert_eq!(Async::E.repair("await + await", false).0.unwrap(), "(await + await)");
    assert_eq!(Async::E.parse_prefix("await x", false).unwrap(), ("await".into(), 5));
}

#[test]
fn expected_leaves_out_what_a_false_condition_forbids() {
    let expected = |input| Async::E.expected_after(input, false).unwrap();
    assert_eq!(expected("1 +"), ["\"1\"", "\"async\"", "Id"]);
    assert_eq!(expected("async {"), ["\"1\"", "\"async\"", "\"await\"", "Id"]);
    assert_eq!(Async::parse("1 + +", false).unwrap_err().expected(), expected("1 +"));
    assert_eq!(Async::E.repair("1 + +", false).1[0].expected(), expected("1 +"));
}

under!([lr tree graph] a_condition_reads_ahead {
    grammar Arrows;
    skip " ";
    token Id = r"[a-z]+";
    pub E(syn out: String)
        -> if { lookahead.rest.split_once(')').is_some_and(|(_, after)| after.trim_start().starts_with("=>")) }
           "(" Id ** "," ")" "=>" E1 => { format!("|{}| {}", Id.text.join(", "), E1.out) }
        |  "(" E1 ")" => { E1.out }
        |  Id => { Id.text.into() };
} {
    assert_eq!(Arrows::parse("(a) => a").unwrap(), "|a| a");
    assert_eq!(Arrows::parse("(a)").unwrap(), "a");
    assert_eq!(Arrows::parse("(a, b) => (b)").unwrap(), "|a, b| b");
});

#[test]
fn operators_follow_the_levels_that_the_input_declares() {
    sdt! {
        grammar Declared(levels: &mut Vec<(String, u32)>);
        skip " ";
        token Id = r"[a-z]+";
        token Op = r"[-+*/]+";
        token Num(val: u32) = r"[0-9]" { Num.val = Num.text.parse()?; };
        pub All(auto syn out: String) -> Declaration* E where { E.min = 0; };
        Declaration -> "infix" Op Num { levels.push((Op.text.into(), Num.val)); };
        E(auto inh min: u32, syn out: String)
            -> E1 if { level(levels, lookahead.text) >= E.min } Op E2 where {
                E2.min = level(levels, Op.text) + 1;
                E.out = format!("({} {} {})", E1.out, Op.text, E2.out);
            }
            |  Id => { Id.text.into() };
    }
    fn level(levels: &[(String, u32)], operator: &str) -> u32 {
        levels.iter().find(|(name, _)| name == operator).map_or(0, |(_, level)| *level)
    }
    let parse = |input| Declared::parse(input, &mut Vec::new()).unwrap();
    assert_eq!(parse("infix + 1 infix * 2 a + b * c + d"), "((a + (b * c)) + d)");
    assert_eq!(parse("infix + 2 infix * 1 a + b * c + d"), "((a + b) * (c + d))");
}

sdt! {
    grammar In;
    skip " ";
    token Id = r"[a-z]+";
    left "in";
    left "+";
    pub S(syn out: String)
        -> E where { E.allow_in = true; S.out = E.out; }
        |  "for" "(" E1 "in" E2 ")" where {
            (E1.allow_in, E2.allow_in) = (false, true);
            S.out = format!("loop {} over {}", E1.out, E2.out);
        };
    E(auto inh allow_in: bool, syn out: String)
        -> E1 if { E.allow_in } "in" E2 => { format!("({} in {})", E1.out, E2.out) }
        |  E1 "+" E2 => { format!("({} + {})", E1.out, E2.out) }
        |  "[" E1 "]" where { E1.allow_in = true; E.out = E1.out; }
        |  Id => { Id.text.into() };
}

#[test]
fn precedence_decides_as_if_the_condition_were_not_there() {
    assert_eq!(In::parse("a + b in c").unwrap(), "((a + b) in c)");
    assert_eq!(In::parse("a in b + c in d").unwrap(), "((a in (b + c)) in d)");
    assert_eq!(In::parse("for (x in y in z)").unwrap(), "loop x over (y in z)");
    assert_eq!(In::parse("for (x + [u in v] in y)").unwrap(), "loop (x + (u in v)) over y");
}

under!([lr tree] what_has_lost_to_a_false_condition_is_back {
    grammar Else(is_near: bool);
    skip " ";
    pub S(syn out: String)
        -> #[yields] "if" S1 => { format!("if({})", S1.out) }
        |  "if" S1 if { is_near } "else" S2 => { format!("if({}, {})", S1.out, S2.out) }
        |  "try" S1 "else" S2 => { format!("try({}, {})", S1.out, S2.out) }
        |  "x" => { "x".into() };
} {
    assert_eq!(Else::parse("try if x else x", false).unwrap(), "try(if(x), x)");
    assert_eq!(Else::parse("try if x else x else x", true).unwrap(), "try(if(x, x), x)");
    assert_eq!(Else::parse("if x else x", false).unwrap_err().expected(), ["end of input"]);
});

under!([lr tree graph] equal_conditions_keep_all_their_alternatives {
    grammar Versions(v2: bool);
    skip " ";
    pub S(syn out: u8) -> if { v2 } "let" "a" => { 1 } | Other => { 2 } | "var" => { 3 };
    Other -> if { v2 } "let" "b";
} {
    assert_eq!([Versions::parse("let a", true).unwrap(), Versions::parse("let b", true).unwrap()], [1, 2]);
    assert_eq!(Versions::parse("let a", false).unwrap_err().to_string(), r#"1:1: unexpected "let", expected "var""#);
});

#[test]
fn an_action_does_not_part_equal_conditions() {
    sdt! {
        grammar Versions(v2: bool, log: &mut Vec<u8>);
        skip " ";
        pub S -> if { v2 } "let" "a" | { log.push(1); } if { v2 } "let" "b";
    }
    let mut log = Vec::new();
    assert!(["let a", "let b"].iter().all(|input| Versions::parse(input, true, &mut log).is_ok()));
    assert_eq!(log, [1]);
}

#[test]
fn other_conditions_are_asked_in_the_order_of_the_text_and_only_if_the_token_fits() {
    sdt! {
        grammar Order(answers: [bool; 2], asked: &RefCell<Vec<usize>>);
        skip " ";
        pub S(syn out: u8) -> "1" Second "." => { 2 } | "1" First "." => { 1 } | "1" "x" "." => { 0 }
            | "2" First "!" => { 1 } | "2" Second "." => { 2 } | "2" "x" "?" => { 0 };
        First -> "x" if { asked.borrow_mut().push(0); answers[0] };
        Second -> "x" if { asked.borrow_mut().push(1); answers[1] };
    }
    let parse = |input, answers| {
        let asked = RefCell::default();
        (Order::parse(input, answers, &asked).unwrap(), asked.take())
    };
    assert_eq!(parse("1 x .", [true, true]), (1, vec![0]));
    assert_eq!(parse("1 x .", [false, true]), (2, vec![0, 1]));
    assert_eq!(parse("1 x .", [false, false]), (0, vec![0, 1]));
    assert_eq!(parse("2 x .", [true, true]), (2, vec![1]));
    assert_eq!(parse("2 x ?", [true, true]), (0, vec![]));
}

#[test]
fn a_header_forbids_a_literal() {
    sdt! {
        grammar Headers;
        skip " ";
        token Id = r"[a-zA-Z]+";
        auto inh allow_literal: bool;
        left "==";
        pub S(syn out: String)
            -> "if" E "{" "}" where { E.allow_literal = false; S.out = format!("if {}", E.out); }
            |  Id "=" E => { E.out };
        E(syn out: String)
            -> E1 "==" E2 => { format!("{} == {}", E1.out, E2.out) }
            |  "(" E1 ")" where { E1.allow_literal = true; E.out = E1.out; }
            |  Id if { E.allow_literal } "{" "}" => { format!("new {}", Id.text) }
            |  Id => { Id.text.into() };
    }
    assert_eq!(Headers::parse("if x { }", true).unwrap(), "if x");
    assert_eq!(Headers::parse("if (T{}) == x { }", true).unwrap(), "if new T == x");
    assert_eq!(Headers::parse("y = T{}", true).unwrap(), "new T");
}

under!([lr graph] a_condition_sees_the_gap {
    grammar Returns;
    skip r"\s+";
    skip r"/\*[^*]*\*/";
    pub All(syn count: usize) -> S* => { S.span.len() };
    S -> "return" if { !lookahead.gap.contains('\n') } "x" | "return" | "x";
} {
    assert_eq!(Returns::parse("return\nx").unwrap(), 2);
    assert_eq!(Returns::parse("return /* a */ x").unwrap(), 1);
    assert_eq!(Returns::parse("return /* \n */ x return").unwrap(), 3);
});

under!([lr tree graph] a_condition_reads_the_text_and_span_of_any_earlier_symbol {
    grammar Tags(seen: &RefCell<String>);
    skip " ";
    token Id = r"[a-z]+";
    pub Tag -> "<" open:Id Pair Id2? sign:("+" | "-") Body "/" close:Id if {
        let spans = (Pair.span, Body.span, Tag.span);
        seen.replace(format!("{:?} {} {spans:?} {:?}", Id2.text, sign.text, lookahead.span));
        open.text == close.text
    };
    inline Pair -> "(" ")" | empty;
    Body -> "." Body | empty;
} {
    let seen = RefCell::default();
    Tags::parse("<a () b + .. /a ", &seen).unwrap();
    assert_eq!(seen.take(), r#"Some("b") + (3..5, 10..12, 0..15) 16..16"#);
    Tags::parse("<a - /a", &seen).unwrap();
    assert_eq!(seen.take(), "None - (2..2, 4..4, 0..7) 7..7");
    assert_eq!(Tags::parse("<a - /b", &seen).unwrap_err().kind(), ErrorKind::UnexpectedEnd);
});

#[test]
fn a_condition_borrows_what_an_action_could_own() {
    sdt! {
        grammar Values;
        skip " ";
        token Num(val: Counted) = r"[0-9]+" { Num.val = Counted::new(Num.text.parse()?); };
        pub S(inh limit: Counted, syn out: u64)
            -> Num1 { let twice = Counted::new(2 * Num1.val.value); let mut typed: u64 = 1; } ("," Num2)? ":" Num3* if {
                let Some(second) = &Num2.val else { return Num3.val.is_empty() };
                twice.value + typed + second.value + Rest.bonus < S.limit.value
            } Rest where {
                Rest.bonus = 1;
                typed += twice.into_value();
                S.out = typed + Num2.val.map_or(0, Counted::into_value) + S.limit.into_value();
            };
        Rest(inh bonus: u64) -> ";";
    }
    let parse = |input| Values::parse(input, Counted::new(10)).ok();
    assert_eq!(["2, 3: 7;", "2, 4:;", "2:;", "2: 1;"].map(parse), [Some(18), None, Some(15), None]);
    assert_eq!(Counted::alive(), 0);
}

#[test]
fn expected_follows_copy_rules_and_stops_at_other_code() {
    sdt! {
        grammar Flags;
        skip " ";
        token Num(val: u8) = r"[0-9]" { Num.val = Num.text.parse()?; };
        auto inh flag: bool;
        pub S -> Inner Tail | "big" Size if { Size.val > 5 } "!" | "big" Size "." | "code" Twice if { Twice.val > 5 } "!";
        Inner -> "(" S1 Close where { S1.flag = !Inner.flag; } | "x";
        Close -> ")" | ")" ")" "." ;
        Tail -> if { Tail.flag } "on" | if { !Tail.flag } "off" | if { lookahead.text.is_empty() } "never";
        Size(auto syn val: u8) -> Num | Num "k";
        Twice(syn val: u8) -> Num => { 2 * Num.val } | Num "k" => { 0 };
    }
    let expected = |input| Flags::S.expected_after(input, true).unwrap().join(" ");
    assert_eq!(expected("x"), r#""never" "on""#);
    assert_eq!(expected("( x"), r#""never" "off""#);
    assert_eq!(expected("( x off )"), r#"")" "never" "on""#);
    assert_eq!((expected("big 3"), expected("big 7")), (r#""." "k""#.into(), r#""!" "." "k""#.into()));
    assert_eq!(expected("code 1"), r#""!" "k""#);
    // By now the parser has made reductions for the token that it rejects.
    assert_eq!(Flags::parse("( x off ) off", true).unwrap_err().expected().join(" "), expected("( x off )"));
    assert_eq!(Flags::parse("code 1 !", true).unwrap_err().expected(), ["\"k\""]);
}

#[test]
fn with_its_own_lexer_a_condition_sees_the_next_span() {
    sdt! {
        grammar Adjacent;
        input char;
        token "f" = 'f';
        token "(" = '(';
        pub S(syn is_call: bool) -> name:"f" if { lookahead.span.start == name.span.end } "(" => { true } | Name "(" => { false };
        Name -> "f";
    }
    assert!(Adjacent::parse([('f', 0..1), ('(', 1..2)]).unwrap());
    assert!(!Adjacent::parse([('f', 0..1), ('(', 2..3)]).unwrap());
}

#[test]
fn the_users_own_names_win() {
    sdt! {
        grammar Symbol(count: &mut u32);
        token if = "?";
        pub S -> if { *count += 1; } "a";
    }
    sdt! {
        grammar Variable(lookahead: usize);
        pub S -> "a" if { lookahead == 3 } "b";
    }
    let mut count = 0;
    Symbol::parse("?a", &mut count).unwrap();
    assert_eq!(count, 1);
    assert_eq!([3, 4].map(|lookahead| Variable::parse("ab", lookahead).is_ok()), [true, false]);
}

#[test]
fn a_test_sees_the_whole_of_a_value_that_where_builds() {
    sdt! {
        grammar Built;
        token Id = r"[a-z]+";
        pub Raised(inh d: u8) -> if { B.d > 0 } B where { B.d = Raised.d; B.d += 1; };
        pub Width -> B[usize::from(B.d)] where { B.d = 1; B.d += 1; };
        pub Name(syn name: String) -> Id if { Name.name == "ab!" } where { Name.name = Id.text.to_owned(); Name.name.push('!'); };
        B(inh d: u8) -> "1" { assert!(B.d > 0); };
    }
    assert!(Built::Raised.parse("1", 0).is_ok());
    assert_eq!(["1", "11"].map(|text| Built::Width.parse(text).is_ok()), [false, true]);
    assert_eq!(Built::Name.parse("ab").unwrap(), "ab!");
}

#[test]
fn a_condition_is_not_asked_about_a_token_that_only_fits_elsewhere() {
    sdt! {
        grammar Exact;
        skip " ";
        token Num = r"[0-9]+";
        token Id = r"[a-z]+";
        pub S -> "<" C Num | ">" C Id;
        C -> "!" if { panic!("asked about {}", lookahead.text) };
    }
    assert_eq!(Exact::parse("< ! x").unwrap_err().kind(), ErrorKind::UnexpectedToken);
}

#[test]
fn parse_prefix_blames_the_token_after_a_false_condition() {
    sdt! {
        grammar Closed;
        skip " ";
        token Num = r"[0-9]+";
        pub S -> "(" Num ")" if { Num.text != "0" };
    }
    for text in ["(0) 5", "(0)"] {
        assert_eq!(Closed::S.parse_prefix(text).unwrap_err().span(), Closed::parse(text).unwrap_err().span());
    }
}

#[test]
fn recovery_skips_a_token_that_a_condition_turns_down() {
    sdt! {
        grammar Resuming(is_on: bool);
        skip r"\s+";
        token Id = r"[a-z]+";
        pub Marked(syn all: Vec<&'input str>) -> S* => { S.out };
        S(syn out: &'input str) -> Id ";" => { Id.text } | error if { is_on } "," => { "comma" } | error ";" => { "semicolon" };
        pub ByLine(syn all: Vec<&'input str>) -> R* => { R.out };
        R(syn out: &'input str) -> Id ";" => { Id.text } | error if { lookahead.gap.contains('\n') } => { "bad" };
    }
    for (is_on, all) in [(false, &["semicolon", "c"][..]), (true, &["comma", "b", "c"])] {
        let (value, errors) = Resuming::Marked.recover("a a , b; c;", is_on);
        assert_eq!((value.unwrap(), errors.len()), (all.to_vec(), 1));
    }
    let (value, errors) = Resuming::ByLine.recover("a b c;\nd;", true);
    assert_eq!((value.unwrap(), errors.len()), (vec!["bad", "d"], 1));
    let (value, errors) = Resuming::ByLine.recover("a b c; d;", true);
    assert_eq!((value, errors.len()), (None, 1));
}

#[test]
fn repair_stops_with_one_error_where_conditions_let_no_token_in() {
    sdt! {
        grammar Reserved;
        skip " ";
        token Id = r"[a-z]+";
        pub Plain -> ("var" Name ";")*;
        Name -> Id if { Id.text != "yield" };
    }
    let (value, errors) = Reserved::Plain.repair("var yield; var a; var b;");
    assert_eq!((value, errors.len()), (None, 1));
    assert!(errors[0].fix().is_none());
}

#[test]
fn explain_and_traces_show_each_test_and_its_answer() {
    sdt! {
        grammar Shown(is_on: bool);
        inspect;
        skip " ";
        token N(n: usize) = r"[0-9]" { N.n = N.text.parse()?; };
        pub S -> if { is_on } N "x"[N.n] | N "x";
    }
    let explanation = Shown::explain().to_string();
    assert!(
        explanation.contains("if1: if { is_on } is is_on") && explanation.contains("[N.n] is val[top].n"),
        "{explanation}"
    );
    let trace = |text, is_on| Shown::S.trace(text, is_on).to_string();
    for step in ["ask if { is_on }: true", "count [N.n]: 2", "elements left: 1", "accept"] {
        assert!(trace("2 x x", true).contains(step), "{step}");
    }
    assert!(trace("2 x", false).contains("ask if { is_on }: false"));
}

#[test]
fn tests_hold_with_lines_guards_and_all_markers() {
    sdt! {
        grammar Layered(macros: &mut Vec<&'input str>);
        markers all;
        lines Newline Indent Dedent;
        skip r"\s+";
        token Macro = r"[a-z]+" if { macros.contains(&Macro.text) };
        token Id = r"[a-z]+";
        token N(n: usize) = r"[0-9]" { N.n = N.text.parse()?; };
        auto inh depth: usize;
        pub All(syn out: String) -> S* => { S.out.join(" ") };
        S(syn out: String)
            -> "def" Id Newline => { macros.push(Id.text); "def".into() }
            |  Macro N Id[N.n] Newline => { Id.text.concat() }
            |  "do" Newline Indent All Dedent where { All.depth = S.depth + 1; S.out = format!("({})", All.out); }
            |  "end" if { S.depth > 0 } Newline => { "end".into() }
            |  error Newline => { "?".into() };
    }
    let text = "def m\ndo\n  m 2 a b\n  end\nm 0\n";
    assert_eq!(Layered::parse(text, &mut Vec::new(), 0).unwrap(), "def (ab end) ");
    let (value, errors) = Layered::All.recover("def m\nend\nm 2 a\nm 1 c\n", &mut Vec::new(), 0);
    assert_eq!((value.unwrap(), errors.len()), ("def ? ? c".into(), 2));
}

#[test]
fn a_token_that_is_turned_down_after_error_is_skipped_quietly_or_fits_further_out() {
    sdt! {
        grammar Nested(is_on: bool);
        skip r"\s+";
        token Id = r"[a-z]+";
        pub Outer(auto syn out: &'static str) -> "{" "(" Inner | "{" error ";" => { "outer" };
        Inner(syn out: &'static str) -> Id ";" => { "name" } | error if { is_on } ";" => { "inner" };
        pub Apart -> (Id "=" Id | Line)*;
        Line -> Bad if { lookahead.gap.contains('\n') };
        Bad -> error;
    }
    sdt! {
        grammar Lines;
        lines Newline;
        skip r"\s+";
        token Id = r"[a-z]+";
        pub All(syn out: Vec<usize>) -> S* => { S.length };
        S(syn length: usize) -> Id "=" Id1 Newline => { 0 } | error if { error.span.len() > 6 } Newline => { error.span.len() };
    }
    assert_eq!([true, false].map(|is_on| Nested::Outer.recover("{ ( ( ;", is_on).0), [Some("inner"), Some("outer")]);
    let (value, errors) = Nested::Apart.recover("a = = b c d\ne = f", true);
    assert_eq!((value, errors.len()), (Some(()), 1));
    let (value, errors) = Lines::All.recover("a = =\nb\nc = d\n");
    assert_eq!((value, errors.len()), (Some(vec![7, 0]), 1));
}

#[test]
fn many_conditions_without_another_move_leave_the_expected_tokens_exact() {
    sdt! {
        #[allow(unused)]
        grammar G;
        pub S -> "(" L ")" | "[" L "]";
        L -> "x" L1 if { !lookahead.text.is_empty() } | "y";
    }
    let error = G::parse(&format!("({}y]", "x".repeat(20))).unwrap_err();
    assert_eq!(error.to_string(), r#"1:23: unexpected "]", expected ")""#);
}
