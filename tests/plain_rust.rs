//! Any statement, pattern, type, item or attribute of Rust works inside a grammar.
#![deny(warnings)]

use sdt_runtime::sdt;
use std::cell::Cell;
use std::sync::atomic::{AtomicI64, Ordering};

mod support;
use support::under;

struct Point {
    x: i64,
    y: i64,
}

under!([lr ll tree graph] statements_end_where_rust_ends_them {
    grammar G(flag: bool, n: i64, maybe: Option<i64>);
    pub A(syn v: i64)
        -> "1" { if const { 1 } != 0 { A.v = 1; } else { A.v = 2; } }
        |  "2" { match if flag { 1 } else { 2 } { 1 => A.v = 2, _ => A.v = 0 } }
        |  "3" { let None = maybe.filter(|_| !flag) else { return Err("some".into()) }; } "," => { 3 }
        |  "4" => { match maybe { Some(n) => if flag { n } else { 0 } None => n } }
        |  "5" { let bytes: [u8; if true { 5 } else { 2 }] = [0; 5]; } "," => { bytes.len() as i64 }
        |  "6" where { 'outer: for _ in [()] { while { assert!(flag); flag } { if n > 0 { break 'outer } } } A.v = 6; }
        |  "7" => { if flag { assert!(n > 0) } (7, 0).0 }
        |  "8" { let Some(found): Option<i64> = maybe else { return Err("none".into()) }; } "," => { found * 2 }
        |  "9" { let [one, two]: [i64; 2] = [4, 5]; let (raw, union, default): (i64, i64, i64) = (0, 0, 0); } ","
           => { one + two + raw + union + default }
        |  "a" { #![allow(unused_variables)] let unused = 0; A.v = 10; }
        |  "b" { let y; Point { x: A.v, y } = Point { x: 11, y: 0 }; assert_eq!(y, 0); }
        |  "c" where { let (Ok(x) | Err(x)) = [0].binary_search(&12); let x = x as i64 * 12; A.v = x; };
} {
    let texts = ["1", "2", "3,", "4", "5,", "6", "7", "8,", "9,", "a", "b", "c"];
    assert_eq!(texts.map(|text| G::parse(text, true, 1, Some(4)).unwrap()), [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
    assert_eq!(G::parse("4", true, 1, None).unwrap(), 1);
});

macro_rules! when {
    ($flag:ident { $value:ident }) => {
        $flag * $value
    };
}

macro_rules! shown {
    ($text:literal; $other:literal) => {
        format!($text)
    };
}

fn negated(n: i64) -> i64 {
    -n
}

fn base() -> i64 {
    100
}

under!([lr ll tree graph] names_follow_rusts_scopes {
    grammar G(n: i64);
    pub A(syn a: i64, syn b: i64)
        -> "attribute" { #[allow(unused)] let n: i64 = 20; } C { A.a = n; A.b = 0; }
        |  "parameter" where { A.a = n + A.b; let n = 20; A.b = n; }
        |  "shorthand" where { let x = 1; A.a = Point { x, y: A.b }.x; let x = 2; A.b = x; }
        |  "function" where { A.a = base() + A.b; let base = 20; A.b = base; }
        |  "twice" B where { let m: i64 = 1; A.a = m; let m: i64 = 2; B.i = m; A.b = m + B.out; }
        |  "hoisted" { A.a = n; } B where { let n = 5; B.i = n; A.b = B.out; }
        |  "item" B where { fn width() -> i64 { 3 } let width: i64 = width(); B.i = width; A.a = width; A.b = B.out; }
        |  "macro" where { let eight = 8; A.a = when!(n { eight }); A.b = shown!("{n}"; 0).len() as i64; }
        |  "value" where { let all = [1].map(negated); let negated = all[0] - 1; A.a = negated; A.b = 0; A.b += 1; }
        |  "again" { A.a = 1; A.b = 0; if n > 1 { A.b = A.a; } A.a = 2; }
        |  "forward" where { A.a = later; let later = 7; A.b = 0; };
    B(inh i: i64, syn out: i64) -> "." => { B.i };
    C -> ".";
} {
    let texts = ["attribute.", "parameter", "shorthand", "function", "twice.", "hoisted.", "item.", "macro", "value", "again", "forward"];
    assert_eq!(texts.map(|text| G::parse(text, 1).unwrap()), [(20, 0), (21, 20), (1, 2), (120, 20), (1, 4), (1, 5), (3, 3), (8, 1), (-2, 1), (2, 0), (7, 0)]);
});

under!([lr ll tree graph] an_inner_binding_is_not_the_outer_let {
    grammar G;
    pub A(syn v: String) -> "a" { let n = 1; assert_eq!(n, 1); } "," => {
        fn twice(n: i64) -> i64 { 2 * n }
        let doubled = [3].map(|n: i64| twice(n));
        assert!(matches!(doubled, [n] if n == 6));
        if let [n] = doubled && n < 0 { unreachable!("{n}") }
        format!("{n}", n = doubled[0])
    };
} {
    assert_eq!(G::parse("a,").unwrap(), "6");
});

#[derive(Clone, Copy)]
struct Node {
    val: i64,
}

under!([lr ll tree graph] an_inner_binding_hides_a_label {
    grammar G;
    token Word = r"[a-z]";
    pub A(syn v: i64)
        -> "1" item:Item+ => { item.node.iter().map(|item| item.val).sum() }
        |  "2" item:Item+ => { let mut sum = 0; for item in &item.node { sum += item.val } sum }
        |  "3" word:Word { let word = word.text; A.v = (word.len() + word.span.start) as i64; };
    Item(syn node: Node, syn val: i64) -> "." where { Item.node = Node { val: 2 }; Item.val = 100; };
} {
    assert_eq!(["1..", "2...", "3a"].map(|text| G::parse(text).unwrap()), [4, 6, 2]);
});

under!([lr ll tree graph] a_let_can_be_configured_away {
    grammar G(n: i64);
    pub A(syn v: i64)
        -> "pair" { #[cfg(test)] let m: u8 = 1; #[cfg(not(test))] let m: i64 = 2; } "," => { m.into() }
        |  "parameter" { #[cfg(not(test))] let n: i64 = 0; } "," => { n }
        |  "gone" { #[cfg(not(test))] let m: Missing = 0; } "," => { #[cfg(not(test))] drop(m); 3 }
        |  "rules" B where { #[cfg(test)] let m = 4; #[cfg(not(test))] let m = 0; B.i = m; A.v = B.out; };
    B(inh i: i64, syn out: i64) -> "," => { B.i };
} {
    assert_eq!(["pair,", "parameter,", "gone,", "rules,"].map(|text| G::parse(text, 2).unwrap()), [1, 2, 3, 4]);
});

const LIMIT: i64 = 1;

#[allow(dead_code)]
enum Value {
    String,
    Number(i64),
}

under!([lr ll tree graph] every_item_of_where_is_one_item_for_all_its_rules {
    grammar G;
    pub A(syn v: i64)
        -> "fn" B where { B.i = three(); const fn three() -> i64 { 3 } A.v = B.out * three(); }
        |  "struct" B where {
               #[derive(Clone, Copy)]
               struct Pair(i64, i64);
               trait Sum { fn sum(self) -> i64; }
               impl Sum for Pair { fn sum(self) -> i64 { self.0 + self.1 } }
               let pair: Pair = Pair(1, 2);
               B.i = pair.0;
               A.v = B.out + pair.sum();
           }
        |  "static" B where {
               static COUNT: AtomicI64 = AtomicI64::new(0);
               B.i = COUNT.fetch_add(5, Ordering::Relaxed);
               A.v = COUNT.load(Ordering::Relaxed) - B.out;
           }
        |  "local" B where {
               thread_local!(static SEEN: Cell<i64> = const { Cell::new(0) });
               B.i = SEEN.replace(6);
               A.v = SEEN.get() + B.out;
           }
        |  "mod" B where { pub enum Sign { Plus = 7 } mod inner { pub const ONE: i64 = 1; } B.i = inner::ONE; A.v = Sign::Plus as i64 * B.out; }
        |  "alias" B where { use std::collections::BTreeSet as Set; let set: Set<i64> = Set::from([8]); B.i = set.len() as i64; A.v = set.last().unwrap() * B.out; }
        |  "macro" B where {
               let step: i64 = 2;
               let mut total: i64 = 0;
               macro_rules! add { ($($times:expr),*) => { $(total += $times * step;)* } }
               let step = 1000;
               add!(1, 2);
               B.i = total + step;
               add!(B.out);
               A.v = total;
           }
        |  "action" { struct Own(i64); let own: Own = Own(9); } "." => { own.0 }
        |  "outer" { A.v = LIMIT; } B where { const LIMIT: i64 = 0; B.i = LIMIT; };
    pub Named(syn name: String) -> "glob" where { use Value::*; Named.name = match Number(1) { String => 0, Number(n) => n }.to_string(); };
    B(inh i: i64, syn out: i64) -> "." => { B.i };
} {
    let texts = ["fn.", "struct.", "static.", "local.", "mod.", "alias.", "macro.", "action.", "outer."];
    assert_eq!(texts.map(|text| G::parse(text).unwrap()), [9, 4, 5, 6, 7, 8, 2018, 9, 1]);
    assert_eq!(G::Named.parse("glob").unwrap(), "1");
});

#[test]
fn a_local_type_can_use_the_grammars_generics() {
    sdt! {
        grammar G<T: Default>;
        token Word = r"[a-z]+";
        pub A(syn out: (&'input str, T)) -> Word { struct Held<'a, U>(&'a str, U); let held: Held<'_, T> = Held(Word.text, T::default()); } "."
            => { (held.0, held.1) };
    }
    assert_eq!(G::parse::<u8>("ab.").unwrap(), ("ab", 0));
}

#[test]
fn extend_takes_any_expression() {
    sdt! {
        grammar G(count: &mut usize);
        token Line = "#" extend |_, rest| { rest.find('\n') };
        token Typed = "%" extend |_: &str, rest: &str| -> Option<usize> { rest.find('\n') } if { *count < 9 } { *count += 1; };
        token Choice = "?" extend |_, rest| if rest.is_empty() { None } else { Some(1) } { *count += 10; };
        pub S(syn texts: [&'input str; 3]) -> Line "\n" Typed "\n" Choice => { [Line.text, Typed.text, Choice.text] };
    }
    let mut count = 0;
    assert_eq!((G::parse("#a\n%bc\n?d", &mut count).unwrap(), count), (["#a", "%bc", "?d"], 11));
}

#[test]
fn braces_after_a_pattern_are_its_fields_or_an_action() {
    mod stats {
        thread_local!(pub static COUNT: std::cell::Cell<u8> = const { std::cell::Cell::new(0) });
        pub fn bump() {
            COUNT.set(COUNT.get() + 1);
        }
    }
    enum Tok {
        Plus,
        Num { value: u8 },
        Pair { low: u8, high: u8 },
    }
    sdt! {
        grammar G;
        input Tok;
        token P = Tok::Plus { stats::bump() };
        token N(value: u8) = Tok::Num { value: value @ 0..=9 };
        token Q(sum: u8) = Tok::Pair { low, high } { Q.sum = low + high };
        pub S(syn sum: u8) -> N P Q => { N.value + Q.sum };
    }
    let tokens = [Tok::Num { value: 1 }, Tok::Plus, Tok::Pair { low: 2, high: 3 }];
    assert_eq!((G::parse(tokens.map(|token| (token, 0..0))).unwrap(), stats::COUNT.get()), (6, 1));
}
