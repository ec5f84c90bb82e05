//! Under `recover` and `repair`, the work on damaged input grows no faster than the input.

extern crate std;

use crate::sdt;
use alloc::{string::String, vec::Vec};
use core::cell::Cell;
use fastrand::Rng;

std::thread_local!(static WORK: Cell<usize> = const { Cell::new(0) });

pub(crate) fn count(bytes: usize) {
    WORK.set(WORK.get() + bytes);
}

fn to_closing_bracket(_: &str, rest: &str) -> Option<usize> {
    let end = rest.find(']');
    count(end.unwrap_or(rest.len()));
    Some(end? + 1)
}

sdt! {
    grammar Damaged;
    #[allow(deprecated)]
    skip r"[ \n]+";
    skip r"(?s)/\*.*?\*/";
    token Id = r"[a-z]+";
    token Upper = r"[A-Z]+" if { Upper.text.len() != 2 };
    token Long = "[" extend to_closing_bracket;
    contextual "\n" "if";

    pub Nested -> Negation Word;
    Negation -> "-" Negation { Err("no")?; } | "1" | error;
    Word -> Id | Upper | Long | "/";

    pub List -> List "x" { Err("no")?; } | "s" | error ";";

    pub Lines -> Line*;
    Line -> "if" Sum "\n" | "(" Line ")" { Err("no")?; } | error "\n";
    Sum -> Word | Sum "+" Word { Err("no")?; } | "(" Sum ")" | "(" error ")";
}

sdt! {
    grammar Layered(closer: char);
    lines Newline Indent Dedent;
    brackets "(" ")" Open "}";
    skip r"\s+";
    skip r"(?s)/\*.*?\*/";
    token Id = r"[a-z]+";
    token Long = "[" extend |_, rest| {
        let end = rest.find(closer);
        count(end.unwrap_or(rest.len()));
        Some(end? + 1)
    };
    mode Quoted { token Text = r"[^'{?]+"; token Open = "{"; token Close = "'"; }

    pub Blocks -> Statement*;
    Statement -> Value ";"? Newline | "if" Newline Indent Statement+ Dedent | error Newline;
    Value -> Id | Long | "-" Value { Err("no")?; } | "(" Value ")" | "(" error ")" | "'" Part* Close | "'" error Close;
    Part -> Text | Open Value "}" | Open error "}";

    pub Nested -> Negation Word;
    Word -> Id | Long | "/";
    Negation -> "-" Negation { Err("no")?; } | "+" Inside | "1" | error;
    Inside -> Open Negation { Err("no")?; } | error;
}

type Recover = fn(&str) -> usize;

const NESTED: Recover = |text| Damaged::Nested.recover(text).1.len();
const LIST: Recover = |text| Damaged::List.recover(text).1.len();
const LINES: Recover = |text| Damaged::Lines.recover(text).1.len();
const BLOCKS: Recover = |text| Layered::Blocks.recover(text, ']').1.len();
const IN_MODES: Recover = |text| Layered::Nested.recover(text, ']').1.len();

/// A multiple of every small number, so that where tokens straddle the repeated parts, both inputs end alike.
const TIMES: usize = 420;

/// Each part with whether it is repeated.
type Shape<'a> = [(&'a str, bool)];

/// Repeats the parts so many `times`, and 8 times as often. Gives how many errors the longer input has.
fn check_linear(recover: Recover, shape: &Shape<'_>, times: usize) -> Result<usize, String> {
    let measure = |times: usize| {
        let text: String =
            shape.iter().map(|&(part, is_repeated)| part.repeat(if is_repeated { times } else { 1 })).collect();
        WORK.set(0);
        let errors = recover(&text);
        (WORK.get(), errors, text.len())
    };
    let ((short, ..), (long, errors, length)) = (measure(times), measure(8 * times));
    // Quadratic work would grow 64 times. The longer input may happen to take a few more passes.
    match long <= 12 * short + 4 * length {
        true => Ok(errors),
        false => Err(std::format!("{shape:?} takes {short}, and {long} at 8 times the length")),
    }
}

fn assert_linear(recover: Recover, shape: &Shape<'_>) -> usize {
    check_linear(recover, shape, TIMES).unwrap()
}

fn random_shape<R>(words: &[&str], seed: u64, check: impl FnOnce(&Shape<'_>) -> R) -> R {
    let rng = &mut Rng::with_seed(seed);
    let part = |_| (0..rng.usize(1..4)).map(|_| words[rng.usize(..words.len())]).collect();
    let parts: Vec<String> = (0..4).map(part).collect();
    check(&Vec::from_iter(parts.iter().map(|part| (part.as_str(), rng.u8(..3) > 0))))
}

fn assert_linear_at_random(recover: Recover, words: &[&str], seed: u64) -> usize {
    random_shape(words, seed, |shape| assert_linear(recover, shape))
}

#[test]
fn a_long_token_is_not_read_again_for_each_recovery() {
    for (opening, filler, closing) in
        [("", "a", ""), ("", "A", ""), ("[", "a", "]"), ("", " ", "a"), ("/*", "a", ""), ("", "/**/\n", "a")]
    {
        let shape = [("-", true), ("1", false), (opening, false), (filler, true), (closing, false)];
        assert!(assert_linear(NESTED, &shape) >= 8 * TIMES, "{shape:?}");
    }
}

#[test]
fn errors_far_apart_do_not_count_lines_again() {
    assert!(assert_linear(LIST, &[("s", false), (" x ; ? ;\n", true)]) >= 8 * TIMES);
    assert!(assert_linear(LIST, &[("s", false), (" x ; é ;", true)]) >= 8 * TIMES);
}

#[test]
fn random_damage_takes_linear_work() {
    let words =
        ["-", "1", "a", "A", "x", "s", ";", "?", "é", " ", "\n", "/*", "*/", "/", "[", "]", "if ", "(", ")", "+"];
    let parsers = [NESTED, LIST, LINES];
    let errors: usize = (0..150).map(|seed| assert_linear_at_random(parsers[seed as usize % 3], &words, seed)).sum();
    assert!(errors > 20_000, "only {errors} errors");
}

#[test]
fn modes_and_lines_do_not_read_a_long_token_again_for_each_recovery() {
    for (opening, filler, closing) in [("", "a", ""), ("[", "a", "]"), ("", " ", "a"), ("", "\n", "a"), ("/*", "a", "")]
    {
        for nesting in ["-", "+{"] {
            let shape = [(nesting, true), ("1", false), (opening, false), (filler, true), (closing, false)];
            assert!(assert_linear(IN_MODES, &shape) >= 8 * TIMES, "{shape:?}");
        }
    }
}

#[test]
fn random_damage_to_modes_and_lines_takes_linear_work() {
    let words = ["-", "a", ";", "?", " ", "\n", "\n ", "\n\t", "/*", "*/", "[", "]", "if\n", "(", ")", "'", "{", "}"];
    let errors: usize = (0..300).map(|seed| assert_linear_at_random(BLOCKS, &words, seed)).sum();
    assert!(errors > 20_000, "only {errors} errors");
}

#[test]
fn repair_takes_linear_work() {
    sdt! {
        grammar Plain;
        skip " ";
        token Id = r"[a-z]+";
        token Long = "[" extend to_closing_bracket;
        mode Quoted { token Text = r"[^']+"; token Close = "'"; }
        pub Items -> Item Items | empty;
        Item -> Value ";" | "{" Items "}";
        Value -> Id | Long | "(" Value ")" | "'" Text? Close;
    }
    let words = ["a", " ", ";", "?", "\n", "\n ", "/*", "[", "]", "if\n", "(", ")", "'", "{", "}", "-"];
    let parsers: [Recover; 3] = [
        |text| Plain::Items.repair(text).1.len(),
        |text| Damaged::Lines.repair(text).1.len(),
        |text| Layered::Blocks.repair(text, ']').1.len(),
    ];
    let errors_of = |seed: u64| {
        let repair = parsers[seed as usize % 3];
        // Work may grow faster until it has used up the budget for each byte, but not from there on.
        random_shape(&words, seed, |shape| {
            check_linear(repair, shape, TIMES).or_else(|_| check_linear(repair, shape, 8 * TIMES)).unwrap()
        })
    };
    let errors: usize = (0..36).map(errors_of).sum();
    assert!(errors > 20_000, "only {errors} errors");
}

#[test]
fn a_guard_that_is_asked_again_has_no_text_scanned_again() {
    sdt! {
        grammar Guarded(is_odd: &mut bool);
        skip r"#[a-z]*" if { *is_odd };
        skip r"[#a-z]+";
        skip " ";
        token Long = r"[A-Z]+";
        pub All -> Nest Long | Groups;
        Nest -> "-" Nest { *is_odd ^= true; } | "-";
        Groups -> ("(" error Mark | error ";")+;
        token Mark = "!" if { *is_odd };
    }
    let parse: Recover = |text| usize::from(Guarded::All.parse(text, &mut false).is_err());
    for repeated in ["a", " ", "A"] {
        let shape = ["-", "#", "a", " ", "A"].map(|part| (part, part == "-" || part == repeated));
        assert_eq!(assert_linear(parse, &shape), 0, "{shape:?}");
    }
    let recover: Recover = |text| Guarded::All.recover(text, &mut false).1.len();
    assert!(assert_linear(recover, &[("( ! ;", true)]) >= 8 * TIMES);
}

#[test]
fn conditions_and_counts_take_linear_work() {
    sdt! {
        grammar Steered(is_on: bool);
        skip r"[ \n]+";
        token Id = r"[a-z]+";
        token Digit(n: usize) = r"[0-9]" { Digit.n = Digit.text.parse()?; };
        contextual "await";
        pub Chain -> "-" Chain if { is_on } | "-" | "await" if { !is_on } | Id | "(" error ")";
        pub Items -> Item*;
        Item -> Value End | error if { lookahead.gap.contains('\n') };
        End -> ";" | if { lookahead.gap.contains('\n') };
        Value -> if { !is_on } "await" "!" | Id | "#" Digit Value[Digit.n] | "(" Value ")" | "?" Id if { Id.text != "no" };
    }
    let chains: [Recover; 4] = [
        |text| usize::from(Steered::Chain.parse(text, true).is_err()),
        |text| usize::from(Steered::Chain.parse_prefix(text, true).is_err()),
        |text| Steered::Chain.recover(text, true).1.len(),
        |text| Steered::Chain.repair(text, true).1.len(),
    ];
    for parse in chains {
        assert_eq!(assert_linear(parse, &[("- ", true)]), 0);
    }
    let items: [Recover; 3] = [
        |text| usize::from(Steered::Items.parse(text, true).is_err()),
        |text| Steered::Items.recover(text, true).1.len(),
        |text| Steered::Items.repair(text, true).1.len(),
    ];
    for parse in items {
        assert_eq!(assert_linear(parse, &[("#2 await ", true), ("a\n", false), ("#3 a b c;", true)]), 0);
    }
    let words = ["a ", "await ", "#", "2", "9", "#1 ", ";", "\n", "(", ")", "?", "no ", "!", "é"];
    let errors_of = |seed: u64| {
        let parse = items[1 + seed as usize % 2];
        random_shape(&words, seed, |shape| {
            check_linear(parse, shape, TIMES).or_else(|_| check_linear(parse, shape, 8 * TIMES)).unwrap()
        })
    };
    let errors: usize = (0..40).map(errors_of).sum();
    assert!(errors > 10_000, "only {errors} errors");
}

#[test]
fn tokens_that_never_end_take_linear_work() {
    sdt! {
        grammar Endless;
        skip r"\s+";
        skip r"(?s)/\*.*?\*/";
        token Key = r"[A-Z]+:";
        token Long = "[" extend to_closing_bracket;
        token Text = r"'[^']*!";
        pub Items -> Item*;
        Item -> Key | Long | Text | "x" ("/" | "*") "x" | error ";";
    }
    let parsers: [Recover; 2] =
        [|text| Endless::Items.recover(text).1.len(), |text| Endless::Items.repair(text).1.len()];
    for parse in parsers {
        for part in ["A", "/* ;", "/* a\nx / x\n", "[ a\nx / x\n", "' a\nx / x;\n", "' a;"] {
            assert!(assert_linear(parse, &[(part, true)]) > 0);
        }
    }
}
