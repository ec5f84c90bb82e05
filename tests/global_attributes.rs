//! `auto inh name: Type;` for the whole grammar.

use sdt_runtime::sdt;

mod support;
use support::{markers, under};

under!([lr ll tree graph] every_nonterminal_inherits_it {
    grammar Loops;
    skip " ";
    auto inh depth: u32;
    pub All(inh label: char, syn out: String) -> Block<S> => { format!("{}{:?}", All.label, Block.value) };
    Block<X>(syn value: Vec<X>) -> "{" X* "}" => { X.value };
    S(syn total: u32)
        -> "loop" Block<S> where { Block.depth = S.depth + 1; S.total = Block.value.iter().sum(); }
        |  "break" => { S.depth }
        |  "fn" Own where { Own.depth = "own"; S.total = Own.length; };
    Own(inh depth: &'static str, syn length: u32) -> Leaf => { Own.depth.len() as u32 };
    Leaf -> "x";
} {
    assert_eq!(Loops::parse("{ break loop { loop { break } break } fn x }", 10, 'a').unwrap(), "a[10, 23, 3]");
});

#[test]
fn it_is_not_passed_where_nothing_reads_it() {
    sdt! {
        grammar Sparse;
        inspect;
        evaluate lr;
        auto inh flag: bool;
        pub S(syn out: bool)
            -> Name "a" where { Name.flag = true; S.out = false; }
            |  Name "b" Reader where { Reader.flag = !S.flag; S.out = Reader.out; }
            |  Other Name* => { false };
        Reader(syn out: bool) -> Name => { Reader.flag };
        Other(syn flag: u8) -> "o" Name => { 0 };
        pub Name -> "n";
    }
    assert_eq!(markers(Sparse::explain()), 1);
    assert_eq!(["na", "nbn", "onnn"].map(|input| Sparse::parse(input, false).unwrap()), [false, true, false]);
    assert!(Sparse::Name.parse("n", true).is_ok());
}

#[test]
fn a_rule_that_nothing_reads_stays_if_it_ends_a_marker_conflict() {
    sdt! {
        grammar Header;
        evaluate lr;
        auto inh flag: bool;
        pub S(syn out: bool)
            -> "(" Reader ";" where { Reader.flag = false; S.out = Reader.out; }
            |  "(" Name "=" where { Name.flag = false; S.out = true; };
        Reader(syn out: bool) -> Name => { Reader.flag };
        Name -> "n";
    }
    assert_eq!(["(n;", "(n="].map(|input| Header::parse(input, true).unwrap()), [false, true]);
}

#[test]
fn a_rule_that_nothing_reads_still_makes_its_calls() {
    use std::sync::atomic::{AtomicU32, Ordering};
    static COUNTER: AtomicU32 = AtomicU32::new(0);
    fn next<T: From<u32>>() -> T {
        COUNTER.fetch_add(1, Ordering::Relaxed).into()
    }
    sdt! {
        grammar Numbered;
        auto inh id: u32;
        pub S(auto syn out: u32) -> A B B1 D where { A.id = COUNTER.fetch_add(1, Ordering::Relaxed); B.id = next(); B1.id = next::<u32>(); D.id = next(); };
        A -> "a";
        B -> "b";
        D(syn out: u32) -> "d" => { D.id };
    }
    assert_eq!(Numbered::parse("abbd", 9).unwrap(), 3);
}

#[test]
fn the_same_rule_for_a_symbol_that_does_not_read_it_ends_a_marker_conflict() {
    sdt! {
        grammar Heads;
        skip " ";
        auto inh allow_in: bool;
        left "in";
        pub S -> "for" E ";" where { E.allow_in = false; } | "for" L "of" E where { L.allow_in = false; };
        L -> T;
        E -> E1 if { E.allow_in } "in" E2 | T;
        T -> "x" | "[" E "]" where { E.allow_in = true; };
    }
    let is_valid = |text| Heads::parse(text, true).is_ok();
    assert_eq!(["for x in x;", "for [x in x];", "for x of x in x"].map(is_valid), [false, true, true]);
}
