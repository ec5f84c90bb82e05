//! The automaton against the regex crate.

use super::alphabet::Alphabet;
use super::dfa::{DfaState, determinize};
use super::nfa::{Nfa, PatternKind};
use super::properties::{is_lazy, matches_empty};
use crate::support::cfg::ModeIndex;
use fastrand::Rng;
use regex::Regex;

fn random_pattern(rng: &mut Rng, depth: u32, suffixes: &[&str]) -> String {
    let atoms = ["a", "b", "é", "[ab]", "[^a]", ".", r"\d", r"\p{Greek}", "(?i:B)", "", "[a&&b]"];
    match if depth == 0 { 0 } else { rng.u32(..5) } {
        0 => atoms[rng.usize(..atoms.len())].into(),
        1 | 2 => random_pattern(rng, depth - 1, suffixes) + &random_pattern(rng, depth - 1, suffixes),
        3 => format!("(?:{}|{})", random_pattern(rng, depth - 1, suffixes), random_pattern(rng, depth - 1, suffixes)),
        _ => format!("(?:{}){}", random_pattern(rng, depth - 1, suffixes), suffixes[rng.usize(..suffixes.len())]),
    }
}

/// Calls `check` with a pattern, a text, and the ends of the prefixes that the automaton accepts.
fn for_random_patterns(suffixes: &[&str], check: impl Fn(&str, &[(String, Vec<usize>)])) {
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let pattern = random_pattern(rng, 3 + seed as u32 % 2, suffixes);
        let mut nfa = Nfa::default();
        assert!(
            nfa.add(
                &regex_syntax::parse(&pattern).unwrap(),
                if is_lazy(&pattern) { PatternKind::Lazy } else { PatternKind::Greedy }
            )
            .is_ok()
        );
        let alphabet = Alphabet::new(&nfa);
        let dfa = determinize(&nfa, &alphabet, &nfa.starts.map(|_| ModeIndex::MAIN), 1).unwrap();
        let run = |_| {
            let text: String = (0..rng.usize(..8))
                .map(|_| rng.choice(['a', 'a', 'a', 'b', 'B', 'é', '٣', 'λ', '\n']).unwrap())
                .collect();
            let (mut state, mut ends) = (DfaState::start(ModeIndex::MAIN), Vec::new());
            for (end, character) in text.char_indices().chain([(text.len(), 'a')]) {
                ends.extend((!dfa.accepted[state].is_empty()).then_some(end));
                state = dfa.transitions[state][alphabet.class_of(character.into())];
            }
            (text, ends)
        };
        check(&pattern, &(0..40).map(run).collect::<Vec<_>>());
    }
}

#[test]
fn accepts_exactly_the_prefixes_that_match() {
    for_random_patterns(&["*", "+", "?", "{2}", "{1,3}", "{2,}"], |pattern, runs| {
        let whole = Regex::new(&format!("^(?:{pattern})$")).unwrap();
        assert_eq!(matches_empty(&regex_syntax::parse(pattern).unwrap()), whole.is_match(""), "{pattern}");
        for (text, ends) in runs {
            let expected: Vec<usize> =
                (0..=text.len()).filter(|&end| text.get(..end).is_some_and(|prefix| whole.is_match(prefix))).collect();
            assert_eq!(*ends, expected, "{pattern} on {text:?}");
        }
    });
}

#[test]
fn a_lazy_pattern_ends_where_the_regex_crate_ends_it() {
    for_random_patterns(&["*?", "+?", "??", "{1,3}?", "{2,}?", "*", "+", "?"], |pattern, runs| {
        let prefix = Regex::new(&format!("^(?:{pattern})")).unwrap();
        for (text, ends) in runs.iter().filter(|_| ["*?", "+?", "??", "}?"].iter().any(|lazy| pattern.contains(lazy))) {
            assert_eq!(ends.last().copied(), prefix.find(text).map(|found| found.end()), "{pattern} on {text:?}");
        }
    });
}

#[test]
fn a_loop_ends_after_a_lazy_round_that_matches_nothing() {
    let mut nfa = Nfa::default();
    assert!(nfa.add(&regex_syntax::parse("b(?:a*?)*").unwrap(), PatternKind::Lazy).is_ok());
    let alphabet = Alphabet::new(&nfa);
    let dfa = determinize(&nfa, &alphabet, &nfa.starts.map(|_| ModeIndex::MAIN), 1).unwrap();
    let after_b = dfa.transitions[DfaState::start(ModeIndex::MAIN)][alphabet.class_of('b'.into())];
    assert_eq!(dfa.accepted[after_b].len(), 1);
    assert_eq!(dfa.transitions[after_b][alphabet.class_of('a'.into())], DfaState::DEAD);
}
