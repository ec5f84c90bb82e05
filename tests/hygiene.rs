//! The expansion takes no name from the user and draws no warning.
#![deny(
    warnings,
    missing_docs,
    unused_qualifications,
    unreachable_pub,
    unused_lifetimes,
    unused_results,
    clippy::pedantic
)]
#![forbid(unsafe_code, non_ascii_idents)]

mod shadowed {
    #![allow(dead_code)]

    struct Result;
    struct Vec;
    struct Option;
    struct Ok;
    struct Some;
    struct None;
    struct Err;
    struct Box;
    struct String;
    struct Default;
    struct Error;
    mod core {}
    mod std {}

    #[derive(Debug, PartialEq)]
    pub(crate) struct Expr(pub u32);

    macro_rules! grammars {
        ($($name:ident $evaluator:ident)*) => {$(
            sdt_runtime::sdt! {
                pub(crate) grammar $name(input: &mut u32, text: u32, result: &str);
                evaluate $evaluator;
                inspect;
                skip " ";
                token One(val: u32) = "1" if { One.text != result } { One.val = text; };
                pub Expr(inh errors: Expr, syn val: Expr)
                    -> state:One { *input += state.val; } stack:Rest* span:"."? where {
                           stack.last = Expr(Expr.errors.0 + state.val);
                           Expr.val = Expr(stack.val.iter().sum::<u32>() + u32::from(span.span.is_some()));
                       };
                Rest(inh last: Expr, syn val: u32) -> "+" => { Rest.last.0 };
            }
        )*};
    }
    grammars!(Lr lr Ll ll Tree tree Graph graph);
}

sdt_runtime::sdt! {
    /// Public, with documentation.
    #[derive(Debug)]
    pub grammar Public;
    token Word(text_length: usize) = r"[a-z]+" { Word.text_length = Word.text.len(); };
    /// An entry point.
    pub Words(inh unused: String, inh prefix: String, syn length: usize, syn shown: String)
        -> Word { let mut total: usize = Word.text_length; } "," Rest {
               total += Rest.length;
               Words.length = total;
               Words.shown = format!("{}{}", Words.prefix, Rest.span.start);
           } where { Rest.prefix = Words.prefix; };
    Rest(inh prefix: String, syn length: usize) -> Word => { Rest.prefix.len() + Word.text_length } | error => { 0 };
}

#[test]
fn the_users_names_are_their_own() {
    use shadowed::{Expr, Graph, Ll, Lr, Tree};
    let mut count = 0;
    assert_eq!(Lr::parse("1 + + .", &mut count, 2, "", Expr(3)).unwrap(), Expr(11));
    assert_eq!(Ll::parse("1 + +", &mut count, 2, "", Expr(3)).unwrap(), Expr(10));
    assert_eq!(Tree::Expr.parse("1 +", &mut count, 2, "", Expr(3)).unwrap(), Expr(5));
    assert_eq!(Graph::parse("1", &mut count, 2, "", Expr(3)).unwrap(), Expr(0));
    assert_eq!(count, 8);
    assert_eq!(Public::parse("ab,c", String::new(), "p".into()).unwrap(), (4, "p3".into()));
}

#[test]
fn a_fragment_with_both_angle_brackets_is_no_type() {
    macro_rules! grammar {
        ($test:expr, $shifts:expr) => {
            sdt_runtime::sdt! {
                grammar G;
                pub S(syn values: (bool, u32)) -> "s" => { ($test.then_some(()).is_none(), $shifts * 2) };
            }
        };
    }
    grammar!(1 < 2 && 3 > 4, 8 << 2 >> 3);
    assert_eq!(G::parse("s").unwrap(), (true, 8));
}

#[test]
fn a_fragment_with_operators_in_its_generic_arguments_is_no_expression() {
    struct Wrapper<T> {
        inner: T,
    }
    macro_rules! grammar {
        ($path:path, $ty:ty) => {
            sdt_runtime::sdt! {
                grammar G;
                pub S(syn length: usize) -> "s" => { { let wrapper: $ty = $path { inner: &"ab" }; wrapper.inner.len() } };
            }
        };
    }
    grammar!(Wrapper::<&&str>, Wrapper<&&str>);
    assert_eq!(G::parse("s").unwrap(), 2);
}

#[test]
fn fragments_of_a_macro_keep_their_grouping() {
    macro_rules! grammar {
        ($sum:expr, $test:expr, $ty:ty, $function:expr, $copy:expr) => {
            sdt_runtime::sdt! {
                grammar G;
                token Never = "a" if { !$test };
                pub S(inh depth: i32, syn value: i32)
                    -> "a" => { $sum * 2 + <$ty>::new().len() as i32 }
                    |  Never => { unreachable!() }
                    |  S1 "b" where { S1.depth = $copy; S.value = $function(S1.value); };
            }
        };
    }
    grammar!(1 + 1, "a".is_empty() || "".is_empty(), Vec<&str>, |value: i32| -value, S.depth);
    assert_eq!(G::parse("ab", 0).unwrap(), -4);
}

#[test]
#[allow(non_upper_case_globals)]
fn a_constant_can_have_the_name_of_anything_generated() {
    const input: usize = 1;
    const span: usize = 1;
    const result: usize = 1;
    const value: usize = 1;
    sdt_runtime::sdt! {
        grammar G;
        inspect;
        token A = "a" if { span == 1 };
        pub S(syn sum: [usize; input]) -> A => { [input + span + result + value] } | error => { [0] };
    }
    assert_eq!(G::parse("a").unwrap(), [4]);
}

#[test]
fn a_macros_variables_are_not_its_callers() {
    macro_rules! grammar {
        ($parameter:ident, $own:ident, $sum:expr) => {
            sdt_runtime::sdt! {
                grammar G($parameter: i64, scale: i64);
                pub S(syn values: (i64, i64, String))
                    -> "a" { let $own: i64 = 2; let n: i64 = 30; let m: i64 = 400; } "b"
                       => { ($sum, n + m + scale, format!("{n} {}", $own)) };
            }
        };
    }
    fn scale() -> i64 {
        60_000
    }
    grammar!(n, m, n + m + scale());
    assert_eq!(G::parse("ab", 1, 5000).unwrap(), (60_003, 5430, "30 2".into()));
}

#[test]
fn a_macro_can_write_lists_and_pass_any_fragment() {
    macro_rules! grammar {
        ($(#[$meta:meta])* $visibility:vis $name:ident, $item:item, $statement:stmt, $pattern:pat, $block:block, $ty:ty, $value:expr) => {
            sdt_runtime::sdt! {
                $(#[$meta])*
                $visibility grammar $name(count: $ty);
                token A = "a";
                pub S(syn out: usize) -> A ++ "," ";" "b" ** "," where {
                    $item
                    $statement;
                    let $pattern = (A.text.len(), 10);
                    if *count == 0 $block
                    *count += 1;
                    S.out = $value;
                };
            }
        };
    }
    grammar!(Private, const ONE: usize = 1;, let two = 2, (length, _), {}, &mut u8, length + two + ONE);
    grammar!(#[allow(unused)] #[doc = "Public."] pub(crate) Visible, struct Unit;, let x: u8 = 0, (a, b), { Err("zero")? }, &mut u8, a * b);
    assert_eq!(Private::parse("a,a;b,b", &mut 0).unwrap(), 5);
    assert_eq!((Visible::parse("a;", &mut 1).unwrap(), Visible::parse("a;", &mut 0).is_err()), (10, true));
}
