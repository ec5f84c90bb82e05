//! A copy is a copy: that two attributes share a cell of the stack never shows.
#![deny(warnings)]

use sdt_runtime::sdt;

mod support;
use support::{Counted, under};

#[derive(Clone, Copy, Debug, PartialEq)]
struct Depth(u32);

impl Depth {
    fn deeper(&mut self) -> u32 {
        self.0 += 1;
        self.0
    }

    /// Its name does not say that it changes anything.
    fn get(&mut self) -> u32 {
        self.deeper()
    }
}

macro_rules! deepen {
    ($depth:expr) => {
        $depth.0 += 1
    };
}

under!([lr ll tree graph] a_change_to_the_copy_leaves_the_source {
    grammar G;
    pub A(inh d: Depth, syn out: (u32, u32))
        -> "action" { B.d = A.d; B.d.deeper(); } B => { (A.d.0, B.out) }
        |  "rule" B where { B.d = A.d; B.d.deeper(); A.out = (A.d.0, B.out); }
        |  "macro" { B.d = A.d; deepen!(B.d); } B => { (A.d.0, B.out) }
        |  "pattern" { B.d = A.d; let Depth(ref mut inner) = B.d; *inner += 1; } B => { (A.d.0, B.out) }
        |  "named" { B.d = A.d; B.d.deeper(); } B => { (A.d.0, B.d.0) }
        |  "sibling" { B1.d = A.d; B2.d = A.d; B2.d.deeper(); } B1 B2 => { (B1.out, B2.out) }
        |  "chain" { B1.d = A.d; B1.d.deeper(); B2.d = B1.d; } B1 B2 => { (A.d.0, B2.out) };
    B(inh d: Depth, syn out: u32) -> "." => { B.d.0 };
} {
    for text in ["action.", "rule.", "macro.", "pattern.", "named.", "sibling..", "chain.."] {
        assert_eq!(G::parse(text, Depth(1)).unwrap(), (1, 2), "{text}");
    }
});

under!([lr ll tree] a_change_to_either_side_stays_there {
    grammar G;
    pub A(inh d: Depth, syn out: (u32, u32))
        -> "source" { B.d = A.d; A.d.deeper(); } B => { (B.out, A.d.0) }
        |  "value" { B.d = A.d; let _new = B.d.deeper(); } B => { (A.d.0, B.out) }
        |  "misnamed" { B.d = A.d; let _new = B.d.get(); } B => { (A.d.0, B.out) }
        |  "later" { B.d = A.d; } "," { A.d.deeper(); } "," B => { (B.out, A.d.0) }
        |  "twice" { B.d = A.d; A.d.deeper(); A.d.0 -= 1; } "," { B.d.deeper(); } B => { (A.d.0, B.out) }
        |  "after" { B.d = A.d; } B { B.d.deeper(); } "," => { (A.d.0, B.d.0) }
        |  "at once" { B.d = A.d; } B => { let new = A.d.deeper(); (B.d.0, new) }
        |  "through" { B1.d = A.d; B2.d = B1.d; } B1 { A.d.0 += 1; } B2 => { (B2.out, A.d.0) }
        |  "last" { B.d = A.d; A.d.deeper(); let new: u32 = A.d.0; } B => { (B.out, new) }
        |  "back" { B.d = A.d; A.d.deeper(); let new: u32 = A.d.0; B.d.0 *= 1; } B => { (B.out, new) }
        |  "left" C { B.d = C.d; B.d.deeper(); } B => { (C.d.0, B.out) }
        |  "option" { B.d = A.d; B.d.deeper(); } B? "," => { (A.d.0, B.out.unwrap_or(2)) }
        |  "list" { B.d = A.d; B.d.deeper(); } B+ "," => { (A.d.0, B.out[1]) };
    B(inh d: Depth, syn out: u32) -> "." => { B.d.0 };
    C(syn d: Depth) -> "c" => { Depth(1) };
} {
    let texts = [
        "source.", "value.", "misnamed.", "later,,.", "twice,.", "after.,", "at once.", "through..", "last.", "back.",
        "leftc.", "option.,", "option,", "list..,",
    ];
    for text in texts {
        assert_eq!(G::parse(text, Depth(1)).unwrap(), (1, 2), "{text}");
    }
});

under!([lr ll tree graph] a_lent_value_can_be_copied_and_changed {
    grammar G;
    pub S(inh d: Depth, syn out: (u32, u32)) -> A1 A2 => { (A1.out, A2.out) };
    A(auto inh d: Depth, auto syn out: u32) -> "(" { A1.d = A.d; A1.d.deeper(); } A1 ")" | "." => { A.d.0 };
} {
    assert_eq!(G::parse("((.)).", Depth(1)).unwrap(), (3, 1));
});

trait Double {
    fn double(&mut self);
}

impl Double for u32 {
    fn double(&mut self) {
        *self *= 2;
    }
}

under!([lr ll tree graph] a_number_can_have_methods_too {
    grammar G;
    pub A(inh n: u32, syn out: (u32, u32)) -> "a" { B.n = A.n; B.n.double(); } B => { (A.n, B.out) };
    B(inh n: u32, syn out: u32) -> "." => { B.n };
} {
    assert_eq!(G::parse("a.", 3).unwrap(), (3, 6));
});

/// Neither `Copy` nor `Clone`.
struct Env(Counted);

impl Env {
    fn look(&self) -> u64 {
        self.0.value
    }

    fn grow(&mut self) {
        self.0.value += 1;
    }
}

under!([lr ll tree] a_value_that_is_not_copy_stays_shared_while_it_is_read {
    grammar G;
    pub A(inh env: Env, syn out: u64)
        -> "lent" { B.env = A.env; B.env.look(); A.env.look(); } B => { A.env.look() + B.env.look() + B.out }
        |  "given" { C.env = A.env; A.env.look(); } C => { C.out }
        |  "grown" { C.env = A.env; A.env.look(); C.env.grow(); } C => { C.out }
        |  "taken" { B.env = A.env; } B { A.env.look(); A.out = B.env.0.into_value(); };
    B(inh env: Env, syn out: u64) -> "." => { B.env.look() };
    C(inh env: Env, syn out: u64) -> "." => { C.env.0.into_value() };
} {
    let outcomes = ["lent.", "given.", "grown.", "taken."].map(|text| G::parse(text, Env(Counted::new(5))).unwrap());
    assert_eq!((outcomes, Counted::alive()), ([15, 5, 6, 5], 0));
});

under!([lr tree] recovery_finds_the_value_that_it_was_given {
    grammar G;
    pub L(inh d: Depth, inh n: u32, syn out: (u32, u32))
        -> X ";" => { X.out }
        |  "c" { Y.d = L.d; Y.d.deeper(); } Y ";" => { Y.out }
        |  error ";" => { (L.d.0, L.n) };
    X(auto inh d: Depth, auto inh n: u32, auto syn out: (u32, u32))
        -> "a" { X.d.deeper(); X.n += 1; } "," { X.n *= 10; } Y
        |  "b" => { (X.d.deeper(), X.n) };
    Y(auto inh d: Depth, auto inh n: u32, syn out: (u32, u32)) -> "y" => { (Y.d.0, Y.n) };
} {
    let recover = |text| G::L.recover(text, Depth(1), 1).0.unwrap();
    assert_eq!(["a,y;", "b;", "cy;"].map(recover), [(2, 20), (2, 1), (2, 1)]);
    for text in ["a?;", "a,?;", "a,y?;", "b?;", "c?;", "cy?;"] {
        assert_eq!(recover(text), (1, 1), "{text}");
    }
});

#[test]
fn a_failed_action_leaves_no_change_behind() {
    sdt! {
        grammar G;
        pub L(inh d: Depth, auto syn out: u32) -> X ";" | error ";" => { L.d.0 };
        X(auto inh d: Depth, syn out: u32)
            -> "a" { X.d.deeper(); Err("early")?; } "," => { X.d.0 }
            |  "b" { X.d.deeper(); } "," => { X.d.deeper(); Err("late")? };
    }
    assert_eq!(["a,;", "b,;"].map(|text| G::L.recover(text, Depth(1)).0), [Some(1); 2]);
}

under!([lr ll tree] rules_that_name_different_sides_share_no_marker {
    grammar G;
    pub A(inh d: Depth, auto syn out: u32)
        -> "a" B where { B.d = A.d; B.d.deeper(); B.k = 10 * A.d.0 + B.d.0; }
        |  "b" B where { B.d = A.d; B.d.deeper(); B.k = 10 * B.d.0 + A.d.0; };
    B(inh d: Depth, inh k: u32, syn out: u32) -> "." => { B.k };
} {
    assert_eq!(["a.", "b."].map(|text| G::parse(text, Depth(1)).unwrap()), [12, 21]);
});

under!([lr ll tree] a_private_copy_does_not_run_the_rule_of_an_absent_symbol {
    grammar G;
    token N(v: u64) = "1" { N.v = 1; };
    pub A(inh env: Env, syn out: u64)
        -> "a" B1 (N B2)? "," where { B1.env = A.env; B1.n = A.env.look(); B2.env = B1.env; B2.n = B1.env.look() + N.v.unwrap(); A.out = B1.out; }
        |  "b" B1 (N B2)? "," where { B1.env = A.env; B1.n = 5; B2.env = A.env; B2.n = A.env.look() + N.v.unwrap(); A.out = B1.env.0.value; };
    B(inh env: Env, inh n: u64, syn out: u64) -> "." => { B.n };
} {
    assert_eq!(["a.,", "a.1.,", "b.,", "b.1.,"].map(|text| G::parse(text, Env(Counted::new(5))).unwrap()), [5; 4]);
});

under!([lr ll tree graph] a_symbol_can_change_a_copy_of_what_it_was_lent {
    grammar G;
    pub S(inh d: Depth, inh n: u32, syn out: Vec<(u32, u32)>) -> B+ => { B.out };
    B(auto inh d: Depth, auto inh n: u32, auto syn out: (u32, u32))
        -> "a" => { B.d.deeper(); B.n += 1; (B.d.0, B.n) }
        |  "b" { B.d.deeper(); B.n += 1; } "," C
        |  "c" C where { B.d.deeper(); B.n += 1; }
        |  "d" { C.d = B.d; C.n = B.n; B.d.0 += 5; C.d.deeper(); C.n += 1; } C;
    C(auto inh d: Depth, auto inh n: u32, syn out: (u32, u32)) -> "." => { (C.d.0, C.n) };
} {
    assert_eq!(G::parse("ab,.c.d.a", Depth(1), 1).unwrap(), [(2, 2); 5]);
});
