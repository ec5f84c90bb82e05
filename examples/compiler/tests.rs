//! Compiles programs, runs them, and checks what they print.

#[path = "../../tests/support/hard.rs"]
#[allow(dead_code)]
mod hard;

use crate::{compile, interpreter};

fn run(text: &str) -> String {
    interpreter::run(&compile("test", text).unwrap_or_else(|report| panic!("{report}")))
}

#[test]
fn the_sieve_finds_the_primes() {
    assert_eq!(run(include_str!("sieve.txt")), "2 3 5 7 11 13 17 19 23 29");
}

#[test]
fn a_block_hides_names_and_gives_its_storage_back() {
    let text = "int x; x = 1; { float x; x = 2; { int y; y = 3; print x + y; } } { int z; z = 4; print x + z; }";
    assert_eq!(run(text), "5.0 5");
    let code: String = compile("test", text).unwrap().iter().map(ToString::to_string).collect();
    assert!(["x@0 = 1", "x@4 = t1", "y@12 = 3", "z@4 = 4"].iter().all(|line| code.contains(line)), "{code}");
}

#[test]
fn the_elements_of_arrays_do_not_overlap() {
    let text = "int i; int j; float a[3][4]; int after; after = 7; i = 0;
        while (i < 3) { j = 0; do { a[i][j] = 10 * i + j; j = j + 1; } while (j < 4); i = i + 1; }
        print a[0][3]; print a[1][0]; print -a[2][3] / 2; print after;";
    assert_eq!(run(text), "3.0 10.0 -11.5 7");
}

#[test]
fn else_and_break_belong_to_the_nearest() {
    assert_eq!(run("if (true) if (false) print 1; else print 2; if (false) if (true) print 3; else print 4;"), "2");
    let text = "int i; i = 0; while (i < 3) { do { print i; if (true) break; print 9; } while (true); i = i + 1; }";
    assert_eq!(run(text), "0 1 2");
}

#[test]
fn a_condition_stops_as_soon_as_it_is_decided() {
    assert_eq!(
        run("int z; z = 0; if (z == 0 || 1 / z > 0) print 1; if (z != 0 && 1 / z > 0) print 2; else print 3;"),
        "1 3"
    );
}

#[test]
fn conditions_mean_what_they_mean_in_rust() {
    for bits in 0..16 {
        let [a, b, c, d] = [0, 1, 2, 3].map(|bit| bits >> bit & 1 == 1);
        let cases = [
            ("A || B && C || D", a || b && c || d),
            ("!(A || B) && (C || !D)", !(a || b) && (c || !d)),
            ("!A && B || ((C)) && D", !a && b || c && d),
        ];
        for (shape, expected) in cases {
            let spell = |text: String, (name, truth): (&str, bool)| {
                text.replace(name, if truth { "(1) < 2" } else { "(1 + 1) < 2" })
            };
            let condition = [("A", a), ("B", b), ("C", c), ("D", d)].into_iter().fold(shape.to_owned(), spell);
            assert_eq!(
                run(&format!("if ({condition}) print 1; else print 0;")),
                u8::from(expected).to_string(),
                "{condition}"
            );
        }
    }
}

#[test]
fn every_mistake_is_reported_in_one_run() {
    let text =
        "int a[2]; int n; float n;\nif (a > 0 || m < 1) n = 1.5;\nn = = 2;\nprint n[0] + a[0.5] + 2.0 % 2;\nbreak;";
    let report = compile("f", text).unwrap_err();
    assert_eq!(places(&report), ["1:24", "2:5", "2:14", "2:25", "3:5", "4:7", "4:16", "4:23", "5:1"]);
    let snippet = "f:2:25: a `float` cannot be assigned to an `int`\n  |\n2 | if (a > 0 || m < 1) n = 1.5;\n  |                         ^^^\n";
    assert!(report.contains(snippet) && report.contains(r#"help: delete "=""#), "{report}");
    assert_eq!(report.matches("help: ").count(), 9);
}

fn places(report: &str) -> Vec<&str> {
    report.lines().filter_map(|line| line.strip_prefix("f:")?.split(": ").next()).collect()
}

#[test]
fn one_slip_gives_one_mistake() {
    for text in [
        "int x = 1; print x;",
        "int x, y; y = 1;",
        "itn x; x = 1;",
        "int x; x = ;",
        "y = 1; y = y;",
        "int a[]; a[0] = 1;",
    ] {
        assert_eq!(places(&compile("f", text).unwrap_err()).len(), 1, "{text}");
    }
}

#[test]
fn hard_input_gives_code_or_a_report() {
    for text in hard::hard_inputs(&[include_str!("sieve.txt")], 1_000) {
        if let Err(report) = compile("f", &text) {
            assert!(report.contains('^'));
        }
    }
}
