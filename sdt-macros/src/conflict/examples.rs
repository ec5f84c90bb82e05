//! Sentences and derivations as text, and the grouping of conflicts by their cause.

use crate::automaton::{Conflict, Derivation};
use crate::grammar::{Grammar, ProductionIndex};
use crate::support::cfg::{Cfg, NonterminalIndex, ReductionIndex, Symbol};
use crate::support::index::{Idx, IndexVec, Partition};
use std::collections::BTreeMap;
use std::rc::Rc;

/// A nonterminal whose shortest sentence is longer than this stays as it is in an example.
const LONGEST_EXPANSION: usize = 12;

/// Conflicts have one cause if they share a `culprit`. The first of each group is the one that is
/// nearest to the start of the input.
pub(super) fn causes<I: Idx + Ord>(
    conflicts: &[Conflict],
    count: usize,
    culprits: impl Fn(&Conflict) -> Vec<I>,
) -> Vec<Vec<&Conflict>> {
    let mut partition = Partition::new(count);
    for conflict in conflicts {
        culprits(conflict).windows(2).for_each(|pair| partition.unite(pair[0], pair[1]));
    }
    let mut groups: BTreeMap<Option<I>, Vec<&Conflict>> = BTreeMap::new();
    for conflict in conflicts {
        groups.entry(culprits(conflict).first().map(|&first| partition.find(first))).or_default().push(conflict);
    }
    groups.into_iter().map(|group| group.1).collect()
}

/// `Head -> body` as the user wrote it, in backticks.
pub(super) fn written(grammar: &Grammar, production: ProductionIndex) -> String {
    let production = &grammar.productions[production];
    match grammar.is_helper(production.head) {
        true => format!("`{}`", grammar.nonterminals[production.head].name),
        false => format!("`{}`", grammar.show_production(production)),
    }
}

pub(super) struct Examples<'a> {
    grammar: &'a Grammar,
    shortest: IndexVec<NonterminalIndex, Option<Vec<Symbol>>>,
}

impl<'a> Examples<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut examples = Self { grammar, shortest: grammar.nonterminals.map(|_| None) };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for rule in grammar.bare.rules.iter().rev().filter(|rule| !rule.body.contains(&Symbol::ERROR)) {
                let limit = examples.shortest[rule.head].as_ref().map_or(LONGEST_EXPANSION + 1, Vec::len);
                let length = |symbol: &Symbol| examples.expansion(symbol).map_or(limit, <[Symbol]>::len);
                if rule.body.iter().map(length).sum::<usize>() < limit {
                    let sentence =
                        rule.body.iter().filter_map(|symbol| examples.expansion(symbol)).flatten().copied().collect();
                    (examples.shortest[rule.head], changed) = (Some(sentence), true);
                }
            }
        }
        examples
    }

    fn expansion<'s>(&'s self, symbol: &'s Symbol) -> Option<&'s [Symbol]> {
        match *symbol {
            Symbol::Terminal(_) => Some(std::slice::from_ref(symbol)),
            Symbol::Nonterminal(nonterminal) => self.shortest[nonterminal].as_deref(),
        }
    }

    /// The tokens that `symbols` derive, the shortest way. Markers derive none.
    pub fn tokens(&self, symbols: &[Symbol]) -> Vec<&'a str> {
        let expanded = symbols
            .iter()
            .filter(|symbol| !self.grammar.is_marker(**symbol))
            .flat_map(|symbol| self.expansion(symbol).unwrap_or(std::slice::from_ref(symbol)));
        expanded.map(|&symbol| self.grammar.name(symbol)).collect()
    }

    /// The sentence of a forest, with `•` where the parser has to choose.
    pub fn sentence(&self, forest: &[Rc<Derivation>]) -> String {
        let mut words = Vec::new();
        let mut pending: Vec<&Derivation> = forest.iter().rev().map(Rc::as_ref).collect();
        while let Some(tree) = pending.pop() {
            match tree {
                Derivation::Leaf(symbol) => words.extend(self.tokens(&[*symbol])),
                Derivation::Lookahead(terminal) => words.extend(["•", &self.grammar.terminals[*terminal].name]),
                Derivation::Node(_, children) => pending.extend(children.iter().rev().map(Rc::as_ref)),
            }
        }
        words.extend((!words.contains(&"•")).then_some("•"));
        words.join(" ")
    }

    /// A forest with each phrase as `Head[ body ]`. In a chain of phrases that each hold only the next, `…` stands
    /// for those in the middle.
    pub fn derivation(&self, cfg: &Cfg, forest: &[Rc<Derivation>]) -> String {
        let head = |rule: ReductionIndex| &self.grammar.nonterminals[cfg.rules[rule].head].name;
        let show = |tree: &Rc<Derivation>| match &**tree {
            Derivation::Leaf(symbol) => self.grammar.name(*symbol).to_owned(),
            Derivation::Lookahead(terminal) => format!("• {}", self.grammar.terminals[*terminal].name),
            Derivation::Node(rule, children) if children.iter().all(|it| is_test(cfg, self.grammar, it)) => {
                format!("{}[ ]", head(*rule))
            }
            Derivation::Node(rule, children) => {
                let chain: Vec<_> = std::iter::successors(only_phrase(tree), |tree| only_phrase(tree)).collect();
                match chain[..] {
                    [_, _, .., last] => {
                        format!("{}[ … {} ]", head(*rule), self.derivation(cfg, std::slice::from_ref(last)))
                    }
                    _ => format!("{}[ {} ]", head(*rule), self.derivation(cfg, children)),
                }
            }
        };
        forest.iter().filter(|tree| !is_test(cfg, self.grammar, tree)).map(show).collect::<Vec<_>>().join(" ")
    }
}

fn is_test(cfg: &Cfg, grammar: &Grammar, tree: &Derivation) -> bool {
    match tree {
        Derivation::Leaf(symbol) => grammar.is_marker(*symbol),
        Derivation::Node(rule, _) => cfg.rules[*rule].test.is_some(),
        Derivation::Lookahead(_) => false,
    }
}

/// The one child of `tree`, if that is a phrase.
fn only_phrase(tree: &Derivation) -> Option<&Rc<Derivation>> {
    let Derivation::Node(_, children) = tree else { return None };
    children.first().filter(|child| children.len() == 1 && matches!(***child, Derivation::Node(..)))
}

/// The smallest phrases in which two derivations of one sentence differ.
pub(super) fn difference<'a>(
    mut one: &'a [Rc<Derivation>],
    mut other: &'a [Rc<Derivation>],
) -> [&'a [Rc<Derivation>]; 2] {
    loop {
        let differing: Vec<usize> =
            (0..one.len().min(other.len())).filter(|&index| one[index] != other[index]).collect();
        let &[index] = &differing[..] else { return [one, other] };
        match (&*one[index], &*other[index]) {
            (Derivation::Node(rule, children), Derivation::Node(same, others))
                if rule == same && children.iter().zip(others).filter(|(child, other)| child != other).count() == 1 =>
            {
                (one, other) = (children, others);
            }
            _ => return [&one[index..=index], &other[index..=index]],
        }
    }
}
