//! `error` productions and `recover`.

use sdt_runtime::{ErrorKind, sdt};

mod support;
use support::{Counted, under};

under!([lr tree graph] several_errors_from_one_parse {
    grammar G;
    skip " ";
    token Num(val: Counted) = r"[0-9]+" { Num.val = Counted::new(Num.text.parse()?); };
    pub File(syn out: String) -> St* => { St.out.join(" ") };
    St(syn out: String) -> Num ";" => { Num.val.into_value().to_string() } | error ";" => { format!("{:?}", error.span) };
} {
    let run = |text| {
        let (value, errors) = G::File.recover(text);
        (value, errors.iter().map(|error| (error.column(), error.kind())).collect::<Vec<_>>())
    };
    assert_eq!(run("1; @; 3;"), (Some("1 3..4 3".into()), vec![(4, ErrorKind::InvalidToken)]));
    assert_eq!(run("1 2 @ 3; ; 4;"), (Some("0..7 9..9 4".into()), vec![(3, ErrorKind::UnexpectedToken), (10, ErrorKind::UnexpectedToken)]));
    assert_eq!(run("@; 2"), (None, vec![(1, ErrorKind::InvalidToken), (5, ErrorKind::UnexpectedEnd)]));
    assert_eq!(run("1; 2;"), (Some("1 2".into()), vec![]));
    assert_eq!(G::parse("1; @; 3;").unwrap_err().expected(), ["Num", "end of input"]);
    assert_eq!(Counted::alive(), 0);
});

#[test]
fn a_failing_action_is_recovered_from() {
    sdt! {
        grammar G;
        token Num(val: u8) = r"[0-9]+" { Num.val = Num.text.parse()?; };
        pub File(syn out: Vec<u8>) -> St* => { St.out };
        St(syn out: u8) -> Half ";" => { Half.val } | error ";" => { 0 };
        Half(syn val: u8) -> "/" Num => { 100u8.checked_div(Num.val).ok_or("zero")? };
    }
    let (value, errors) = G::File.recover("/2;/999;/0;/4;");
    assert_eq!(value.unwrap(), [50, 0, 0, 25]);
    assert_eq!(
        errors.iter().map(|error| (error.kind(), error.span())).collect::<Vec<_>>(),
        [(ErrorKind::Action, 4..7), (ErrorKind::Action, 8..10)]
    );
}

under!([lr tree graph] inherited_attributes_are_right_after_recovery {
    grammar G(log: &mut Vec<u64>);
    pub Block(auto inh depth: Counted) -> St*;
    St(auto inh depth: Counted)
        -> "{" Block "}" where { Block.depth = Counted::new(St.depth.value + 1); }
        |  "<" Inner ">" where { Inner.depth = Counted::new(St.depth.value + 50); }
        |  "x" { log.push(St.depth.value); }
        |  error ";" { log.push(100 + St.depth.value); };
    Inner(inh depth: Counted) -> "i" { log.push(Inner.depth.value); };
} {
    let mut log = Vec::new();
    let (value, errors) = G::Block.recover("x{x<?;{?;x}<i>}?;x", &mut log, Counted::new(0));
    assert_eq!((value, errors.len(), Counted::alive()), (Some(()), 3, 0));
    assert_eq!(log, [0, 1, 101, 102, 2, 51, 100, 0]);
});

#[test]
fn a_borrowed_or_copy_value_is_still_there_for_the_error_production() {
    #[derive(Clone, Copy)]
    struct Level(u8);
    fn deeper(level: Level) -> u8 {
        level.0 + 1
    }
    sdt! {
        grammar G;
        pub S(inh name: String, inh level: Level, syn out: String)
            -> "(" X ")" where { X.n = S.name.len() as u8 + deeper(S.level); S.out = X.n.to_string(); }
            |  error ";" => { format!("{}{}", S.name, S.level.0) };
        X(inh n: u8) -> "x";
    }
    assert_eq!(G::S.recover("(x;", "kept".into(), Level(3)).0.unwrap(), "kept3");
}

#[test]
fn a_moved_value_sends_recovery_to_an_outer_point() {
    sdt! {
        grammar G;
        pub File(syn out: Vec<u64>) -> Line* => { Line.out };
        Line(syn out: u64) -> "=" S "." where { S.seed = Counted::new(1); Line.out = S.out; } | error "." => { 99 };
        S(inh seed: Counted, syn out: u64)
            -> "(" X ")" where { X.n = S.seed.into_value() + 1; S.out = X.n; }
            |  error ";" => { S.seed.into_value() };
        X(inh n: u64) -> "x";
    }
    let (value, errors) = G::File.recover("=(x).=?;.=(x;.=(x).");
    assert_eq!((value.unwrap(), errors.len(), Counted::alive()), (vec![2, 1, 99, 2], 2, 0));
}

#[test]
fn an_accumulator_survives_recovery() {
    sdt! {
        grammar G;
        pub R(inh all: Vec<Counted>, auto syn out: Vec<Counted>)
            -> "x" ";" R1 where { R1.all = R.all.into_iter().chain([Counted::new(1)]).collect(); }
            |  error ";" R1 where { R1.all = R.all; }
            |  empty => { R.all };
    }
    let (value, errors) = G::R.recover("x;xx;x;?;x;", Vec::new());
    assert_eq!((value.map(|all| all.len()), errors.len(), Counted::alive()), (Some(3), 2, 0));
}

#[test]
fn recovery_ends_when_it_leads_nowhere() {
    sdt! {
        grammar G;
        pub Bare(syn count: usize) -> Item* => { Item.span.len() };
        Item -> "a" "b" | error;
        pub Failing -> Hopeless*;
        Hopeless -> "a" | error { Err("again")?; };
    }
    assert_eq!(G::Bare.recover("aab?bab?").0, Some(5));
    let (value, errors) = G::Failing.recover("a?a");
    assert_eq!((value, errors.last().map(|error| error.kind())), (None, Some(ErrorKind::Action)));
}

under!([lr tree graph] a_stray_closer_loses_no_statement_before_it {
    grammar G;
    skip " ";
    token Id = r"[a-z]+";
    pub Repeated(syn out: String) -> S* => { S.out.concat() };
    S(auto syn out: String) -> Id ";" => { Id.text.into() } | error ";" => { "?".into() } | "{" Repeated "}"
        | "(" Right ")" | "[" Ended "]" | "<" Renamed ">";
    pub Right(syn out: String) -> S Right1 => { S.out + &Right1.out } | empty => { String::new() };
    pub Ended(syn out: String) -> S* ("return" Id*)? => { S.out.concat() };
    pub Renamed(auto syn out: String) -> Left;
    Left(auto syn out: String) -> Left1 S => { Left1.out + &S.out } | S;
} {
    assert_eq!(G::Repeated.recover("a; { b; } } x; c;").0.unwrap(), "ab?c");
    assert_eq!(G::Right.recover("a; b; ) x; c;").0.unwrap(), "ab?c");
    assert_eq!(G::Ended.recover("a; b; return y ] x; c;").0.unwrap(), "ab?c");
    assert_eq!(G::Renamed.recover("a; b; > x; c;").0.unwrap(), "ab?c");
    let errors = G::Repeated.recover("a; } x;").1;
    assert_eq!((errors.len(), errors[0].span()), (1, 3..4));
});

under!([lr tree] a_stray_closer_does_not_end_a_threaded_list {
    grammar G;
    skip " ";
    token Id = r"[a-z]+";
    pub List(inh before: String, syn after: String)
        -> S List1 where { List1.before = List.before + &S.out; List.after = List1.after; }
        |  empty => { List.before };
    S(syn out: String) -> Id ";" => { Id.text.into() } | error ";" => { "?".into() }
        | "(" List ")" where { List.before = String::new(); S.out = List.after; };
} {
    assert_eq!(G::List.recover("a; (b;) ) x; c;", String::new()).0.unwrap(), "ab?c");
});

#[test]
fn an_optional_error_keeps_a_finished_production_from_the_junk_after_it() {
    sdt_runtime::sdt! {
        grammar G;
        skip " ";
        token Id = r"[a-z]+";
        pub Bare(syn count: usize) -> (Id ";")* "end" => { Id.text.len() };
        pub Kept(syn count: usize) -> (Id ";")* "end" error? => { Id.text.len() };
    }
    assert_eq!(G::Bare.recover("a; end junk").0, None);
    let (count, errors) = G::Kept.recover("a; end junk");
    assert_eq!((count, errors.len()), (Some(1), 1));
}

under!([lr tree graph] where_no_token_fits_the_next_production_further_out_is_tried {
    grammar G;
    skip " ";
    token Id = r"[a-z]";
    pub File(syn out: String) -> Func* => { Func.out.concat() };
    Func(syn out: &'input str) -> "fn" Id "{" St* "}" => { Id.text } | error => { "?" };
    St -> Id ";" | error ";";
} {
    let (value, errors) = G::File.recover("fn a { x; } fn b { y }");
    assert_eq!((value.unwrap(), errors.len()), ("a?".into(), 1));
    assert_eq!(G::File.recover("fn a { y } fn b { }").0.unwrap(), "?b");
    // Each of these has the rest of the input before it, with no ";" in it.
    let text = "fn a { y } ".repeat(100) + &"fn b { } ".repeat(300);
    assert_eq!(G::File.recover(&text).0.unwrap(), "?".repeat(100) + &"b".repeat(300));
});

#[test]
fn that_holds_for_your_own_lexer_too() {
    sdt! {
        grammar G;
        input char;
        token "f" = 'f'; token "{" = '{'; token "}" = '}'; token ";" = ';'; token "x" = 'x';
        pub File(syn out: String) -> Func* => { Func.out.concat() };
        Func(syn out: &'static str) -> "f" "{" St* "}" => { "f" } | error => { "?" };
        St -> "x" ";" | error ";";
    }
    let tokens = "f{x;}f{x}f{}".char_indices().map(|(at, token)| (token, at..at + 1));
    assert_eq!(G::File.recover(tokens).0.unwrap(), "f?f");
    assert_eq!(G::File.recover("f{xx;xx;xx;}".chars().map(|token| (token, 0..0))).1.len(), 3);
}
