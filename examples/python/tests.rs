//! The expected lines are those that CPython 3.11 gives.

use crate::list;

fn lines(source: &str) -> Vec<String> {
    let mut lines: Vec<String> = list("file.py", source.as_bytes(), false).unwrap().lines().map(String::from).collect();
    lines.sort();
    lines
}

fn refusal(source: &[u8]) -> String {
    list("file.py", source, false).unwrap_err()
}

#[test]
fn columns_count_bytes_and_leave_out_parentheses() {
    let expected = ["Assign 1:0-1:12", "BinOp 1:6-1:11", "Constant 1:6-1:7", "Name 1:0-1:2", "Name 1:10-1:11"];
    assert_eq!(lines("é = (1 + x)\n"), expected);
}

#[test]
fn match_is_a_keyword_only_at_the_head_of_a_block() {
    assert_eq!(lines("match(x)"), ["Call 1:0-1:8", "Expr 1:0-1:8", "Name 1:0-1:5", "Name 1:6-1:7"]);
    let expected = ["Match 1:0-2:13", "MatchAs 2:6-2:7", "Name 1:6-1:7", "Pass 2:9-2:13"];
    assert_eq!(lines("match(x):\n case _: pass\n"), expected);
}

#[test]
fn nothing_below_an_f_string_is_listed() {
    assert_eq!(lines("f'{x!r:>{width}}' 'b'"), ["Expr 1:0-1:21", "JoinedStr 1:0-1:21"]);
}

#[test]
fn a_mistake_gets_a_snippet() {
    let report = refusal(b"f(x) = 1\n");
    assert!(report.contains("cannot assign to this expression") && report.contains("file.py:1:1"), "{report}");
}

#[test]
fn another_encoding_is_refused_by_name() {
    assert!(refusal(b"# coding: latin-1\nx = '\xe9'\n").contains("latin-1"));
}

#[test]
fn a_tree_too_deep_to_drop_is_refused() {
    assert!(refusal(format!("x = 1{}", " + 1".repeat(100_000)).as_bytes()).contains("nested too deeply"));
}

#[test]
fn names_are_those_of_unicode_14() {
    assert!(
        ['\u{200c}', '\u{200d}', '\u{30fb}', '\u{ff65}'].iter().all(|odd| list(
            "",
            format!("a{odd}b").as_bytes(),
            false
        )
        .is_err())
    );
    assert_eq!(lines("a\u{b7}b").len(), 2);
}

#[test]
fn a_backslash_needs_a_line_after_it() {
    assert!(["x\n\\\n", "\\\n", "x\r\n\\\r\n"].iter().all(|source| list("", source.as_bytes(), false).is_err()));
    assert_eq!(lines("x\n\\\n\n"), lines("x"));
}

#[test]
fn ascii_may_declare_any_encoding_that_agrees_with_it() {
    assert!(
        ["cp437", "Shift_JIS", "mac-roman", "latin-1-unix"]
            .iter()
            .all(|name| lines(&format!("# coding: {name}\nx")).len() == 2)
    );
    assert!(refusal(b"# coding: cp037\nx").contains("cp037"));
}

#[test]
fn an_f_string_ends_where_any_string_would() {
    assert!(refusal(b"f'{x['a']}'").contains("ends inside"));
    assert!(refusal(b"f'a\nb'").contains("unterminated"));
}

#[test]
fn every_mistake_is_shown_once_with_its_cause() {
    let report = refusal(b"x = 0777\ny := 1\nf(x) = 1\nz = (1\ndef f(a=1, b): pass\n");
    let headings = Vec::from_iter(report.lines().filter_map(|line| line.strip_prefix("file.py:")));
    let causes = [
        "1:5: a decimal integer cannot start with a zero",
        "2:3: `:=` cannot",
        "3:1: cannot assign",
        "5:1: ",
        "5:12: a parameter",
    ];
    assert!(
        headings.len() == 5 && headings.iter().zip(causes).all(|(heading, cause)| heading.starts_with(cause)),
        "{report}"
    );
}

#[test]
fn a_line_that_is_cut_short_leaves_a_value() {
    let source = "def f(a):\n    x = g(a, f'{a!r:>{a}} {{', b'1')\n    return f\"{x}\"\n\nclass C:\n    y = f'{f}'\n";
    let line = source.find("x =").unwrap()..source.find("\n    return").unwrap();
    for end in line.clone() {
        let broken = [&source[..end], &source[line.end..]].concat();
        assert!(crate::grammar::repair(&broken).0.is_some(), "{broken}");
    }
    let (module, errors) = crate::grammar::repair("x =\ndef f():\n    return f'{x}'\nclass C: pass\n");
    assert_eq!((module.unwrap().len(), errors.len()), (3, 1));
    assert_eq!(errors[0].fix().unwrap().to_string(), "insert an expression");
}
