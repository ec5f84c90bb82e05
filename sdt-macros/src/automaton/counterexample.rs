//! Finds an input that shows a conflict, with a derivation for each of its two moves.
//!
//! Two parsers are brought to the conflict and make one move each. Then both read the same
//! symbols, the shortest first, until their stacks are equal again: the symbols read are then
//! ambiguous. If that takes too many steps, each parser is completed on its own.

use super::build::Conflict;
use super::items::ItemIndex;
use super::lookahead::Claim;
use super::recognizer::Sentence;
use super::states::StateIndex;
use super::ways::{Stack, Ways};
use crate::support::cfg::{ReductionIndex, Symbol, TerminalIndex};
use std::collections::{BTreeMap, HashSet};
use std::rc::Rc;

/// Simulation moves for one conflict.
const MAX_STEPS: usize = 3_000;
/// Empty productions could otherwise be reduced without end.
const LONGEST_REDUCTION_RUN: usize = 40;

#[derive(Clone, Copy, PartialEq)]
pub enum ConflictingMove {
    Shift,
    Reduce(ReductionIndex),
}

#[derive(PartialEq)]
pub enum Derivation {
    Leaf(Symbol),
    /// The token that the parser is looking at when it cannot choose.
    Lookahead(TerminalIndex),
    Node(ReductionIndex, Vec<Rc<Derivation>>),
}

pub struct Counterexample {
    /// Each move, with the forest that it leads to.
    pub readings: [(ConflictingMove, Vec<Rc<Derivation>>); 2],
    /// Whether both forests derive the same symbols.
    pub is_ambiguous: bool,
}

#[derive(Clone)]
struct Simulation {
    states: Stack,
    trees: Vec<Rc<Derivation>>,
}

impl<'a> Ways<'a> {
    /// `stack` leads to `conflict`.
    pub fn counterexample(&self, conflict: &Conflict, stack: &[StateIndex]) -> Counterexample {
        self.readings(conflict, stack, MAX_STEPS)
    }

    /// The same without the search for an ambiguous sentence.
    pub fn shortest_readings(&self, conflict: &Conflict, stack: &[StateIndex]) -> Counterexample {
        self.readings(conflict, stack, 0)
    }

    fn readings(&self, conflict: &Conflict, stack: &[StateIndex], max_steps: usize) -> Counterexample {
        let trees = self.symbols(stack).into_iter().map(|symbol| Rc::new(Derivation::Leaf(symbol))).collect();
        let start = Simulation { states: stack.to_vec(), trees };
        let other = conflict
            .reductions
            .get(1)
            .filter(|_| conflict.shifting.is_none())
            .map_or(ConflictingMove::Shift, |&rule| ConflictingMove::Reduce(rule));
        let moves = [ConflictingMove::Reduce(conflict.reductions[0]), other];
        let [one, other] = moves.map(|chosen| self.after(&start, chosen, conflict.terminal));
        let unified = self.unify(&one, &other, conflict.terminal, max_steps);
        let is_ambiguous = unified.is_some();
        let shortest = |parsers: Vec<Simulation>| {
            let length = |parser: &Simulation| self.completion(&parser.states).map(|completion| completion.length);
            parsers.into_iter().min_by_key(length).unwrap_or_else(|| start.clone())
        };
        let [one, other] = unified
            .unwrap_or_else(|| [one, other].map(shortest))
            .map(|parser| self.complete(&parser).unwrap_or(parser));
        let found = Counterexample { readings: [(moves[0], one.trees), (moves[1], other.trees)], is_ambiguous };
        // The search compares symbols, and different ones may have the same shortest phrase.
        let sentences = Vec::from_iter(self.sentences(&found, stack[0]));
        Counterexample { is_ambiguous: is_ambiguous || matches!(&sentences[..], [one, other] if one == other), ..found }
    }

    /// Those of both readings, from the `start` state, unless they are very long.
    pub fn sentences(&self, counterexample: &Counterexample, start: StateIndex) -> impl Iterator<Item = Sentence> {
        counterexample.readings.iter().filter_map(move |(_, forest)| {
            let (mut symbols, mut pending) = (Vec::new(), Vec::from_iter(forest.iter().rev()));
            while let Some(tree) = pending.pop() {
                match &**tree {
                    Derivation::Leaf(symbol) => symbols.push(*symbol),
                    Derivation::Lookahead(terminal) => symbols.push(Symbol::Terminal(*terminal)),
                    Derivation::Node(_, children) => pending.extend(children.iter().rev()),
                }
            }
            Some(Sentence { start, tokens: self.shortest.phrase(&symbols, Sentence::MAX_LENGTH)? })
        })
    }

    fn top(&self, parser: &Simulation) -> StateIndex {
        parser.states[parser.states.len() - 1]
    }

    fn push(&self, mut parser: Simulation, symbol: Symbol, tree: Derivation) -> Option<Simulation> {
        parser.states.push(self.automaton.states[self.top(&parser)].successor(symbol)?);
        parser.trees.push(Rc::new(tree));
        Some(parser)
    }

    fn reduce(&self, mut parser: Simulation, rule: ReductionIndex) -> Option<Simulation> {
        let height = parser.trees.len().checked_sub(self.cfg.rules[rule].body.len())?;
        parser.states.truncate(height + 1);
        let children = parser.trees.split_off(height);
        self.push(parser, Symbol::Nonterminal(self.cfg.rules[rule].head), Derivation::Node(rule, children))
    }

    /// `parser` and what it can become by reductions alone, on `lookahead` if that is known.
    fn reduced(&self, parser: Simulation, lookahead: Option<TerminalIndex>) -> Vec<Simulation> {
        let lookaheads = &self.automaton.lookaheads;
        let (mut found, mut next) = (vec![parser], 0);
        while next < found.len() && found.len() < LONGEST_REDUCTION_RUN {
            for &Claim { rule, node } in &lookaheads.reductions[self.top(&found[next])] {
                if lookahead.is_none_or(|terminal| lookaheads.sets.contains(node, terminal)) {
                    found.extend(self.reduce(found[next].clone(), rule));
                }
            }
            next += 1;
        }
        found
    }

    /// The ways to make the move `chosen` and get past the lookahead.
    fn after(&self, start: &Simulation, chosen: ConflictingMove, terminal: TerminalIndex) -> Vec<Simulation> {
        let ready = match chosen {
            ConflictingMove::Shift => vec![start.clone()],
            ConflictingMove::Reduce(rule) => {
                self.reduce(start.clone(), rule).map(|parser| self.reduced(parser, Some(terminal))).unwrap_or_default()
            }
        };
        let pass = |parser: Simulation| match terminal {
            TerminalIndex::END => self.automaton.lookaheads.accepts[self.top(&parser)].then_some(parser),
            _ => self.push(parser, Symbol::Terminal(terminal), Derivation::Lookahead(terminal)),
        };
        ready.into_iter().filter_map(pass).collect()
    }

    fn kernel(&self, parser: &Simulation) -> &'a [ItemIndex] {
        &self.automaton.states[self.top(parser)].kernel
    }

    fn unify(
        &self,
        one: &[Simulation],
        other: &[Simulation],
        terminal: TerminalIndex,
        max_steps: usize,
    ) -> Option<[Simulation; 2]> {
        let pairs = one.iter().flat_map(|one| other.iter().map(move |other| [one.clone(), other.clone()]));
        // By the length of what has been read, and then in the order of their finding.
        let mut pending: BTreeMap<(usize, usize), [Simulation; 2]> = (0..).map(|order| (0, order)).zip(pairs).collect();
        let (mut seen, mut steps) = (HashSet::new(), pending.len());
        while let Some(((length, _), pair)) = pending.pop_first().filter(|_| steps < max_steps) {
            let [ones, others] =
                pair.map(|parser| self.reduced(parser, (terminal == TerminalIndex::END).then_some(terminal)));
            steps += ones.len() + others.len();
            for one in &ones {
                if let Some(other) = others.iter().find(|other| other.states == one.states) {
                    return Some([one.clone(), other.clone()]);
                }
            }
            // Only what one of them is in the middle of is worth reading next.
            let mut symbols: Vec<Symbol> = ones
                .iter()
                .chain(&others)
                .flat_map(|parser| self.kernel(parser))
                .filter_map(|&item| self.automaton.items.items[item].next)
                .collect();
            symbols.sort_unstable();
            symbols.dedup();
            for symbol in symbols {
                let can_read =
                    |parser: &&Simulation| self.automaton.states[self.top(parser)].successor(symbol).is_some();
                let read = |parser: &Simulation| self.push(parser.clone(), symbol, Derivation::Leaf(symbol));
                for one in ones.iter().filter(can_read) {
                    for pair in others.iter().filter(can_read).filter_map(|other| Some([read(one)?, read(other)?])) {
                        steps += 1;
                        if seen.insert([pair[0].states.clone(), pair[1].states.clone()]) {
                            pending.insert((length.saturating_add(self.shortest.length(symbol)), steps), pair);
                        }
                    }
                }
            }
        }
        None
    }

    /// Finishes the productions that `start` is in, the shortest way, up to the entry point.
    fn complete(&self, start: &Simulation) -> Option<Simulation> {
        self.completion(&start.states)?.items.into_iter().try_fold(start.clone(), |parser, item| {
            let mut symbols = self.unread(item).iter();
            let read =
                symbols.try_fold(parser, |parser, &symbol| self.push(parser, symbol, Derivation::Leaf(symbol)))?;
            self.reduce(read, self.automaton.item(item).rule?)
        })
    }
}
