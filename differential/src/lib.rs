//! Uses the evaluators as each other's oracle, on random definitions that are really compiled.
//!
//! | Variable | Says |
//! |---|---|
//! | `SDT_DEFINITIONS` | How many definitions |
//! | `SDT_DEFERRING` | How many definitions with marker conflicts |
//! | `SDT_RECOVERING` | How many of those with `error` productions and actions that fail |
//! | `SDT_IDLE` | How many definitions with and without a feature that their inputs never meet |
//! | `SDT_STEERING` | How many grammars with conditions and counts |
//! | `SDT_LEXICONS` | How many sets of token patterns |
//! | `SDT_LAYERS` | How many of those with a mode and `lines` |
//! | `SDT_EDITING` | How many grammars of all those kinds with `syntax_tree` |
//! | `SDT_PROGRAMS` | How many productions of random Rust |
//! | `SDT_SEED` | Where to start |
//!
//! If any count is given, the kinds without one are left out.
#![cfg(test)]
#![cfg_attr(lacks_a_kind, allow(dead_code, unused_imports))]

#[allow(dead_code)]
#[path = "../../tests/support/counted.rs"]
mod counted;
#[allow(dead_code)]
mod definition;
mod editing;
mod idle;
#[allow(dead_code)]
mod idle_features;
mod interpreter;
mod layers;
#[allow(dead_code)]
mod lexicon;
mod lexing;
#[allow(dead_code)]
mod pattern;
mod programs;
mod recovering;
mod steering;
mod values;

use definition::{Definition, Family, Symbol};
use sdt_runtime::{Error, sdt};
use values::{Counted, Digest, Log, Make};

type Parser = fn(&str, &mut Log) -> Result<(Counted, u64), Error>;

fn check(family: Family, seed: u64, parsers: &[(&str, Parser)]) {
    let (definition, rng) = (Definition::of_family(family, seed), &mut fastrand::Rng::with_seed(seed));
    let inherited =
        definition.nonterminals[0].inherited.iter().map(|&attribute| (attribute, attribute.into())).collect();
    for round in 0..40 {
        let tree = interpreter::derive(&definition, rng, Symbol::Nonterminal(0), 1 + round % 5);
        let (mut words, mut expected_log) = (tree.words(), Log::default());
        let (text, expected) = (words.join(" "), tree.evaluate(&inherited, &mut expected_log));
        for &(setting, parse) in parsers {
            let mut log = Log::default();
            let (s, t) = parse(&text, &mut log).unwrap_or_else(|error| panic!("{setting} on {text:?}: {error}"));
            assert_eq!((s.into_digest(), t), (expected[&'s'], expected[&'t']), "{setting} on {text:?}");
            // `graph` promises the same results, not the same order.
            let mut expected_order = expected_log.entries.clone();
            if setting == "evaluate graph;" {
                log.entries.sort_unstable();
                expected_order.sort_unstable();
            }
            assert_eq!(log.entries, expected_order, "{setting} on {text:?}");
        }

        // The LR and the LL parser work out what is expected in quite different ways.
        words.insert(
            rng.usize(..=words.len()),
            rng.choice(words.iter().cloned()).filter(|_| round % 4 > 0).unwrap_or("é".into()),
        );
        words.truncate(words.len() - round % 2);
        let text = words.join(" ");
        let verdict = |parse: Parser| {
            parse(&text, &mut Log::default()).map(|(s, t)| (s.into_digest(), t)).map_err(|error| error.to_string())
        };
        let first = verdict(parsers[0].1);
        for &(setting, parse) in &parsers[1..] {
            assert_eq!(verdict(parse), first, "{setting} on {text:?}");
        }
        assert_eq!(Counted::alive(), 0, "on {text:?}");
    }
}

include!(concat!(env!("OUT_DIR"), "/definitions.rs"));
include!(concat!(env!("OUT_DIR"), "/deferring.rs"));
