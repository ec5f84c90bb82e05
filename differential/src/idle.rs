//! A feature that an input never meets changes no value, span, error or fix.

use crate::definition::{Definition, Symbol};
use crate::idle_features::{Feature, Trial};
use crate::interpreter;
use crate::values::{Counted, Digest, Log, Make};
use sdt_runtime::{Error, sdt};

type Outcome = (Option<(Counted, u64)>, Vec<Error>);
/// `parse`, `recover` and `repair`.
type Methods = [fn(&str, &mut Log) -> Outcome; 3];

fn alone(result: Result<(Counted, u64), Error>) -> Outcome {
    result.map_or_else(|error| (None, vec![error]), |value| (Some(value), Vec::new()))
}

fn shown(error: &Error) -> String {
    let (kind, span, fix) = (error.kind(), error.span(), error.fix().map(|fix| (fix.to_string(), fix.span())));
    format!("{error}: {:?}", (kind, span, error.expected(), error.opened(), error.is_incomplete(), fix))
}

fn damaged(definition: &Definition, rng: &mut fastrand::Rng, round: usize) -> String {
    let mut words = interpreter::derive(definition, rng, Symbol::Nonterminal(0), 1 + round % 4).words();
    for _ in 0..round % 3 {
        // `e2` ends the `error` production of the third nonterminal.
        let closer = format!("e{}", rng.usize(..definition.nonterminals.len()));
        let inserted = match rng.usize(..5) {
            0 => vec![],
            1 => vec!["?".into()],
            2 => vec!["?".into(), closer],
            _ => Vec::from_iter(rng.choice(&words).cloned()),
        };
        let start = rng.usize(..=words.len());
        words.splice(start..words.len().min(start + rng.usize(..3)), inserted);
    }
    words.join(" ")
}

fn check(seed: u64, [plain, extended]: [Methods; 2]) {
    let trial = Trial::of(seed);
    let (definition, rng) = (Definition::of_family(trial.family, seed), &mut fastrand::Rng::with_seed(seed));
    // The manual names these differences, on the pages about guards and about `graph`.
    let methods = if trial.feature == Feature::VaryingGuard { 2 } else { 3 };
    let has_same_order = trial.feature != Feature::Graph;
    let (mut values, mut errors) = (0, 0);
    for round in 0..120 {
        let text = damaged(&definition, rng, round);
        let failing = (has_same_order && rng.usize(..3) == 0).then(|| rng.usize(..8));
        for (method, name) in ["parse", "recover", "repair"].into_iter().enumerate().take(methods) {
            let [expected, found] = [plain[method], extended[method]].map(|parse| {
                let mut log = failing.map_or_else(Log::default, Log::failing_after);
                let (value, errors) = parse(&text, &mut log);
                let errors = Vec::from_iter(errors.iter().map(shown));
                (value.map(|(s, t)| (s.into_digest(), t)), errors, has_same_order.then_some(log))
            });
            assert_eq!(found, expected, "{name} on {text:?}, failing at {failing:?}, with {trial:?}");
            (values, errors) = (values + usize::from(found.0.is_some()), errors + found.1.len());
        }
        assert_eq!(Counted::alive(), 0, "{text:?}");
    }
    assert!(values > 20 && errors > 20, "only {values} values and {errors} errors");
}

include!(concat!(env!("OUT_DIR"), "/idle.rs"));
