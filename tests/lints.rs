//! Attributes and lints act on a grammar as on any item. Most of this file is tested by compiling.
#![deny(warnings)]
#![forbid(non_snake_case, non_upper_case_globals, non_camel_case_types, private_bounds, private_interfaces)]

use sdt_runtime::sdt;

#[derive(Clone, Copy)]
struct Depth(u32);

impl Depth {
    fn deeper(&mut self) -> u32 {
        self.0 += 1;
        self.0
    }
}

macro_rules! under {
    ($($evaluator:ident)*) => {$(
        #[test]
        #[forbid(dead_code, unreachable_patterns, unused_braces, unused_imports, unused_macros, unused_parens)]
        fn $evaluator() {
            sdt! {
                #[forbid(unused_mut, unused_variables)]
                pub grammar Strict(mut calls: u32, scale: &u32);
                evaluate $evaluator;
                inspect;
                token Num(val: u32) = r"[0-9]" if { *scale > 0 } { Num.val = Num.text.parse()?; };
                pub Sum(inh depth: Depth, syn val: u32) -> "(" { let first = scale.pow(2); } Term1 Term2 ")" where {
                    Sum.val = first + Term1.val + Term2.val + Sum.depth.0;
                    Term1.depth = Sum.depth;
                    Term2.depth = Depth(Sum.depth.0.pow(2));
                };
                pub Term(inh depth: Depth, syn val: u32) -> Num => { calls += 1; Num.val * Term.depth.deeper() + calls };
            }
            assert_eq!(Strict::parse("(12)", 0, &10, Depth(2)).unwrap(), 100 + (3 + 1) + (10 + 2) + 2);
        }
    )*};
}
under!(lr ll tree graph);

#[test]
fn an_expectation_is_met_by_the_code_or_by_the_struct() {
    sdt! {
        #[expect(unused_variables, deprecated, reason = "the variable and the token are unused")]
        grammar Expecting;
        token Never = "never";
        pub S -> "s" { let idle = 1; };
    }
    sdt! {
        #[expect(unused)]
        grammar Grouped;
        token Never = "never";
        pub S -> "s" { let idle = 1; };
    }
    sdt! {
        #[expect(dead_code, unreachable_code)]
        grammar Uncalled;
        pub S -> "s" { return Err("early".into()); println!(); };
    }
    assert!(Expecting::parse("s").is_ok() && Grouped::parse("s").is_ok());
}

#[test]
fn cfg_attr_reaches_both() {
    sdt! {
        #[cfg_attr(test, derive(Debug), cfg_attr(all(), allow(unused_variables)))]
        grammar Conditional;
        pub S -> "s" { let idle = 1; };
    }
    sdt! {
        #[cfg_attr(test, cfg(any()))]
        grammar Conditional;
        pub S -> "s" { missing(); };
    }
    assert_eq!(format!("{Conditional:?}"), "Conditional");
    assert!(Conditional::parse("s").is_ok());
}

sdt! {
    #[deprecated = "use another"]
    grammar Old;
    pub S -> "s";
}

#[test]
#[expect(deprecated)]
fn only_the_users_of_a_deprecated_grammar_are_warned() {
    assert!(Old::parse("s").is_ok());
}

#[test]
fn a_brace_may_be_the_fill_of_a_format() {
    sdt! {
        grammar Filled;
        pub S(syn out: String) -> { let (p, w, q) = (7, 3, 8); } "s" => { format!("{p:}<w$}{{{q:{>w$}}}") };
    }
    assert_eq!(Filled::parse("s").unwrap(), "7}}{{{8}");
}

fn only_for_an_uncalled_grammar() {}

fn only_for_a_waiting_let() -> bool {
    true
}

sdt! {
    grammar Draft<'a, T: Clone + 'a>(_all: &'a [T]);
    pub S -> "s" { only_for_an_uncalled_grammar(); } | { let waiting = only_for_a_waiting_let(); } "w" { assert!(waiting); };
}
