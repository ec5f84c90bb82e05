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
