//! A value that is built in several statements of `where` is complete before it is used.
#![deny(warnings)]

use sdt_runtime::sdt;
use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::fmt::Write;

mod support;
use support::{Counted, under};

type Env<'a> = HashMap<&'a str, i64>;

under!([lr tree graph] a_scope_is_extended_in_three_statements {
    grammar G;
    skip " ";
    token Num(val: i64) = r"[0-9]+" { Num.val = Num.text.parse()?; };
    token Id = r"[a-z]+";
    right "in";
    left "+";
    pub E(auto inh env: Env<'input>, auto syn val: i64)
        -> "let" Id "=" E1 "in" E2 where {
               let mut inner: Env = E.env.clone();
               inner.insert(Id.text, E1.val);
               E2.env = inner;
               E.val = E2.val;
           }
        |  "def" Id "=" E1 "in" E2 where {
               E2.env = E.env.clone();
               E2.env.insert(Id.text, E1.val);
               E.val = E2.val;
           }
        |  "var" Id "=" E1 "in" E2 where {
               let mut inner = E.env.clone();
               let slot = inner.entry(Id.text).or_default();
               *slot = E1.val;
               E2.env = inner;
               E.val = E2.val;
           }
        |  E1 "+" E2 => { E1.val + E2.val }
        |  "(" E1 ")"
        |  Id => { *E.env.get(Id.text).ok_or("unknown name")? }
        |  Num;
} {
    for word in ["let", "def", "var"] {
        assert_eq!(G::parse(&format!("{word} x = 1 in ({word} x = x + 1 in x) + x"), Env::new()).unwrap(), 3);
    }
});

macro_rules! bump {
    ($reason:literal, $place:expr) => {
        $place += 1
    };
    ($place:expr) => {
        $place += 1
    };
}

struct Tally(i64);

impl Tally {
    fn expect_one(&mut self) {
        self.0 += 1;
    }

    fn check(&self) -> Result<(), &'static str> {
        if self.0 < 0 { Err("negative") } else { Ok(()) }
    }

    fn add(&mut self, amount: i64) -> Result<(), &'static str> {
        self.0 += amount;
        Ok(())
    }
}

under!([lr ll tree graph] changes_come_before_the_symbol_that_needs_them {
    grammar G;
    skip " ";
    token N(v: i64) = r"[0-9]" { N.v = N.text.parse()?; };
    pub S(auto syn out: i64)
        -> "loop" N+ B where { let mut s: i64 = 0; for n in &N.v { s += n; } B.i = s; }
        |  "add" B where { B.i = 1; B.i += 20; }
        |  "above" B where { B.i += 20; B.i = 1; }
        |  "branch" N B where { B.i = 1; if N.v > 4 { B.i = 2; } B.i *= 10; }
        |  "macro" B where { B.i = 1; bump!(B.i); }
        |  "closure" B where { let mut s = 0; let mut add = |n| s += n; add(2); add(3); B.i = s; }
        |  "cell" B where { let s = Cell::new(1); s.set(7); B.i = s.get(); }
        |  "later" N B where { let s; if N.v > 4 { s = 1 } else { s = 2 } B.i = s; }
        |  "method" T where { T.tally = Tally(1); T.tally.add(5)?; }
        |  "expect" T where { T.tally = Tally(1); T.tally.expect_one(); }
        |  "named" B where { let mut n: i64 = 0; bump!("why", n); B.i = n; }
        |  "text" W where { W.text = String::new(); write!(W.text, "{}", 42)?; W.text.push('0'); }
        |  "carried" { let mut s: i64 = 1; } N { s += N.v; } B where { s *= 2; B.i = s; };
    B(inh i: i64, syn out: i64) -> "b" => { B.i };
    T(inh tally: Tally, syn out: i64) -> "b" => { T.tally.0 };
    W(inh text: String, syn out: i64) -> "b" => { W.text.parse()? };
} {
    let cases = [
        ("loop 1 2", 3), ("add", 21), ("above", 21), ("branch 5", 20), ("branch 4", 10), ("macro", 2), ("closure", 5),
        ("cell", 7), ("later 5", 1), ("method", 6), ("text", 420), ("carried 3", 8), ("expect", 2), ("named", 1),
    ];
    for (text, expected) in cases {
        assert_eq!(G::parse(&format!("{text} b")).unwrap(), expected, "{text}");
    }
});

under!([lr ll tree graph] readers_see_the_value_where_they_are_written {
    grammar G;
    pub S(syn early: i64, syn late: i64, syn finished: i64, syn both: (i64, i64)) -> B1 B2 where {
        S.finished = B1.i;
        let mut n: i64 = 1;
        S.early = n;
        n += 1;
        B2.i = n;
        n += 1;
        B1.i = n;
        B1.i *= 100;
        n += B2.out;
        S.late = n;
        S.both = (B1.out, B2.out);
    };
    B(inh i: i64, syn out: i64) -> "b" => { B.i };
} {
    assert_eq!(G::parse("bb").unwrap(), (1, 5, 300, (300, 2)));
});

under!([lr ll tree graph] a_check_runs_before_the_rule_that_takes_its_value {
    grammar G;
    token Word = r"[a-z]+";
    pub S(auto syn out: String)
        -> "1" Word B where { let name = Word.text.to_uppercase(); if name == "NO" { Err("refused")? } B.name = name; }
        |  "2" Word B where { let name: String = Word.text.into(); assert!(!name.is_empty()); B.name = name; };
    B(inh name: String, syn out: String) -> "." => { B.name };
} {
    assert_eq!([G::parse("1ab.").unwrap(), G::parse("2ab.").unwrap()], ["AB", "ab"]);
    assert!(G::parse("1no.").is_err());
});

under!([lr ll tree graph] a_moved_change_runs_when_its_symbol_is_absent_only_if_it_lasts {
    grammar G;
    token N(v: i64) = r"[0-9]" { N.v = N.text.parse()?; };
    pub S(syn out: (Option<i64>, i64))
        -> "a" { let mut n: i64 = 1; } "," B? "." where { n += 1; B.i = n; S.out = (B.out, n); }
        |  "c" (N B)? "." where { let mut n = 10; n += N.v.unwrap(); B.i = n; S.out = (B.out, 0); }
        |  "d" { let mut n: i64 = 1; } "," (N B)? "." where { n += 1; B.i = n + N.v.unwrap(); S.out = (B.out, n); }
        |  "e" N B? "." where { let mut n: i64 = N.v; if n == 0 { Err("zero")? } n += 1; B.i = n; S.out = (B.out, 0); };
    B(inh i: i64, syn out: i64) -> "b" => { B.i };
} {
    let outcomes = ["a,b.", "a,.", "c5b.", "c."].map(|text| G::parse(text).unwrap());
    assert_eq!(outcomes, [(Some(2), 2), (None, 2), (Some(15), 0), (None, 0)]);
    assert_eq!(["d,5b.", "d,.", "e1b."].map(|text| G::parse(text).unwrap()), [(Some(7), 2), (None, 2), (Some(2), 0)]);
    assert!(G::parse("e0.").is_err());
});

under!([lr ll tree graph] a_value_without_clone_is_built_on_the_way_down {
    grammar G;
    pub S(inh all: Vec<Counted>, auto syn count: usize)
        -> "x" S1 where { S1.all = S.all; S1.all.push(Counted::new(0)); }
        |  "." => { S.all.len() };
} {
    assert_eq!((G::parse("xxx.", Vec::new()).unwrap(), Counted::alive()), (3, 0));
});

under!([lr ll tree] an_inherited_attribute_is_changed_before_it_is_copied {
    grammar G;
    pub S(inh seen: Vec<u8>, auto syn out: Vec<u8>)
        -> "x" S1 where { S.seen.push(1); S1.seen = S.seen; }
        |  "." => { S.seen };
} {
    assert_eq!(G::parse("xx.", vec![0]).unwrap(), [0, 1, 1]);
});

#[test]
fn a_graph_keeps_the_order_of_changes_that_it_runs_early() {
    sdt! {
        grammar G;
        evaluate graph;
        pub S(syn out: i64) -> B1 { let mut n: i64 = 1; } "," { n += 1; } B2 "," { n *= 10; } B3 where {
            B1.i = B3.out;
            B2.i = 0;
            B3.i = n;
            S.out = B1.out;
        };
        B(inh i: i64, syn out: i64) -> "b" => { B.i };
    }
    assert_eq!(G::parse("b,b,b").unwrap(), 20);
}

// `ui/order.rs` has the warnings that these draw.
under!([lr ll tree graph] an_order_that_cannot_be_kept_leaves_the_rules_where_they_are {
    #[allow(deprecated)]
    grammar G(scopes: &mut Vec<()>);
    pub S(auto syn out: usize)
        -> "{" B "}" where { scopes.push(()); B.depth = scopes.len(); scopes.pop(); }
        |  "(" B C where { let mut n: usize = 1; n += 1; n += C.size; B.depth = n; };
    B(inh depth: usize, syn out: usize) -> "b" => { B.depth };
    C(syn size: usize) -> "c" => { 5 };
} {
    assert_eq!(["{b}", "(bc"].map(|text| G::parse(text, &mut Vec::new()).unwrap()), [0, 1]);
});

#[test]
fn reading_a_lent_attribute_afterwards_draws_no_warning() {
    #[derive(Default)]
    struct Sink(RefCell<Vec<u8>>);
    impl Sink {
        fn size(&self) -> usize {
            self.0.borrow().len()
        }
    }
    sdt! {
        grammar G(table: &HashMap<u8, usize>, log: &mut Vec<usize>);
        pub S(syn out: usize) -> B where {
            S.out = B.sink.size() + table[&0];
            B.sink = Sink::default();
            B.unit = table[&0];
            log.push(S.out);
        };
        B(inh sink: Sink, inh unit: usize) -> "b" { B.sink.0.borrow_mut().extend([0].repeat(B.unit)); };
    }
    assert_eq!(G::parse("b", &HashMap::from([(0, 2)]), &mut Vec::new()).unwrap(), 4);
}

#[test]
fn a_check_is_not_moved_before_a_left_recursion() {
    sdt! {
        grammar G;
        evaluate lr;
        pub L(inh tally: Tally) -> L1 "x" where { L1.tally = L.tally; L1.tally.check()?; } | "x";
    }
    assert_eq!([1, -1].map(|start| G::parse("xx", Tally(start)).is_ok()), [true, false]);
}

fn declare(names: &mut Vec<i64>, name: i64) {
    names.push(name);
}

fn count(cell: &Cell<usize>) {
    cell.set(cell.get() + 1);
}

under!([lr ll tree] a_change_reaches_auto_copies_and_goes_through_pointers {
    grammar G<'a>;
    token N(v: i64) = "1" { N.v = 1; };
    pub S(inh names: &'a mut Vec<i64>, inh list: Vec<i64>, auto syn out: usize)
        -> "auto" N B where { S.list.push(N.v); }
        |  "reference" N C where { declare(S.names, N.v); C.n = S.names.len(); }
        |  "cell" C where { let cell: Cell<usize> = Cell::new(0); count(&cell); C.n = cell.get(); };
    B(auto inh list: Vec<i64>, syn out: usize) -> "." => { B.list.len() };
    C(inh n: usize, syn out: usize) -> "." => { C.n };
} {
    assert_eq!(["auto1.", "reference1.", "cell."].map(|text| G::parse(text, &mut Vec::new(), Vec::new()).unwrap()), [1; 3]);
});

under!([lr ll tree graph] the_evaluators_agree_on_a_rule_that_changes_a_let_for_an_absent_symbol {
    grammar G;
    pub S(syn out: Vec<u8>) -> "a" B? "." where { let mut all: Vec<u8> = vec![1, 2]; B.last = all.pop(); S.out = all; };
    B(inh last: Option<u8>) -> "b";
} {
    assert_eq!(["a.", "ab."].map(|text| G::parse(text).unwrap()), [[1], [1]]);
});
