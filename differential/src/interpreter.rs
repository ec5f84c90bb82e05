//! The reference: makes a random derivation, and computes its attributes by plain recursion.

use crate::definition::{Attribute, Count, Definition, Place, Production, Symbol};
use crate::values::{Digest, Log};
use fastrand::Rng;
use std::collections::HashMap;
use std::ops::Range;

pub enum Tree<'a> {
    Literal(usize),
    Number(u64),
    /// A head, and for each symbol of the body its subtrees.
    Node(usize, &'a Production, Vec<Vec<Tree<'a>>>),
}

pub fn derive<'a>(definition: &'a Definition, rng: &mut Rng, symbol: Symbol, depth: usize) -> Tree<'a> {
    match symbol {
        Symbol::Literal(number) => Tree::Literal(number),
        Symbol::Number => Tree::Number(rng.u64(..100)),
        Symbol::Nonterminal(head) => {
            let productions = &definition.nonterminals[head].productions;
            let production = &productions[if depth == 0 { 0 } else { rng.usize(..productions.len()) }];
            let children = production.body.iter().map(|&(symbol, count)| {
                let count = [1, rng.usize(..2), rng.usize(..3)][count as usize];
                (0..count).map(|_| derive(definition, rng, symbol, depth.saturating_sub(1))).collect()
            });
            Tree::Node(head, production, children.collect())
        }
    }
}

impl Tree<'_> {
    pub fn words(&self) -> Vec<String> {
        match self {
            Self::Literal(number) => vec![format!("k{number}")],
            Self::Number(value) => vec![value.to_string()],
            Self::Node(.., children) => children.iter().flatten().flat_map(Self::words).collect(),
        }
    }

    /// The head and the words of each node, if the first word has the index `start`.
    pub fn phrases(&self, start: usize) -> Vec<(usize, Range<usize>)> {
        let Self::Node(head, _, children) = self else { return Vec::new() };
        let (mut phrases, mut end) = (Vec::new(), start);
        for child in children.iter().flatten() {
            phrases.extend(child.phrases(end));
            end += child.words().len();
        }
        phrases.push((*head, start..end));
        phrases
    }

    /// The synthesized attributes, from the inherited ones.
    pub fn evaluate(&self, inherited: &HashMap<Attribute, u64>, log: &mut Log) -> HashMap<Attribute, u64> {
        let (production, children) = match self {
            Self::Literal(_) => return HashMap::new(),
            Self::Number(value) => return HashMap::from([('s', *value)]),
            Self::Node(_, production, children) => (production, children),
        };
        let mut values: HashMap<Place, u64> =
            inherited.iter().map(|(&attribute, &value)| ((None, attribute), value)).collect();
        let of = |values: &HashMap<Place, u64>, owner| {
            values.iter().filter(|(place, _)| place.0 == owner).map(|(place, &value)| (place.1, value)).collect()
        };
        for before in production.visits.iter().copied().map(Some).chain([None]) {
            // A rule for an absent symbol is left out; an action runs where it stands.
            let is_left_out = production.uses_where && before.is_some_and(|index| children[index].is_empty());
            for rule in production.rules.iter().filter(|rule| rule.before == before && !is_left_out) {
                let inputs: Vec<u64> = rule.sources.iter().map(|source| values[source]).collect();
                let result = if rule.is_copy { inputs[0] } else { log.mix(rule.number, inputs) };
                values.extend(rule.target.map(|target| (target, result)));
            }
            let Some(index) = before else { break };
            let results: Vec<_> =
                children[index].iter().map(|child| child.evaluate(&of(&values, before), log)).collect();
            for attribute in ['s', 't'] {
                let all: Vec<u64> = results.iter().filter_map(|result| result.get(&attribute).copied()).collect();
                let value =
                    if production.body[index].1 == Count::One { all.first().copied() } else { Some(all.digest()) };
                values.extend(value.map(|value| ((before, attribute), value)));
            }
        }
        of(&values, None)
    }
}
