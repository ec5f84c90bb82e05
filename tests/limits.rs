//! Very long and very deep input. Nothing is timed: a quadratic parser would simply not finish.

use sdt_runtime::{ErrorKind, sdt};

mod support;
use support::under;

fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(256 * 1024).spawn(test).unwrap().join().unwrap();
}

under!([lr ll tree graph] nothing_recurses_on_the_machine_stack {
    grammar G;
    skip r"#[^\n]*\n";
    token Text = r#""[^"]*""#;
    pub E(inh depth: usize, auto syn size: usize) -> "(" E1 ")" where { E1.depth = E.depth + 1; } | Text => { E.depth + Text.text.len() };
} {
    on_a_small_stack(|| {
        let long = format!("{}\"{}\"", "# comment\n".repeat(1_000_000), "x".repeat(10_000_000));
        assert_eq!(G::parse(&long, 0).unwrap(), 10_000_002);
        let deep = format!("{}\"\"{}", "(".repeat(1_000_000), ")".repeat(1_000_000));
        assert_eq!(G::parse(&deep, 0).unwrap(), 1_000_002);
        assert_eq!(G::parse(&deep[..deep.len() - 1], 0).unwrap_err().kind(), ErrorKind::UnexpectedEnd);
        assert_eq!(G::E.max_depth(1000).parse(&deep, 0).unwrap_err().kind(), ErrorKind::TooDeep);
    });
});

#[test]
fn unclosed_comments_are_lexed_in_linear_time() {
    sdt! {
        grammar G;
        skip " ";
        skip r"/\*([^*]|\*+[^*/])*\*+/";
        pub S(syn count: usize) -> S1 "/" "*" => { S1.count + 1 } | empty => { 0 };
    }
    assert_eq!(G::parse(&"/* ".repeat(100_000)).unwrap(), 100_000);
}

#[test]
fn long_rejected_matches_are_lexed_in_linear_time() {
    sdt! {
        grammar G;
        token Text = r"[^']+";
        token Never = r"a+" if { false };
        contextual Text;
        pub S(syn count: usize) -> S1 "a" => { S1.count + 1 } | "'" Text Never => { 0 } | empty => { 0 };
    }
    assert_eq!(G::parse(&"a".repeat(100_000)).unwrap(), 100_000);
}

under!([lr ll] contextual_tokens_in_a_right_recursive_list_take_linear_time {
    grammar G;
    skip " ";
    token Id = r"[a-z]+";
    contextual "end";
    pub S(auto syn count: usize) -> "(" L ")" | "[" L "end";
    L(syn count: usize) -> Id L1 => { L1.count + 1 } | empty => { 0 };
} {
    assert_eq!(G::parse(&format!("({})", "end ".repeat(100_000))).unwrap(), 100_000);
    assert_eq!(G::parse("[a b end").unwrap(), 2);
});

#[test]
fn many_errors_take_linear_time() {
    sdt! {
        grammar G;
        pub L -> St L | empty;
        St -> "a" ";" | error ";";
    }
    let (value, errors) = G::L.recover(&"?;".repeat(50_000));
    assert_eq!((value, errors.len(), errors[49_999].column()), (Some(()), 50_000, 99_999));
}

#[test]
fn precedence_that_reduces_forever_hits_the_depth_limit() {
    sdt! {
        grammar G;
        left "y";
        left TIGHT;
        #[allow(unused)]
        pub A -> B A "x" | "y";
        B -> empty prec TIGHT;
    }
    assert_eq!(G::A.max_depth(1000).parse("yx").unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn a_marker_that_is_too_deep_is_reported_before_the_next_token_is_read() {
    sdt! {
        grammar G(depth: &mut usize);
        pub A -> "(" { *depth += 1; } A ")" | "x";
    }
    let error = G::A.max_depth(3).parse("((x))", &mut 0).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::TooDeep, 1..2));
}
