//! `recover` and `repair` on definitions that defer code, against `evaluate tree`.

use crate::definition::{Definition, Family, Symbol};
use crate::interpreter;
use crate::values::{Counted, Digest, Log, Make, Recovery};
use sdt_runtime::{Error, ErrorKind, sdt};

type Parser = fn(&str, &mut Log) -> (Option<(Counted, u64)>, Vec<Error>);

/// The value, and each `error` production that has run.
fn recovered(parse: Parser, text: &str) -> (Option<(u64, u64)>, Vec<Recovery>) {
    let mut log = Log::default();
    (parse(text, &mut log).0.map(|(s, t)| (s.into_digest(), t)), log.recoveries)
}

/// Cuts one phrase short, and ends it as its own `error` production does. No token of a phrase decides on code outside
/// it. So whatever has run, that production can be used, and recovery has no reason to go further out.
fn check_choice(seed: u64, [deferring, walking]: [Parser; 2]) {
    let (definition, rng) = (Definition::of_family(Family::Conflicting, seed), &mut fastrand::Rng::with_seed(seed));
    let mut compared = 0;
    for round in 0..200 {
        let tree = interpreter::derive(&definition, rng, Symbol::Nonterminal(0), 1 + round % 5);
        let (mut words, (head, phrase)) = (tree.words(), rng.choice(tree.phrases(0)).unwrap());
        let start: usize = words[..phrase.start].iter().map(|word| word.len() + 1).sum();
        words.splice(rng.usize(phrase.start..=phrase.end)..phrase.end, ["?".into(), format!("e{head}")]);
        let text = words.join(" ");
        let [found, expected] = [deferring, walking].map(|parse| recovered(parse, &text));
        // `tree` takes the innermost production that fits, which may lie within the phrase.
        if let (Some(_), [only]) = (expected.0, &expected.1[..])
            && only.span.start == start
        {
            assert_eq!(found, expected, "{text:?}");
            compared += 1;
        }
    }
    assert!(compared > 20, "only {compared}");
}

fn check(seed: u64, [deferring, walking]: [Parser; 2]) {
    let (definition, rng) = (Definition::of_family(Family::Conflicting, seed), &mut fastrand::Rng::with_seed(seed));
    let mut compared = 0;
    for round in 0..300 {
        let mut words = interpreter::derive(&definition, rng, Symbol::Nonterminal(0), 1 + round % 5).words();
        let text = words.join(" ");
        let mut log = Log::failing_after(rng.usize(..8));
        let (_, errors) = deferring(&text, &mut log);
        assert_eq!(errors.iter().any(|error| error.kind() == ErrorKind::Action), log.has_failed(), "{text:?}");

        // `e2` ends the `error` production of the third nonterminal.
        for _ in 0..rng.usize(1..3) {
            let start = rng.usize(..=words.len());
            let end = words.len().min(start + rng.usize(..4));
            words.splice(start..end, ["?".into(), format!("e{}", rng.usize(..definition.nonterminals.len()))]);
        }
        let text = words.join(" ");
        assert!(!deferring(&text, &mut Log::failing_after(rng.usize(..8))).1.is_empty(), "{text:?}");
        let [(value, repairs), (expected, expected_repairs)] =
            [deferring, walking].map(|parse| recovered(parse, &text));
        // Code that has run can force recovery further out. Where it does not, the trees are the same.
        if repairs == expected_repairs && value.is_some() && expected.is_some() {
            assert_eq!(value, expected, "{text:?}");
            compared += 1;
        }
        assert_eq!(Counted::alive(), 0, "{text:?}");
    }
    assert!(compared > 0);
}

fn check_repair(seed: u64, [deferring, walking]: [Parser; 2]) {
    let (definition, rng) = (Definition::of_family(Family::Conflicting, seed), &mut fastrand::Rng::with_seed(seed));
    let mut compared = 0;
    for round in 0..100 {
        let mut words = interpreter::derive(&definition, rng, Symbol::Nonterminal(0), 1 + round % 5).words();
        let start = rng.usize(..=words.len());
        let copied = words.get(rng.usize(..=words.len())).cloned();
        words.splice(start..words.len().min(start + rng.usize(..3)), copied);
        let text = words.join(" ");
        let mut log = Log::failing_after(rng.usize(..8));
        assert!(!deferring(&text, &mut log).1.is_empty() || !log.has_failed(), "{text:?}");
        let [found, expected] = [deferring, walking].map(|parse| {
            let mut log = Log::default();
            let (value, errors) = parse(&text, &mut log);
            let fixes = errors.iter().map(|error| Some((error.to_string(), error.fix()?.to_string())));
            Some((fixes.collect::<Option<Vec<_>>>()?, value.map(|(s, t)| (s.into_digest(), t)), log.entries))
        });
        // Without a fix, an `error` production has been used, and `check` is about those.
        if expected.is_some() {
            assert_eq!(found, expected, "{text:?}");
            compared += 1;
        }
        assert_eq!(Counted::alive(), 0, "{text:?}");
    }
    assert!(compared > 0);
}

include!(concat!(env!("OUT_DIR"), "/recovering.rs"));
