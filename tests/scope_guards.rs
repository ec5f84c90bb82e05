//! A guard is dropped as Rust drops it: after its production's last code, and the innermost first.
#![deny(warnings)]

use sdt_runtime::sdt;
use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};

mod support;
use support::under;

type Log = RefCell<String>;

/// Logs its name when it is made, and the capital when it is dropped.
struct Scope<'a, const NAME: char>(&'a Log);

fn enter<const NAME: char>(log: &Log) -> Scope<'_, NAME> {
    log.borrow_mut().push(NAME);
    Scope(log)
}

impl<const NAME: char> Drop for Scope<'_, NAME> {
    fn drop(&mut self) {
        self.0.borrow_mut().push(NAME.to_ascii_uppercase());
    }
}

fn logged(parse: impl FnOnce(&Log)) -> String {
    let log = Log::default();
    let _ = catch_unwind(AssertUnwindSafe(|| parse(&log)));
    log.into_inner()
}

under!([lr ll tree graph] guards_end_after_the_last_code_and_the_innermost_first {
    grammar G<'a>(log: &'a Log);
    pub S(syn out: ())
        -> "(" { let _a: Scope<'a, 'a'> = enter(log); } S1 ")" => { log.borrow_mut().push(')') }
        |  "[" { let _b = enter::<'b'>(log); let _c = enter::<'c'>(log); } S1 "]" { let _d = enter::<'d'>(log); } => {}
        |  "<" { let _e = enter::<'e'>(log); } S1 { let _ = &_e; } ">" where { S.out = log.borrow_mut().push('>'); }
        |  "{" { let _f = enter::<'f'>(log); } S1 "}" => { Err("late")? }
        |  "|" { let named = enter::<'n'>(log); } S1 "|" => { drop(named) }
        |  "x" => {}
        |  "!" => { Err("refused")? }
        |  "?" => { panic!("on purpose") };
} {
    let log_of = |text| logged(|log| drop(G::parse(text, log)));
    assert_eq!(log_of("([<(x)>])"), "abcea)A>EdDCB)A");
    assert_eq!(log_of("([{x}])"), "abcfFCBA");
    for text in ["([(|[!]|)])", "([(|[?]|)])"] {
        assert_eq!(log_of(text), "abcanbcCBNACBA");
    }
});

under!([lr ll] a_syntax_error_ends_them_in_order {
    grammar G(log: &Log);
    pub S -> "(" { let _a = enter::<'a'>(log); } S1 ")" | "[" { let _b = enter::<'b'>(log); } S1 "]" | "x";
} {
    assert_eq!(logged(|log| drop(G::parse("([(x]", log))), "abaABA");
    assert_eq!(logged(|log| drop(G::parse("([(x)])", log))), "abaABA");
});

#[test]
fn recovery_ends_those_that_it_pops() {
    sdt! {
        grammar G(log: &Log);
        pub All -> Item*;
        Item -> S ";" | error ";" { log.borrow_mut().push('!'); };
        S -> "(" { let _a = enter::<'a'>(log); } S1 ")" | "[" { let _b = enter::<'b'>(log); } S1 "]" | "x";
    }
    assert_eq!(logged(|log| drop(G::All.recover("([(;[x];([", log))), "abaABA!bBabBA");
}

under!([lr ll tree graph] what_may_borrow_from_its_action_ends_with_it {
    grammar G(log: &Log, all: &mut Vec<u8>);
    pub S -> { let _writer = log.borrow_mut(); let _last = all.last_mut(); let local = 1; let _near = &local; } B;
    B -> "b" { log.borrow_mut().push('b'); };
} {
    assert_eq!(logged(|log| G::parse("b", log, &mut vec![1]).unwrap()), "b");
});

under!([lr ll tree graph] nested_attributes_are_dropped_from_the_inside {
    grammar G<'a>(log: &'a Log);
    pub S(auto syn out: ()) -> A where { A.scopes = (Some(enter(log)), None); };
    A(inh scopes: (Option<Scope<'a, 'a'>>, Option<Scope<'a, 'b'>>), syn out: ())
        -> "(" A1 ")" where { A1.scopes = (None, Some(enter(log))); A.out = A1.out; let _ = &A1.scopes; }
        |  "!" => { Err("refused")? };
} {
    assert_eq!(logged(|log| drop(G::parse("(!)", log))), "abBA");
});

impl<const NAME: char> Scope<'_, NAME> {
    fn note(&mut self, letter: char) -> u32 {
        self.0.borrow_mut().push(letter);
        1
    }
}

under!([lr ll tree graph] a_guard_stays_though_code_calls_it {
    grammar G(log: &Log);
    pub S -> "(" { let mut _a = enter::<'a'>(log); _a.note('.'); } X ")"
          |  "[" { let mut _b = enter::<'b'>(log); } "," { Y.n = _b.note(','); } Y "]";
    X -> "x" { log.borrow_mut().push('x'); };
    Y(inh n: u32) -> "y" { log.borrow_mut().push('y'); };
} {
    assert_eq!(logged(|log| drop(G::parse("(x)", log))), "a.xA");
    assert_eq!(logged(|log| drop(G::parse("[,y]", log))), "b,yB");
});

#[test]
fn a_variable_that_cannot_wait_is_not_made_to() {
    struct Builder(String);

    impl Builder {
        fn finish(self) -> String {
            self.0
        }
    }

    sdt! {
        grammar G(log: &mut Vec<String>);
        pub S -> { let _pair = (String::from("a"), String::new()); log.push(_pair.0); } "a"
                 { let text = String::new(); let view: &str = &text; let _same = std::convert::identity(view); } "b"
                 { let one = 1u32; let _add = Box::new(|| one + 1); } "c"
                 { let _builder = Builder("b".into()); log.push(_builder.finish()); } "d";
    }
    let mut log = Vec::new();
    G::parse("abcd", &mut log).unwrap();
    assert_eq!(log, ["a", "b"]);
}
