//! What Rust means does not depend on what its methods and types are called, and innocent code draws no warning.
#![deny(warnings)]

use sdt_runtime::sdt;
use std::cell::{Cell, RefCell};
use std::collections::HashSet;
use std::rc::Rc;

mod support;
use support::under;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Counter(u32);

impl Counter {
    #[expect(clippy::wrong_self_convention)]
    fn to_next(&mut self) -> u32 {
        self.0 += 1;
        self.0
    }

    fn pop(&self) -> u32 {
        self.0
    }
}

trait Stepping {
    fn len(&mut self) -> u32;
}

impl Stepping for u32 {
    fn len(&mut self) -> u32 {
        *self += 1;
        *self
    }
}

under!([lr ll tree graph] a_copy_is_a_copy_whatever_the_method_is_called {
    grammar G;
    pub A(inh c: Counter, inh n: u32, syn out: [u32; 6])
        -> { B.c = A.c; B.n = A.n; let (c, n) = (A.c.to_next(), A.n.len()); } B => { [c, n, A.c.0, A.n, B.c.0, B.out] };
    B(inh c: Counter, inh n: u32, syn out: u32) -> "b" => { B.c.0 + B.n };
} {
    assert_eq!(G::parse("b", Counter(10), 1).unwrap(), [11, 2, 11, 2, 10, 11]);
});

under!([lr ll tree graph] a_lent_copy_can_be_changed_before_a_symbol {
    grammar G;
    pub S(auto inh n: Option<u32>, syn out: [(Option<u32>, Option<u32>); 2]) -> a:A b:A => { [a.out, b.out] };
    A(auto inh n: Option<u32>, syn out: (Option<u32>, Option<u32>)) -> "a" { let x = A.n.take(); } B => { (x, B.out) };
    B(auto inh n: Option<u32>, syn out: Option<u32>) -> "b" => { B.n };
} {
    assert_eq!(G::parse("abab", Some(1)).unwrap(), [(Some(1), None); 2]);
});

under!([lr ll tree graph] a_move_closure_has_its_own_copy {
    grammar G;
    pub A(inh n: u32, inh c: Counter, syn out: [u32; 4]) -> {
        let mut f = move || { A.n += 1; A.n + A.c.to_next() };
        let (calls, g) = (f() + f(), move |more: u32| A.n + more);
        A.n += 100;
        let old = g(7);
    } "x" => { [calls, old, A.n, A.c.0] };
} {
    assert_eq!(G::parse("x", 0, Counter(0)).unwrap(), [6, 7, 100, 0]);
});

#[test]
fn a_move_closure_still_reaches_an_attribute_that_is_not_copy() {
    sdt! {
        grammar G;
        pub A(inh text: String, syn out: String) -> { ['a', 'b'].into_iter().for_each(move |c| A.text.push(c)); } "x" => { A.text };
    }
    assert_eq!(G::parse("x", String::new()).unwrap(), "ab");
}

#[derive(PartialEq, Eq, Hash)]
struct CellId(usize);

mod azimut {
    pub struct T(pub usize);
}

under!([lr tree graph] a_type_has_a_cell_only_if_it_has_one {
    grammar G(ids: &HashSet<CellId>, least: &azimut::T, test: fn(&mut String) -> bool);
    token Id = r"[a-z]+" if { ids.contains(&CellId(Id.text.len())) && least.0 > 0 && test(&mut Id.text.into()) };
    pub S(syn out: (usize, bool)) -> Id => { (ids.len() + least.0, test(&mut String::new())) };
} {
    let ids = HashSet::from([CellId(2)]);
    assert_eq!(G::parse("ab", &ids, &azimut::T(1), |text| !text.is_empty()).unwrap(), (2, false));
});

struct Context {
    limit: u32,
    names: Vec<u32>,
    next: Cell<u32>,
    hook: Box<dyn Fn() -> u32>,
}

impl Context {
    fn fresh(&self) -> u32 {
        self.next.replace(self.next.get() + (self.hook)())
    }
}

fn peek(counter: &Counter) -> u32 {
    counter.0
}

under!([lr ll tree graph] rules_that_only_read_may_trade_places {
    grammar G(counter: &mut Counter, cx: &Context);
    pub A(inh table: Rc<RefCell<Vec<u32>>>, syn out: u32)
        -> "a" B where { A.out = counter.pop() + B.out; B.i = peek(counter); }
        |  "b" B where { A.out = cx.fresh() + B.out; B.i = cx.limit + cx.names.iter().sum::<u32>(); }
        |  "c" B where { A.out = cx.next.get() + B.out; B.i = cx.next.get(); }
        |  "d" B where { A.out = A.table.borrow()[0] + B.out; B.i = A.table.borrow()[1]; }
        |  "e" C where { A.out = A.table.borrow()[0]; C.table = A.table.clone(); }
        |  "f" C where { C.table = A.table.clone(); A.out = C.table.borrow_mut().remove(1); };
    B(inh i: u32, syn out: u32) -> "." => { 10 * B.i };
    C(inh table: Rc<RefCell<Vec<u32>>>) -> ".";
} {
    let cx = Context { limit: 2, names: vec![1], next: Cell::new(4), hook: Box::new(|| 1) };
    let parse = |text| G::parse(text, &mut Counter(1), &cx, Rc::new(RefCell::new(vec![6, 7]))).unwrap();
    assert_eq!(["a.", "b.", "c.", "d.", "e.", "f."].map(parse), [11, 34, 55, 76, 6, 7]);
});

#[test]
fn markers_are_one_only_if_their_code_is_the_same() {
    macro_rules! hygienic {
        ($p:ident) => {
            sdt! {
                grammar G(log: &mut Vec<u32>);
                pub S -> "a" { let n = 1; let $p = 2; log.push(n); let _ = (n, $p); } "."
                      |  "b" { let n = 1; let $p = 2; log.push($p); let _ = (n, $p); } "."
                      |  "c" { let _ = log.is_empty() && { log.push(3); true }; } "."
                      |  "d" { let _ = log.is_empty() & &{ log.push(3); true }; } ".";
                pub All -> S*;
            }
        };
    }
    hygienic!(n);
    let mut log = Vec::new();
    G::All.parse("a.b.c.d.", &mut log).unwrap();
    assert_eq!(log, [1, 2, 3]);
}

under!([lr ll tree graph] a_copy_can_be_changed_again_after_a_symbol {
    grammar G;
    pub A(inh c: Counter, syn out: (u32, u32)) -> B where { B.n = A.c.to_next(); A.out = (B.n, A.c.to_next()); };
    B(inh n: u32) -> "b";
} {
    assert_eq!(G::parse("b", Counter(0)).unwrap(), (1, 2));
});

#[derive(Debug, PartialEq)]
enum Type {
    Int,
    List(Box<Type>),
}

impl Type {
    fn write(&self) -> u32 {
        u32::from(*self != Self::Int)
    }
}

under!([lr ll tree graph] a_rule_may_move_what_an_earlier_running_one_reads {
    grammar G;
    pub A(inh ty: Type, syn out: Type) -> B where { A.out = Type::List(Box::new(A.ty)); B.n = A.ty.write(); };
    pub Reads(inh ty: Type, syn out: u32) -> "r" B where { Reads.out = Reads.ty.write(); B.n = Reads.ty.write(); };
    B(inh n: u32) -> "b";
} {
    assert_eq!(G::parse("b", Type::Int).unwrap(), Type::List(Box::new(Type::Int)));
    assert_eq!(G::Reads.parse("rb", Type::Int).unwrap(), 0);
});
