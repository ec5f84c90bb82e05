//! Rules with parameters.

use sdt_runtime::sdt;
use std::ops::Range;

mod support;
use support::{Counted, under};

under!([lr tree graph] lists_and_spans_of_any_symbol {
    grammar G;
    skip " ";
    token Id = r"[a-z]+";
    token Num(val: i64) = r"[0-9]+" { Num.val = Num.text.parse()?; };
    Comma<X>(syn list: Vec<X>) -> (X ++ "," ","?)? => { X.value.unwrap_or_default() };
    Spanned<X>(syn node: (X, Range<usize>)) -> X => { (X.value, X.span) };
    pub Call(syn args: Vec<(i64, Range<usize>)>, syn names: Vec<&'input str>)
        -> Id "(" args:Comma<Spanned<E>> ")" "[" Comma<Id> "]" => { (args.list, Comma.list) };
    E(auto syn val: i64) -> Num | "-" E1 => { -E1.val };
} {
    assert_eq!(G::parse("f(1, -2,) [a, b]").unwrap(), (vec![(1, 2..3), (-2, 5..7)], vec!["a", "b"]));
    assert_eq!(G::parse("f() []").unwrap(), (vec![], vec![]));
});

under!([lr ll tree graph] a_value_is_one_attribute_or_several_or_text_or_nothing {
    grammar G;
    skip " ";
    token Id = r"[a-z]+";
    Many<X>(syn all: Vec<X>) -> "[" X* "]" => { let mut all: Vec<X> = Vec::<X>::new(); all.extend(X.value); all };
    Both<A, B>(syn pair: (A, Option<B>)) -> A second:B? => { (A.value, second.value) };
    Inside<X>(auto syn value: X) -> "(" X ")";
    Zero<X>(syn zero: X) -> X => { X::default() };
    pub All(syn out: String) -> a:Many<Two> b:Many<Nothing> c:Both<"!", Id> Inside<Two> Zero<Two> => {
        format!("{:?} {:?} {:?} {:?} {:?}", a.all, b.all, c.pair, Inside.value, Zero.zero)
    };
    Two(syn length: usize, syn owned: String) -> Id => { (Id.text.len(), Id.text.into()) };
    Nothing -> ".";
} {
    let expected = r#"[(2, "ab"), (1, "c")] [(), ()] ("!", Some("d")) (1, "e") (0, "")"#;
    assert_eq!(G::parse("[ab c] [. .] ! d (e) f").unwrap(), expected);
});

under!([lr ll tree graph] an_instance_passes_on_what_its_arguments_inherit {
    grammar G;
    skip " ";
    token Num(val: i64) = r"[0-9]+" { Num.val = Num.text.parse()?; };
    Ladder<Op, Next>(syn val: i64)
        -> Ladder1<Op, Next> Op Next => { (Op.value)(Ladder1.val, Next.value) }
        |  Next => { Next.value };
    Twice<X>(syn both: (X, X)) -> X1 ";" X2 => { (X1.value, X2.value) };
    pub All(auto inh scale: Counted, syn out: i64) -> Twice<Sum> where { Twice.offset = 100; All.out = Twice.both.0 - Twice.both.1; };
    Sum(auto inh scale: Counted, inh offset: i64, syn val: i64) -> Ladder<Add, Ladder<Mul, Atom>> => { Ladder.val + Sum.offset };
    Add(syn apply: fn(i64, i64) -> i64) -> "+" => { |a, b| a + b } | "-" => { |a, b| a - b };
    Mul(syn apply: fn(i64, i64) -> i64) -> "*" => { |a, b| a * b };
    Atom(auto inh scale: Counted, syn val: i64) -> Num => { Num.val * i64::try_from(Atom.scale.value)? };
} {
    assert_eq!(G::parse("5 - 1 - 2 * 3; 1", Counted::new(2)).unwrap(), 10 - 2 - 24 - 2);
    assert_eq!(Counted::alive(), 0);
});

#[test]
fn instances_have_the_names_that_were_written() {
    sdt! {
        grammar G;
        inspect;
        Pair<A, B> -> A B;
        List<X>(syn count: usize) -> X+ => { X.span.len() };
        pub S(auto syn count: usize) -> List<Pair<"a", E>>;
        E -> "e";
    }
    assert_eq!(G::parse("aeae").unwrap(), 2);
    assert!(G::explain().contains(r#"S -> List<Pair<"a", E>>"#), "{}", G::explain());
    assert!(G::S.trace("ae").to_string().contains(r#"reduce Pair<"a", E> -> "a" E"#));
}

#[test]
fn alternatives_share_a_repetition_whether_or_not_they_read_its_values() {
    sdt! {
        grammar G;
        Count<X>(syn n: usize) -> X+ "a" => { X.value.len() } | X+ "b" => { 0 };
        P -> "p";
        pub S(auto syn n: usize) -> Count<P>;
    }
    assert_eq!(["ppa", "ppb"].map(|text| G::parse(text).unwrap()), [2, 0]);
}

#[test]
fn auto_copies_the_parameter_that_is_its_type() {
    sdt! {
        grammar G;
        token Num(val: u8) = r"[0-9]" { Num.val = Num.text.parse()?; };
        token Id = r"[a-z]";
        Between<L, X, R>(auto syn val: X) -> L X R;
        Either<X, Y>(auto syn value: X) -> X | Y;
        pub S(syn letter: u8, syn name: &'input str) -> a:Between<Num, Either<Letter, Num>, Num> b:Between<"(", Id, ")"> => { (a.val, b.val) };
        Letter(syn code: u8) -> Id => { Id.text.as_bytes()[0] };
    }
    assert_eq!(G::parse("1a2(b)").unwrap(), (b'a', "b"));
}

#[test]
fn a_token_of_another_lexer_is_an_argument_too() {
    sdt! {
        grammar G;
        input char;
        token "a" = 'a';
        token Digit(digit: char) = digit @ '0'..='9';
        All<X>(syn all: Vec<X>) -> X+ => { X.value };
        pub S(syn letters: Vec<()>, syn digits: Vec<char>) -> All1<"a"> All2<Digit> => { (All1.all, All2.all) };
    }
    assert_eq!(G::parse("aa1".chars().map(|token| (token, 0..0))).unwrap(), (vec![(), ()], vec!['1']));
}
