//! Sentences and derivations as text.

use crate::automaton::{Answers, Derivation, Loss};
use crate::grammar::{Grammar, ProductionIndex};
use crate::support::cfg::{Cfg, ReductionIndex, Symbol, TerminalIndex};
use crate::support::shortest::Shortest;
use std::rc::Rc;

/// A nonterminal whose shortest sentence is longer than this stays as it is in an example.
const LONGEST_EXPANSION: usize = 12;

/// A lookahead, in backticks.
pub(super) fn token(grammar: &Grammar, terminal: TerminalIndex) -> String {
    match terminal {
        TerminalIndex::END => "the end of input".into(),
        terminal => format!("`{}`", grammar.terminals[terminal].name),
    }
}

/// The end of a help that decides a conflict.
pub(super) fn losses(grammar: &Grammar, lost: &[Loss]) -> String {
    let show = |Loss { sentence, answers }: &Loss| {
        let names = Vec::from_iter(sentence.tokens.iter().map(|&terminal| grammar.terminals[terminal].name.as_str()));
        let words = if names.is_empty() { "the empty input".into() } else { names.join(" ") };
        format!(
            "\n          {words}{}",
            if *answers == Answers::False { "    (where a condition is false)" } else { "" }
        )
    };
    match lost {
        [] => "; a search found no sentence that would be lost".into(),
        [only] => format!(", and this sentence would be lost:{}", show(only)),
        _ => format!(", and sentences such as these would be lost:{}", lost.iter().map(show).collect::<String>()),
    }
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
    shortest: Shortest<'a>,
}

impl<'a> Examples<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, shortest: Shortest::new(&grammar.bare) }
    }

    /// The tokens that `symbols` derive, the shortest way. Markers derive none.
    pub fn tokens(&self, symbols: &[Symbol]) -> Vec<&'a str> {
        let expanded = |&symbol: &Symbol| match self.shortest.phrase(&[symbol], LONGEST_EXPANSION) {
            Some(tokens) => tokens.into_iter().map(Symbol::Terminal).collect(),
            None => vec![symbol],
        };
        let symbols = symbols.iter().filter(|symbol| !self.grammar.is_marker(**symbol));
        symbols.flat_map(expanded).map(|symbol| self.grammar.name(symbol)).collect()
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
