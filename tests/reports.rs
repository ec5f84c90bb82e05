//! `X.report(error)`.

use sdt_runtime::{Error, ErrorKind, Locate, at, sdt};
use std::ops::Range;

mod support;
use support::{Counted, under};

fn shown<E>(errors: &[Error<E>]) -> Vec<String> {
    errors.iter().map(Error::to_string).collect()
}

under!([lr ll tree graph] parse_fails_with_the_first_and_recover_lists_all {
    grammar G(seen: &mut Vec<&'input str>);
    skip r"\s+";
    token Id = r"[a-z]+";
    token Num(val: u8) = r"[0-9]+" { Num.val = Num.text.parse().unwrap_or_else(|error| { Num.report(error); 0 }); };
    pub All(syn sum: Counted) -> Pair* => { Counted::new(Pair.val.iter().copied().map(u64::from).sum()) };
    Pair(syn val: u8) -> Id "=" Num => {
        if Id.text.len() > 1 {
            Id.report(format!("{} is long", Id.text));
            Pair.report("so is this");
        }
        seen.push(Id.text);
        Num.val
    };
} {
    let (text, mut seen) = ("a = 1\nbb = 2\nc = 300", Vec::new());
    let error = G::parse(text, &mut seen).err().unwrap();
    assert_eq!((error.kind(), error.span(), error.to_string()), (ErrorKind::Action, 6..8, "2:1: bb is long".into()));
    assert_eq!(seen, ["a", "bb"], "the code ends, and no other runs");
    let (sum, errors) = G::All.recover(text, &mut seen);
    assert_eq!(sum.unwrap().value, 3);
    assert_eq!(shown(&errors), ["2:1: bb is long", "2:1: so is this", "3:5: number too large to fit in target type"]);
    assert_eq!(G::All.parse_prefix("bb = 1 =", &mut seen).err().unwrap().span(), 0..2);
    assert_eq!(Counted::alive(), 0);
});

under!([lr tree graph] repair_lists_them_among_the_syntax_errors_in_the_order_of_the_text {
    grammar G;
    skip " ";
    token Id = r"[a-z]+";
    pub All(syn count: usize) -> Block* => { Block.span.len() };
    Block -> open:"{" (Use ";")* "}" { open.report("a block"); };
    Use -> Id { if Id.text != "ok" { Id.report("unknown"); } };
} {
    let (count, errors) = G::All.repair("{ no; ok ok; nor; } { }");
    assert_eq!(count, Some(2));
    let expected = ["1:1: a block", "1:3: unknown", r#"1:10: unexpected Id "ok", expected ";""#, "1:14: unknown", "1:21: a block"];
    assert_eq!(shown(&errors), expected);
});

#[test]
fn one_about_a_guess_is_left_out() {
    sdt! {
        grammar G;
        skip " ";
        token Id = r"[a-z]+";
        pub All -> ("use" Name ";")*;
        Name -> Id { Id.report(format!("unknown name `{}`", Id.text)); };
    }
    let (value, errors) = G::All.repair("use ; use b;");
    assert_eq!(value, Some(()));
    assert_eq!(shown(&errors), [r#"1:5: unexpected ";", expected Id"#, "1:11: unknown name `b`"]);
}

#[test]
fn an_error_with_a_span_of_its_own_is_placed_there() {
    sdt! { grammar G; pub S -> "a" last:"b" { S.report(at(last.span, "here")); }; }
    assert_eq!(shown(&G::S.repair("ab").1), ["1:2: here"]);

    struct Own(Option<Range<usize>>);
    impl Locate for Own {
        fn span(&self) -> Option<Range<usize>> {
            self.0.clone()
        }
    }
    impl From<Option<Range<usize>>> for Own {
        fn from(span: Option<Range<usize>>) -> Self {
            Self(span)
        }
    }
    sdt! { grammar H; type Error = Own; pub S -> "a" last:"b" { last.report(None); last.report(Some(0..1)); }; }
    assert_eq!(Vec::from_iter(H::S.recover("ab").1.iter().map(Error::span)), [0..1, 1..2]);
}

#[test]
fn it_comes_before_the_failure_of_its_own_code() {
    sdt! { grammar G; pub S -> first:"a" "b" { first.report("reported"); Err("failed")? }; }
    assert_eq!(G::parse("ab").unwrap_err().message(), "reported");
    let (value, errors) = G::S.repair("ab");
    assert_eq!((value, shown(&errors)), (None, vec!["1:1: reported".into(), "1:1: failed".into()]));
}

#[test]
fn it_works_in_deferred_code_in_rules_and_in_error_productions() {
    sdt! {
        grammar G;
        skip " ";
        token Id = r"[a-z]+";
        pub All(syn count: usize) -> S* => { S.span.len() };
        S -> Id { Id.report("late"); } "=" "1" ";"
          |  Id "=" Two ";" where { Two.name = { Id.report("in a rule"); Id.text }; }
          |  error ";" { error.report("lost"); };
        inline Two(inh name: &'input str) -> two:"2" { let name = Two.name; (0..1).for_each(move |_| two.report(name)); };
    }
    let (count, errors) = G::All.recover("a = 1; b = 2; = ;");
    assert_eq!(count, Some(3));
    let messages = Vec::from_iter(errors.iter().filter(|it| it.kind() == ErrorKind::Action).map(Error::to_string));
    assert_eq!(messages, ["1:1: late", "1:8: in a rule", "1:12: b", "1:15: lost"]);
}

#[test]
fn it_works_beside_a_let_without_a_type_and_with_your_own_lexer() {
    sdt! {
        grammar G;
        input char;
        token A = 'a' { A.report("token"); };
        pub S(syn length: usize) -> A { let list = vec![1u8]; A.report("first"); } A1 => { A1.report("last"); list.len() };
    }
    let (length, errors) = G::S.repair([('a', 0..1), ('a', 5..6)]);
    assert_eq!(length, Some(1));
    assert_eq!(shown(&errors), ["0..1: token", "0..1: first", "5..6: token", "5..6: last"]);
}

#[test]
fn the_users_own_meaning_wins() {
    struct Log(Vec<u8>);
    impl Log {
        fn report(&mut self, number: u8) {
            self.0.push(number);
        }
    }
    sdt! {
        grammar G(log: &mut Log);
        pub S -> log:"a" { log.report(1); }
              |  own:"b" { let own = &mut *log; own.report(2); }
              |  each:"c" { for each in [&mut *log] { each.report(3); } }
              |  F { log.report(F.report(2)); };
        F(syn report: fn(u8) -> u8) -> "d" => { |number| 2 * number };
    }
    let mut log = Log(Vec::new());
    assert!(["a", "b", "c", "d"].iter().all(|text| G::parse(text, &mut log).is_ok()));
    assert_eq!(log.0, [1, 2, 3, 4]);
}

#[test]
fn a_field_of_the_same_name_hides_nothing() {
    struct Named<'a> {
        name: &'a str,
    }
    sdt! {
        grammar G;
        pub S(syn out: Named<'input>) -> name:Name where { name.report("odd"); S.out = Named { name: name.text }; };
        Name -> "x" "y";
    }
    let (named, errors) = G::S.recover("xy");
    assert_eq!((named.unwrap().name, errors.len()), ("xy", 1));
}

#[test]
fn each_of_very_many_has_its_line() {
    sdt! { grammar G; skip r"\s+"; token Id = r"[a-z]+" { Id.report("unknown"); }; pub All -> Id*; }
    let errors = G::All.repair(&"  mistake\n".repeat(40_000)).1;
    assert!(errors.iter().map(|error| (error.line(), error.column())).eq((1..=40_000).map(|line| (line, 3))));
}
