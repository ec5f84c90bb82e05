//! Merges the conflicts whose readings part at the same two alternatives.
//!
//! If a statement can be a block or an object literal, then labels conflict with properties, calls with methods, and so
//! on. Each is a conflict between other productions, but all part at `Statement -> Block | Expression ";"`.

use super::causes::{Causes, Conflicts};
use crate::automaton::{Counterexample, Derivation, Ways};
use crate::grammar::ProductionIndex;
use crate::support::cfg::{Cfg, ReductionIndex};
use std::collections::BTreeMap;
use std::rc::Rc;

/// Fewer groups than this stay apart, since each may well have a fix of its own.
const MIN_GROUPS: usize = 5;
/// Each takes a search.
const MAX_GROUPS: usize = 2_000;

/// Two alternatives of one nonterminal, the earlier first.
pub(super) type Fork = [ProductionIndex; 2];

/// The conflicts of one error.
pub(super) struct Group<'a> {
    /// By their causes, each of which the error shows.
    pub causes: Vec<Conflicts<'a>>,
    /// If it is made of several groups: how many, and what they share.
    pub fork: Option<(usize, Fork)>,
}

pub(super) fn merged<'a>(
    groups: Vec<Vec<Conflicts<'a>>>,
    cfg: &Cfg,
    ways: &Ways<'_>,
    causes: &Causes<'_>,
) -> Vec<Group<'a>> {
    let fork_of = |group: &Vec<Conflicts<'_>>| {
        let readings = ways.shortest_readings(group[0][0], &ways.to_conflict(group[0][0]).stack);
        let [one, other] = fork(cfg, &readings)?.map(|rule| causes.alternative(rule));
        (one != other).then_some([one.min(other), one.max(other)])
    };
    let searched = if groups.len() < MIN_GROUPS { 0 } else { MAX_GROUPS };
    let forks = Vec::from_iter(groups.iter().take(searched).map(fork_of));
    let (mut merged, mut places) = (Vec::<Group<'a>>::new(), BTreeMap::new());
    for (index, mut group) in groups.into_iter().enumerate() {
        let count = |fork| forks.iter().filter(|&&other| other == Some(fork)).count();
        let fork = forks.get(index).copied().flatten().map(|fork| (count(fork), fork)).filter(|it| it.0 >= MIN_GROUPS);
        match fork.map(|fork| *places.entry(fork).or_insert(merged.len())).and_then(|place| merged.get_mut(place)) {
            // The fork is that of the first cause, and any other keeps its own sentence.
            Some(earlier) => {
                earlier.causes[0].extend(group.remove(0));
                earlier.causes.extend(group);
            }
            None => merged.push(Group { causes: group, fork }),
        }
    }
    merged
}

type Phrase<'a> = (ReductionIndex, &'a [Rc<Derivation>]);

fn phrase(tree: &Derivation) -> Option<Phrase<'_>> {
    if let Derivation::Node(rule, children) = tree { Some((*rule, children)) } else { None }
}

/// The phrases that start where `tree` does, the innermost first.
fn left_spine(tree: &Derivation) -> Vec<Phrase<'_>> {
    let mut spine = Vec::from_iter(std::iter::successors(phrase(tree), |(_, children)| phrase(children.first()?)));
    spine.reverse();
    spine
}

/// Two different rules of one nonterminal, which start at the same token.
fn fork(cfg: &Cfg, counterexample: &Counterexample) -> Option<[ReductionIndex; 2]> {
    let [mut one, mut other] = counterexample.readings.each_ref().map(|(_, forest)| &forest[..]);
    loop {
        let (first, second) = one.iter().zip(other).find(|(first, second)| first != second)?;
        let others = left_spine(second);
        let same_head =
            |own: Phrase<'_>| others.iter().find(|it| cfg.rules[it.0].head == cfg.rules[own.0].head).copied();
        let mut pairs = left_spine(first).into_iter().filter_map(|own| Some((own, same_head(own)?)));
        let (first, second) = pairs.find(|(own, other)| own != other)?;
        if first.0 != second.0 {
            return Some([first.0, second.0]);
        }
        (one, other) = (first.1, second.1);
    }
}
