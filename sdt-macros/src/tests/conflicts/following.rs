//! Follows the printed helps, on random grammars and on a large one.

use super::reading::{Subject, errors, helps, lost_sentences};
use super::text::Text;
use crate::automaton::{Action, StateIndex};
use crate::grammar::{Tuples, UnreadRules};
use crate::support::cfg::TerminalIndex;
use crate::support::diagnostic::{Diagnostic, Diagnostics};
use crate::table::ParseTable;
use crate::{grammar, syntax, table};
use fastrand::Rng;
use std::collections::BTreeSet;

/// Runs the table of a grammar that has no conflict.
fn parses(text: &Text, sentence: &[&str]) -> bool {
    let diagnostics = &mut Diagnostics::default();
    let file = syntax::parse(text.written().parse().unwrap(), diagnostics).unwrap();
    let grammar = grammar::resolve(&file, Tuples::Whole, UnreadRules::Dropped, diagnostics);
    let Some(ParseTable::Lr(table)) = table::build(&grammar, None, diagnostics) else { panic!() };
    let terminal = |name| grammar.terminals.indices().find(|&it| grammar.terminals[it].name == name).unwrap();
    let (mut stack, mut rest) = (vec![StateIndex(0)], sentence);
    while stack.len() < 1000 {
        let (row, next) = (
            &table.automaton.rows[stack[stack.len() - 1]],
            rest.first().map_or(TerminalIndex::END, |&it| terminal(it)),
        );
        match row.forced_move().or(row.actions.iter().find(|cell| cell.0 == next).map(|cell| cell.1)) {
            Some(Action::Shift(target)) => (stack, rest) = ([&stack[..], &[target]].concat(), &rest[1..]),
            Some(Action::Reduce(rule)) => stack = table.automaton.reduced(&table.cfg, &stack, rule).unwrap(),
            action => return action == Some(Action::Accept),
        }
    }
    false
}

/// Whether an error among `errors` names the token and the endings of `subject`.
fn is_reported(subject: &Subject, errors: &[Diagnostic], by_token_alone: bool) -> bool {
    errors.iter().map(Subject::whole).any(|whole| {
        whole.is_none_or(|it| {
            subject.tokens.is_subset(&it.tokens) && (by_token_alone || subject.endings.is_subset(&it.endings))
        })
    })
}

#[test]
fn following_any_help_ends_its_conflict_and_no_other() {
    let (mut kinds, mut cured, mut others, mut lost) = (BTreeSet::new(), 0, 0, 0);
    for seed in 0..500 {
        let text = Text::random(&mut Rng::with_seed(seed));
        let all = errors(&text.written());
        for (index, error) in all.iter().enumerate().filter(|(_, error)| error.message.contains("conflict")) {
            for (help, edited) in helps(error).filter_map(|help| Some((help, text.following(help)?))) {
                let left = errors(&edited.written());
                let context = format!("seed {seed}: {}\n{help}\n{left:#?}", text.written());
                assert!(left.iter().all(|other| other.message.contains("conflict")), "{context}");
                let is_same = |other: &Diagnostic| {
                    other.message.split(": ").next() == error.message.split(": ").next()
                        && Subject::shown(other) == Subject::shown(error)
                };
                assert!(!left.iter().any(is_same), "{context}");

                // Writing a symbol out renames the productions that use it, and may end more than one conflict.
                let also_ended =
                    help.split_once("it also ends").map(|(_, rest)| Subject::tokens(rest)).unwrap_or_default();
                let rest = all[..index].iter().chain(&all[index + 1..]).map(Subject::shown);
                for other in rest.filter(|other| other.tokens.is_disjoint(&also_ended)) {
                    assert!(is_reported(&other, &left, help.contains("`inline`")), "{other:?} is gone; {context}");
                    others += 1;
                }
                for sentence in lost_sentences(help) {
                    assert!(text.derives(&sentence), "{context}");
                    assert!(!left.is_empty() || !parses(&edited, &sentence), "{context}");
                    lost += usize::from(left.is_empty());
                }
                assert!(!help.contains("#[yields") || help.contains("would be lost"), "{context}");
                cured += usize::from(left.is_empty());
                kinds.extend(
                    ["add", "change", "`prec", "`#[yields(", "`inline`"].into_iter().filter(|it| help.contains(it)),
                );
            }
        }
    }
    assert_eq!(kinds.len(), 5);
    assert!(cured > 100 && others > 200 && lost > 10, "{cured} cured, {others} other conflicts, {lost} lost sentences");
}

/// Each of `count` statements has a conflict of its own, among `filling` others that have none.
fn large(count: usize, filling: usize) -> Text {
    let mut text = Text::default();
    (0..filling).for_each(|it| text.add("S", &format!(r#""f{it}" "x" "(" "x" ")" "to" "x" "by{}" "x" ";""#, it % 40)));
    (0..count).for_each(|it| text.add("S", &format!(r#""s{it}" N{it}z "k{it}" "x""#)));
    for it in 0..count {
        text.add(&format!("N{it}z"), r#""x""#);
        text.add(&format!("N{it}z"), &format!(r#""x" "k{it}" "y""#));
    }
    text
}

#[test]
fn two_dozen_conflicts_in_a_large_grammar_take_one_round() {
    let mut text = large(24, 600);
    let all = errors(&text.written());
    assert_eq!(all.len(), 24);
    for error in &all {
        let help = helps(error).find(|help| help.contains("`#[yields(")).unwrap();
        assert_eq!(lost_sentences(help).len(), 1, "{help}");
        text = text.following(help).unwrap();
    }
    assert!(errors(&text.written()).is_empty());
    let is_tried = |error| helps(error).find(|help| help.contains("`inline`")).map(|help| !help.contains("not tried"));
    assert_eq!([&all[0], &all[23]].map(is_tried), [Some(true), Some(false)]);
}

#[test]
fn a_list_that_is_cut_short_says_how_many_are_left() {
    let all = errors(&large(103, 0).written());
    assert_eq!((all.len(), all[100].message.as_str()), (101, "3 more conflicts are not shown"));
}

#[test]
fn one_help_from_each_error_can_be_followed_together() {
    let mut rounds = 0;
    for seed in 0..500 {
        let mut text = Text::random(&mut Rng::with_seed(seed));
        let all = errors(&text.written());
        let chosen = |error| {
            let is_whole = |help: &&str| !help.contains("`inline`") && !help.contains("the first conflict");
            helps(error).filter(is_whole).filter(|help| text.following(help).is_some()).last()
        };
        let Some(chosen) = all.iter().map(chosen).collect::<Option<Vec<_>>>().filter(|it| it.len() > 1) else {
            continue;
        };
        for help in &chosen {
            text = text.following(help).unwrap();
        }
        assert!(errors(&text.written()).is_empty(), "seed {seed}: {}\n{chosen:#?}", text.written());
        rounds += 1;
    }
    assert!(rounds > 20, "{rounds}");
}
