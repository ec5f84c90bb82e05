//! Attributes behave as Rust variables: moved, borrowed and lent, and dropped exactly once.

use sdt_runtime::{ErrorKind, sdt};
use std::panic::catch_unwind;

mod support;
use support::{Counted, under};

under!([lr ll tree graph] every_value_is_dropped_once {
    grammar G;
    pub S(inh seed: Counted, syn sum: Counted)
        -> "(" { let kept: Counted = Counted::new(1); S1.seed = Counted::new(S.seed.into_value() + 1); } S1 End
           => { Counted::new(kept.into_value() + S1.sum.into_value()) }
        |  "x" => { S.seed };
    End -> ")" | "fail" { Err("refused")?; } | "panic" { panic!("on purpose"); };
} {
    assert_eq!(G::parse("((x))", Counted::new(0)).ok().map(Counted::into_value), Some(4));
    for (text, kind) in [("((x)", ErrorKind::UnexpectedEnd), ("((x?", ErrorKind::InvalidToken), ("((xfail)", ErrorKind::Action)] {
        assert_eq!(G::parse(text, Counted::new(0)).err().map(|error| error.kind()), Some(kind));
    }
    assert_eq!(G::S.max_depth(3).parse("((((x))))", Counted::new(0)).err().map(|error| error.kind()), Some(ErrorKind::TooDeep));
    assert!(catch_unwind(|| G::parse("((xpanic)", Counted::new(0)).is_ok()).is_err());
    assert!(Counted::made() > 10);
    assert_eq!(Counted::alive(), 0);
});

under!([lr ll tree] earlier_actions_borrow_and_the_last_moves {
    grammar G;
    pub S(inh log: Vec<u8>, syn out: Vec<u8>)
        -> A { S.log.push(1); A.list.push(2); } B { A.list.append(&mut B.list); S.log.push(3); } "c" { S.out = S.log; S.out.extend(A.list); };
    A(syn list: Vec<u8>) -> "a" => { vec![7] };
    B(syn list: Vec<u8>) -> "b" => { vec![8] };
} {
    assert_eq!(G::parse("abc", vec![0]).unwrap(), [0, 1, 3, 7, 2, 8]);
});

under!([lr ll tree] a_lent_value_comes_back {
    grammar G;
    pub S(syn out: (u64, Counted, Counted))
        -> A "-" X1 X2 where { X1.env = A.made; X2.env = Counted::new(5); S.out = (X1.sum + X2.sum, A.made, X2.env); };
    A(syn made: Counted) -> "a" => { Counted::new(100) };
    X(auto inh env: Counted, syn sum: u64) -> "x" => { X.env.value } | "(" Y ")" where { Y.outer = X.env; X.sum = Y.sum; };
    Y(inh outer: Counted, syn sum: u64) -> X1 "," X2 where { X1.env = Y.outer; X2.env = Y.outer; Y.sum = X1.sum + X2.sum; };
} {
    let (sum, first, second) = G::parse("a-(x,(x,x))(x,x)").ok().unwrap();
    assert_eq!((sum, first.into_value(), second.into_value(), Counted::made(), Counted::alive()), (310, 100, 5, 2, 0));
});

under!([lr ll tree] a_loan_is_read_while_its_column_is_changed {
    grammar G;
    pub S(syn out: String) -> W "-" X "." where { X.lent = W.text; S.out = X.out + &W.text; };
    X(inh lent: String, syn out: String) -> W1 W2 { W1.text.push_str(&X.lent); W1.text.push_str(&W2.text); } "!" => { W1.text + &W2.text };
    W(syn text: String) -> "a" => { "a".into() } | "b" => { "b".into() } | "c" => { "c".into() };
} {
    assert_eq!(G::parse("a-bc!.").unwrap(), "bacca");
});

type Names = Vec<String>;

under!([lr ll tree graph] two_spellings_of_a_type_can_be_lent {
    grammar G;
    pub S(inh names: Names, syn count: usize) -> X1 X2 => { X1.count + X2.count };
    X(auto inh names: Vec<String>, syn count: usize) -> "x" => { X.names.len() };
} {
    assert_eq!(G::parse("xx", vec![String::new(); 3]).unwrap(), 6);
});

struct Pair {
    high: u8,
    low: u8,
}

under!([lr ll tree] lets_keep_their_names_between_actions {
    grammar G;
    pub S(syn out: String)
        -> "a" { let mut name: String = "x".into(); let (low, high): (u8, u8) = (1, 2); let scratch = 3; name.push_str(&scratch.to_string()); }
           "b" { name.push('y'); let length: usize = [low].iter().map(|scratch| usize::from(*scratch)).sum(); }
           "c" { let Pair { high, low: one } = Pair { high, low }; assert_eq!(one, 1); S.out = format!("{name}{high}{length:0length$}"); };
} {
    assert_eq!(G::parse("abc").unwrap(), "x3y21");
});

under!([lr ll tree graph] a_let_borrows_from_the_input_and_arms_see_parameters {
    grammar G(fallback: &'static str);
    token Word = r"[a-z]*[.]";
    pub S(syn out: String)
        -> Word { let name: &str = Word.text; let pair: (Option<&'_ str>, u8) = (name.strip_suffix('.'), 1); } "!"
           => { match pair.0 { | Some("") => fallback, | Some(_) | None => name }.into() };
} {
    assert_eq!(["ab.!", ".!"].map(|text| G::parse(text, "none").unwrap()), ["ab.", "none"]);
});

under!([lr ll tree graph] branches_and_tuples_define_attributes {
    grammar G;
    pub S(inh flag: bool, syn a: u8, syn b: u8, syn c: u8) -> "s" where {
        S.c = match S.a { 1 => S.b, other => other };
        if S.flag { (S.a, S.b) = (1, 2) } else { S.a = 3; S.b = 4 }
    };
} {
    assert_eq!((G::parse("s", true).unwrap(), G::parse("s", false).unwrap()), ((1, 2, 2), (3, 4, 3)));
});

#[test]
fn a_tree_moves_down_a_long_list() {
    sdt! {
        grammar List;
        pub R(inh all: Vec<Counted>, auto syn out: Vec<Counted>)
            -> "x" { R.all.push(Counted::new(0)); R1.all = R.all; } R1
            |  empty => { R.all };
    }
    assert_eq!(List::parse(&"x".repeat(50_000), Vec::new()).ok().map(|all| all.len()), Some(50_000));
    assert_eq!((Counted::made(), Counted::alive()), (50_000, 0));
}

#[test]
fn parameters_and_results_borrow_freely() {
    struct State(u32);
    struct Arena(String);
    sdt! {
        grammar Borrowing<'a, T: From<u32>, const STEP: u32>(
            state: &mut State,
            arena: &'a Arena,
            sink: &mut impl std::fmt::Write,
            visit: &mut dyn FnMut(&str),
            mut owned: Vec<u32>,
            limit: usize,
        ) where T: Ord;
        skip " ";
        token Word = r"[a-z]+" { owned.push(STEP); if owned.len() > limit { Err("too many")? } };
        pub S(syn words: Vec<(&'input str, &'a str, T)>)
            -> S1 Word { state.0 += owned.iter().sum::<u32>(); write!(sink, "{limit}")?; visit(Word.text); S1.words.push((Word.text, &arena.0, state.0.into())); S.words = S1.words; }
            |  empty => { Vec::new() };
    }
    let (mut state, arena, mut sink, mut letters) = (State(0), Arena("arena".into()), String::new(), 0);
    let words =
        Borrowing::parse::<u64, 2>("ab c", &mut state, &arena, &mut sink, &mut |word| letters += word.len(), vec![], 2)
            .unwrap();
    assert_eq!((state.0, sink.as_str(), letters), (6, "22", 3));
    assert_eq!(words, [("ab", "arena", 2), ("c", "arena", 6)]);
    assert!(Borrowing::S.parse::<u64, 2>("a b c", &mut state, &arena, &mut sink, &mut |_| {}, vec![], 2).is_err());
}

const STEP: usize = 1;

under!([lr ll tree graph] an_item_in_where_is_seen_by_every_rule {
    grammar G;
    pub S(syn out: usize) -> X where { const STEP: usize = 3; use std::cmp::max; X.in = STEP; S.out = max(X.out * 10 + STEP, 0); };
    X(inh in: usize, syn out: usize) -> "x" => { X.in * STEP };
} {
    assert_eq!(G::parse("x").unwrap(), 33);
});

under!([lr ll tree] a_let_that_nothing_names_lives_to_the_end_of_its_production {
    grammar G;
    pub S(syn alive: (usize, usize)) -> Guarded => { (Guarded.alive, Counted::alive()) };
    Guarded(auto syn alive: usize) -> "(" { let _guard: Counted = Counted::new(0); } X;
    X(syn alive: usize) -> "x" => { Counted::alive() };
} {
    assert_eq!(G::parse("(x").unwrap(), (1, 0));
});

support::under!([lr tree graph] the_last_rule_that_reads_a_value_owns_it {
    grammar G;
    pub S(syn ty: String, syn list: Vec<String>) -> A B L where {
        B.want = A.ty.clone();
        S.ty = A.ty;
        let prefix: String = B.got;
        L.prefix = prefix.clone();
        L.list.push(prefix);
        S.list = L.list;
    };
    A(syn ty: String) -> "a" => { "int".into() };
    B(inh want: String, syn got: String) -> "b" => { B.want + "!" };
    L(inh prefix: String, syn list: Vec<String>) -> "l" => { vec![L.prefix + "?"] };
} {
    assert_eq!(G::parse("abl").unwrap(), ("int".into(), vec!["int!?".into(), "int!".into()]));
});

#[test]
fn under_graph_the_last_reader_may_be_written_first() {
    sdt_runtime::sdt! {
        grammar G;
        evaluate graph;
        pub S(syn out: String) -> A B C where { A.text = C.name + &B.echo; B.length = C.name.len(); S.out = A.out; };
        A(inh text: String, syn out: String) -> "a" => { A.text };
        B(inh length: usize, syn echo: String) -> "b" => { B.length.to_string() };
        C(syn name: String) -> "c" => { "see".into() };
    }
    assert_eq!(G::parse("abc").unwrap(), "see3");
}
