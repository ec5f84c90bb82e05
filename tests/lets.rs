//! A `let` needs no type to wait while symbols are parsed.
#![deny(warnings)]

use sdt_runtime::sdt;
use std::collections::HashMap;
use std::fmt::Display;

mod support;
use support::{Counted, markers, under};

#[derive(Clone, Debug, PartialEq)]
struct Pair {
    left: u32,
    right: String,
}

fn split(want: u32) -> Result<(u32, String), &'static str> {
    if want == 0 { Err("zero") } else { Ok((want / 10, (want % 10).to_string())) }
}

under!([lr ll tree graph] patterns_bind_what_waits {
    grammar G;
    pub A(inh want: u32, syn out: String)
        -> "t" B where { let (a, b) = split(A.want)?; B.want = Some(a); A.out = b + &B.out; }
        |  "s" B where {
               let Pair { left, right: mut text } = Pair { left: A.want, right: "r".into() };
               B.want = Some(left);
               text += &B.out;
               A.out = format!("{text}{left}");
           }
        |  "e" { let Ok((_, last)) = split(A.want) else { return Err("else".into()) }; } B where {
               B.want = None;
               A.out = last + &B.out;
           }
        |  "a" { let [first, rest @ ..] = [A.want, 1, 2]; } B where { B.want = Some(first); A.out = format!("{rest:?}"); };
    B(inh want: Option<u32>, syn out: String) -> "b" => { format!("<{:?}>", B.want) };
} {
    let outcomes = ["tb", "sb", "eb", "ab"].map(|text| G::parse(text, 47).unwrap());
    assert_eq!(outcomes, ["7<Some(4)>", "r<Some(47)>47", "7<None>", "[1, 2]"]);
    assert_eq!(G::parse("eb", 0).unwrap_err().to_string(), "1:1: else");
});

under!([lr ll tree graph] each_level_of_a_recursion_has_its_own {
    grammar G;
    token Id = r"[a-z]";
    pub Path(inh prefix: String, syn all: Vec<String>)
        -> Id Path1 where {
               let full = format!("{}/{}", Path.prefix, Id.text);
               Path1.prefix = full.clone();
               Path.all = [Path1.all, vec![full]].concat();
           }
        |  "." => { Vec::new() };
} {
    assert_eq!(G::parse("abc.", String::new()).unwrap(), ["/a/b/c", "/a/b", "/a"]);
});

under!([lr ll tree graph] a_later_use_settles_the_type {
    grammar G;
    token N(v: u8) = r"[0-9]" { N.v = N.text.parse()?; };
    pub S(syn out: (Vec<u8>, u8, usize))
        -> { let mut all = Vec::new(); let small = 200; let factor = 3; let scale = move |n: u8| usize::from(n) * factor; }
           N1 { all.push(N1.v); } "," N2? "." => { all.extend(N2.v); (all, small, scale(N1.v)) };
} {
    assert_eq!(["1,2.", "3,."].map(|text| G::parse(text).unwrap()), [(vec![1, 2], 200, 3), (vec![3], 200, 9)]);
});

under!([lr ll tree graph] it_may_borrow_from_the_input_and_from_parameters {
    grammar G<'a, T>(table: &HashMap<&str, String>, seen: &mut Vec<&str>, fallback: &'a T, mut shown: impl Display) where T: Display;
    token Id = r"[a-z]";
    pub S(syn out: String) -> Id {
        let name = Id.text;
        let either = table.get(name).map_or(name, String::as_str);
        let first = seen[0];
        let other = fallback;
        let _ = &mut shown;
    } "." => { format!("{name} {either} {first} {other} {shown}") };
} {
    let table = HashMap::from([("a", "one".to_owned())]);
    let outcomes = ["a.", "b."].map(|text| G::parse(text, &table, &mut vec!["x"], &7, '!').unwrap());
    assert_eq!(outcomes, ["a one x 7 !", "b b x 7 !"]);
});

under!([lr ll tree graph] it_is_dropped_once_also_after_an_error {
    grammar G;
    pub S -> "(" { let (kept, _) = (Counted::new(1), Counted::new(2)); } S1 ")" { drop(kept); } | "x";
} {
    assert!(G::parse("((x))").is_ok());
    assert!(G::parse("((x)").is_err());
    assert_eq!(Counted::alive(), 0);
});

under!([lr ll tree graph] it_is_placed_as_one_with_a_type {
    grammar G(log: &mut Vec<u32>);
    pub S(syn out: u32)
        -> "r" B where { let n = 5; log.push(n); B.i = n; S.out = n + B.out; }
        |  "c" B where { let mut n: u32 = 0; let k = 5; n += k; B.i = n; S.out = k + B.out; };
    B(inh i: u32, syn out: u32) -> "b" { log.push(0); } => { B.i };
} {
    let mut log = Vec::new();
    assert_eq!((G::parse("rb", &mut log).unwrap(), log), (10, vec![0, 5]));
    assert_eq!(G::parse("cb", &mut Vec::new()).unwrap(), 10);
});

under!([lr ll] equal_actions_share_a_marker_where_they_must {
    grammar G(code: &mut Vec<usize>);
    pub S
        -> "if" { let jump = code.len(); code.push(0); } S1 "fi" { code[jump] = code.len(); }
        |  "do" { let mut all = Vec::new(); } "1" { all.push(1_u8); }
        |  "to" { let mut all = Vec::new(); } "2" { all.push("two"); }
        |  "x" { code.push(99); };
} {
    let mut code = Vec::new();
    G::parse("ifxfi", &mut code).unwrap();
    assert_eq!(code, [2, 99]);
    assert!(G::parse("do1", &mut code).is_ok() && G::parse("to2", &mut code).is_ok());
});

#[test]
fn equal_actions_cause_no_conflict_in_one_pass() {
    sdt! {
        grammar G(code: &mut Vec<usize>);
        evaluate lr;
        inspect;
        pub S
            -> "if" { let jump = code.len(); code.push(0); } S1 "fi" { code[jump] = code.len(); }
            |  "if" { let jump = code.len(); code.push(0); } S1 "else" S2 { code[jump] = 7; }
            |  "x" { code.push(99); };
    }
    let mut code = Vec::new();
    G::parse("ififxfielsex", &mut code).unwrap();
    assert_eq!((code, markers(G::explain())), (vec![7, 3, 99, 99], 1));
    let trace = G::S.trace("ifxfi", &mut vec![0; 41]).to_string();
    assert!(trace.contains("- 41 -"), "{trace}");
}

#[test]
fn deferred_code_has_them_too() {
    sdt! {
        grammar G;
        pub S(syn out: String)
            -> { let text = "a".to_owned(); } "x" "x" "1" => { text }
            |  { let number = 2; } "x" "x" "2" => { number.to_string() };
    }
    assert_eq!(["xx1", "xx2"].map(|text| G::parse(text).unwrap()), ["a", "2"]);
    assert_eq!(G::S.repair("x1").0.unwrap(), "a");
}

#[test]
fn recovery_comes_back_to_a_copy() {
    sdt! {
        grammar G(log: &mut Vec<u32>);
        pub S -> "(" { let n = 4; } Part { log.push(n); } "," ")";
        Part -> "x" | error ";";
    }
    let mut log = Vec::new();
    let (result, errors) = G::S.recover("(x,x;,)", &mut log);
    assert_eq!((result, errors.len(), log), (Some(()), 1, vec![4, 4]));
}

#[test]
fn a_graph_finds_no_cycle_in_rules_that_share_one() {
    sdt! {
        grammar G;
        evaluate graph;
        pub S(syn out: usize) -> A where { A.down = A.up; S.out = A.total; };
        A(inh down: usize, syn up: usize, syn total: usize) -> "a" where {
            let width = 3;
            A.up = width;
            A.total = width * A.down;
        };
    }
    assert_eq!(G::parse("a").unwrap(), 9);
}
