//! Code whose marker would conflict, under the default evaluator.

use sdt_runtime::{ErrorKind, sdt};
use std::cell::RefCell;

mod support;
use support::{Counted, hard_inputs};

/// The same rules as `Deferred`, with no `evaluate` line, and as `Walked`, under `tree`.
macro_rules! both {
    ($parameters:tt $($rules:tt)*) => {
        sdt! { grammar Deferred $parameters; inspect; $($rules)* }
        sdt! { grammar Walked $parameters; evaluate tree; $($rules)* }
    };
}

fn fresh(count: &mut u32) -> u32 {
    *count += 1;
    *count
}

#[test]
fn jumping_code_is_the_textbook_s() {
    both! { (labels: &mut u32, code: &mut Vec<String>)
        skip " ";
        token Id = r"[a-z0-9]+";
        token Relation = r"<|>|!=";
        right "then" "else";
        left "||";
        left "&&";
        pub P -> { let end: u32 = fresh(labels); S.next = end; } S { code.push(format!("L{end}:")); };
        S(inh next: u32)
            -> "if" { let yes: u32 = fresh(labels); B.true = yes; B.false = S.next; } B
               "then" { code.push(format!("L{yes}:")); S1.next = S.next; } S1
            |  "if" { let yes: u32 = fresh(labels); let no: u32 = fresh(labels); B.true = yes; B.false = no; } B
               "then" { code.push(format!("L{yes}:")); S1.next = S.next; } S1
               "else" { code.push(format!("goto L{} L{no}:", S.next)); S2.next = S.next; } S2
            |  Id "=" E { code.push(format!("{} = {}", Id.text, E.name)); };
        B(inh true: u32, inh false: u32)
            -> { let rest: u32 = fresh(labels); B1.true = B.true; B1.false = rest; } B1
               "||" { code.push(format!("L{rest}:")); B2.true = B.true; B2.false = B.false; } B2
            |  { let rest: u32 = fresh(labels); B1.true = rest; B1.false = B.false; } B1
               "&&" { code.push(format!("L{rest}:")); B2.true = B.true; B2.false = B.false; } B2
            |  "(" B1 ")" where { B1.true = B.true; B1.false = B.false; }
            |  E1 Relation E2 {
                   code.push(format!("if {} {} {} goto L{} goto L{}", E1.name, Relation.text, E2.name, B.true, B.false));
               };
        E(syn name: &'input str) -> Id => { Id.text } | "(" E1 ")" => { E1.name };
    }
    let translate = |text| {
        let (mut deferred, mut walked) = (Vec::new(), Vec::new());
        Deferred::parse(text, &mut 0, &mut deferred).unwrap();
        Walked::parse(text, &mut 0, &mut walked).unwrap();
        assert_eq!(deferred, walked);
        deferred.join(" ")
    };
    assert_eq!(
        translate("if x < 100 || x > 200 && x != y then x = 0"),
        "if x < 100 goto L2 goto L3 L3: if x > 200 goto L4 goto L1 L4: if x != y goto L2 goto L1 L2: x = 0 L1:"
    );
    assert_eq!(
        translate("if ((a) < b) then a = 1 else a = 2"),
        "if a < b goto L2 goto L3 L2: a = 1 goto L1 L3: a = 2 L1:"
    );
    translate("if (a < b || (c < d)) && e < f then if a < b then a = 1 else if a < c then a = 2");
}

#[test]
fn an_expected_type_reaches_both_operands() {
    sdt! {
        grammar G;
        skip " ";
        left "+";
        pub E(inh want: &'static str)
            -> E1 "+" E2 where { E1.want = "int"; E2.want = "int"; }
            |  "true" { if E.want == "int" { Err("not a number")? } }
            |  "2";
    }
    assert!(G::parse("true", "any").is_ok() && G::parse("2 + 2 + 2", "any").is_ok());
    assert_eq!(G::parse("true + 2", "any").unwrap_err().span(), 0..4);
    assert_eq!(G::parse("2 + true + 2", "any").unwrap_err().span(), 4..8);
}

#[test]
fn code_before_a_left_recursion_runs_once_for_each_repetition() {
    sdt! {
        grammar Prefix(out: &mut String);
        inspect;

        token Number = r"[0-9]";
        pub E -> { out.push('+'); } E1 "+" T | T;
        T -> Number { out.push_str(Number.text); };
    }
    let mut out = String::new();
    Prefix::parse("1+2+3", &mut out).unwrap();
    assert_eq!(out, "++123");
    assert_eq!(Prefix::explain().lines().nth(3), Some("deferred: 1"));
    assert!(Prefix::explain().contains("waits until the token after the outermost E is read"));

    sdt! {
        grammar Count;
        pub L(inh d: usize, syn deepest: usize) -> L1 "x" where { L1.d = L.d + 1; L.deepest = L1.deepest; } | "y" => { L.d };
    }
    assert_eq!(Count::parse("yxx", 0).unwrap(), 2);
    assert_eq!(Count::parse(&format!("y{}", "x".repeat(500_000)), 0).unwrap(), 500_000);
}

#[test]
fn only_the_undecided_phrase_waits() {
    sdt! {
        grammar G(log: &RefCell<String>);
        input char;
        token A = 'a';
        token B = 'b';
        token Open = '(';
        token Plus = '+';
        token Number = '1';
        token End = ';';
        // Which it is shows only inside the next symbol, and the list after that must not wait.
        pub File -> { log.borrow_mut().push('X'); } Open First | { log.borrow_mut().push('Y'); } Open Second;
        First -> A Statement*;
        Second -> B Statement*;
        Statement -> E End { log.borrow_mut().push('S'); };
        E -> { log.borrow_mut().push('P'); } E1 Plus Number | Number;
    }
    let log = RefCell::new(String::new());
    let tokens = "(b1+1;1;1+1+1;".char_indices().inspect(|&(_, token)| log.borrow_mut().push(token));
    G::parse(tokens.map(|(at, token)| (token, at..at + 1)), &log).unwrap();
    assert_eq!(*log.borrow(), "(bY1+1;PS1;S1+1+1;PPS");
}

#[test]
fn a_guard_may_share_state_with_code_that_never_waits() {
    sdt! {
        grammar G(types: &mut Vec<&'input str>, out: &mut String);
        skip " ";
        token Type = r"[a-z]+" if { types.contains(&Type.text) };
        token Name = r"[a-z]+";
        pub File -> Statement*;
        Statement -> "type" Name { types.push(Name.text); } ";" | E ";";
        E -> { out.push('+'); } E1 "+" T | T;
        T -> Name { out.push('n'); } | Type { out.push('t'); };
    }
    let mut out = String::new();
    G::parse("a + b; type a; a + b;", &mut Vec::new(), &mut out).unwrap();
    assert_eq!(out, "+nn+tn");
}

sdt! {
    grammar Recovering(log: &mut Vec<u64>);
    skip " ";
    right "then" "else";
    token Num(val: Counted) = r"[0-9]+" { Num.val = Counted::new(Num.text.parse()?); };
    pub File(syn out: String) -> S* => { S.out.join(" ") };
    S(syn out: String)
        -> { E.depth = Counted::new(0); } E ";" => { log.push(E.val.value); E.val.value.to_string() }
        |  "if" { E.depth = Counted::new(1); } E "then" S1 => { format!("if({})", S1.out) }
        |  "if" { E.depth = Counted::new(2); } E "then" S1 "else" S2 => { format!("if({}|{})", S1.out, S2.out) }
        |  "{" S1* "}" => { format!("[{}]", S1.out.join(" ")) }
        |  error ";" => { format!("{:?}", error.span) };
    E(inh depth: Counted, syn val: Counted)
        -> { if E.depth.value == 4 { Err("too long")? } E1.depth = Counted::new(E.depth.value + 1); } E1 "/" Num
           => { Counted::new(E1.val.value.checked_div(Num.val.value).ok_or("zero")?) }
        |  Num => { Num.val };
}

fn recover(text: &str) -> (Option<String>, Vec<(ErrorKind, &str)>, Vec<u64>) {
    let mut log = Vec::new();
    let (value, errors) = Recovering::File.recover(text, &mut log);
    assert_eq!(Counted::alive(), 0);
    (value, errors.iter().map(|error| (error.kind(), &text[error.span()])).collect(), log)
}

#[test]
fn statements_around_a_syntax_error_run() {
    let unexpected = ErrorKind::UnexpectedToken;
    assert_eq!(recover("8/2; 6/ /; 9/3;"), (Some("4 5..9 3".into()), vec![(unexpected, "/")], vec![4, 3]));
    assert_eq!(
        recover("if 1 then { 2; 3 3; 4; } else 5; 6;"),
        (Some("if([2 15..18 4]|5) 6".into()), vec![(unexpected, "3")], vec![2, 4, 5, 6])
    );
}

#[test]
fn a_failed_deferred_action_costs_only_its_own_statement() {
    let action = ErrorKind::Action;
    assert_eq!(recover("1; 8/0/2; 3;"), (Some("1 3..9 3".into()), vec![(action, "8/0")], vec![1, 3]));
    assert_eq!(
        recover("if 1 then { 2; 3/0; 4; 5/0; } 6;"),
        (Some("if([2 15..19 4 23..27]) 6".into()), vec![(action, "3/0"), (action, "5/0")], vec![2, 4, 6])
    );
    assert_eq!(recover("if 1/0 then { 2; } 3;"), (Some("0..18 3".into()), vec![(action, "1/0")], vec![3]));
    let (value, errors, log) = recover("1; 1/1/1/1/1/1; ; 2;");
    assert_eq!((value.is_some(), errors.len(), errors[0].0, log), (true, 2, action, vec![1, 2]));
    assert_eq!(Recovering::parse("1; 8/0/2; 3;", &mut Vec::new()).unwrap_err().span(), 3..6);
}

#[test]
fn a_failure_with_no_error_production_around_it_gives_no_value() {
    sdt! {
        grammar G;
        pub File(syn n: u8) -> E "." Rest => { 1 };
        E -> { Err::<(), _>("no")?; } E1 "x" | "y";
        Rest -> "z" | error "z";
    }
    assert_eq!(G::File.recover("y.z").0, Some(1));
    let (value, errors) = G::File.recover("yx.z");
    assert_eq!((value, errors.len(), errors[0].kind()), (None, 1, ErrorKind::Action));
}

#[test]
fn recovery_never_turns_to_a_production_whose_code_has_not_run() {
    sdt! {
        grammar G(log: &mut String);
        pub File(syn out: String) -> S* => { S.out.concat() };
        S(syn out: String)
            -> { let a: String = "a".into(); log.push('a'); } "x" "y" "z" ";" => { a }
            |  { let b: u64 = 7; log.push('b'); } "x" error ";" => { b.to_string() }
            |  error ";" => { "!".into() };
    }
    let mut log = String::new();
    assert_eq!(G::File.recover("xz;xy;xyz;", &mut log).0.unwrap(), "7!a");
    assert_eq!(log, "baa");
}

#[test]
fn recovery_goes_on_where_the_code_that_ran_still_fits() {
    sdt! {
        grammar G(log: &mut String);
        pub S -> { log.push('m'); } "(" "1" ")" | { log.push('m'); } "(" error ")" { log.push('e'); } | "(" ")"
            |  "a" "b" "c" | "a" error ";" { log.push('E'); } | { log.push('d'); } "a" "d";
    }
    for (text, expected) in [("(11)", "me"), ("(a)", "me"), ("ab;", "E")] {
        let mut log = String::new();
        let (value, errors) = G::S.recover(text, &mut log);
        assert_eq!((value, errors.len(), log.as_str()), (Some(()), 1, expected));
    }
}

#[test]
fn a_marker_that_an_error_production_shares_runs_once() {
    sdt! {
        grammar G(runs: &mut u8, limit: u8);
        pub S -> { *runs += 1; limit.checked_sub(*runs).ok_or("over")?; } "x" "=" ";"
            |  "x" "(" ";"
            |  { *runs += 1; limit.checked_sub(*runs).ok_or("over")?; } error ";";
    }
    for (text, limit, expected) in [("x==;", 9, Some(())), ("x=;", 0, None)] {
        let mut runs = 0;
        let (value, errors) = G::S.recover(text, &mut runs, limit);
        assert_eq!((value, errors.len(), runs), (expected, 1, 1));
    }
}

#[test]
fn an_error_production_may_end_with_a_nonterminal() {
    sdt! {
        grammar G(log: &mut String);
        token Id = r"[a-z]";
        pub L(inh n: u32) -> L1 S where { L1.n = L.n + 1; } | empty;
        S -> Id End { if Id.text == "x" { Err("bad")? } log.push_str(Id.text); } | error End { log.push('!'); };
        End -> ";" | ".";
    }
    let mut log = String::new();
    let (value, errors) = G::L.recover("a;x.c;x;", &mut log, 0);
    assert_eq!((value, errors.len(), log.as_str()), (Some(()), 2, "a!c!"));
}

#[test]
fn hard_input_loses_nothing() {
    let valid = ["1; 8/2/2; if 1 then { 2; 3/0; if 2/1 then 1; else { 4/1/1/1/1/1; } } else 5; { 6; 7/0; }"];
    let mut values = 0;
    for text in hard_inputs(&valid, 3_000) {
        let (value, errors, _) = recover(&text);
        assert!(value.is_some() || !errors.is_empty(), "{text:?}");
        values += usize::from(value.is_some());
    }
    assert!(values > 1_000);
}

#[test]
fn a_trace_shows_what_waits() {
    sdt! {
        grammar G;
        inspect;
        pub S -> { A.n = 1; } A "x" | { A.n = 2; } A "y";
        A(inh n: u8) -> "a" { assert_eq!(A.n, 2); };
    }
    let table = G::S.trace("ay").to_string();
    let actions: Vec<&str> = table.lines().filter_map(|line| line.rsplit("  ").next()?.split(" {").next()).collect();
    let waiting = ["shift \"a\", and wait", "reduce A -> \"a\", and wait", "shift \"y\", and wait"];
    let running = ["decided: run what has waited", "run M2 -> empty", "visit \"a\"", "run A -> \"a\"", "visit \"y\""];
    assert_eq!(actions, [&["action"][..], &waiting, &running, &["reduce S -> M2 A \"y\"", "accept"]].concat());
    assert!(table.contains("[A \"y\"]"), "{table}");
}
