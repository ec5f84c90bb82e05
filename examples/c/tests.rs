//! Most cases use `T * x;`, which is right only if `T` is a type, and `T++;`, which is right only if it is not.

use super::grammar::parse;

/// `@` stands where the error is, if there is one. Each line follows `typedef int T, U;`.
const CASES: &str = include_str!("cases.txt");

#[test]
fn scopes_are_exact() {
    for case in CASES.lines().filter(|line| !line.is_empty() && !line.starts_with("//")) {
        let marked = format!("typedef int T, U; {case}");
        let outcome = parse(&marked.replace('@', "")).map(drop);
        assert_eq!(outcome.as_ref().err().map(|error| error.span().start), marked.find('@'), "{case}: {outcome:?}");
    }
}

fn listed(source: &str) -> String {
    Vec::from_iter(parse(source).unwrap().iter().map(|binding| format!("{} {}", binding.kind, binding.name))).join(", ")
}

#[test]
fn lists_the_file_scope() {
    let source =
        "typedef int F(void), *P; F f, *p; int (*g(int a))(int b) { int c; } int (*h)(enum { X }); int f(void);";
    assert_eq!(listed(source), "typedef F, typedef P, function f, variable p, function g, variable h");
    let source = "struct s { union u { int m; } n; enum e { A } k; } s; struct t *q; int f(); __typeof__(f) g;";
    assert_eq!(
        listed(source),
        "struct s, union u, enum e, enumerator A, variable s, variable q, function f, function g"
    );
}

#[test]
fn takes_line_markers_and_says_where_an_error_is_from() {
    let source = "# 1 \"a.c\"\r\nint\r\n# 7 \"b.h\" 1 3\r\n#pragma once\r\nx;\r\n";
    assert_eq!(listed(source), "variable x");
    assert_eq!(super::origin(source).unwrap(), "b.h:9");
    assert!(parse("int # 1 \"a.c\"\nx;").is_err());
    assert!(
        parse("#include <stdio.h>").unwrap_err().message().starts_with("unexpected directive for the preprocessor")
    );
}
