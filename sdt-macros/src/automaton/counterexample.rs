//! Finds an input that shows a conflict, with a derivation for each of its two moves.
//!
//! Two parsers are brought to the conflict and make one move each. Then both read the same
//! symbols, breadth first, until their stacks are equal again: the symbols read are then
//! ambiguous. If that takes too many steps, each parser is completed on its own.

use super::build::{Automaton, Conflict};
use super::items::ItemIndex;
use super::lookahead::{Claim, NodeIndex};
use super::states::StateIndex;
use crate::support::cfg::{Cfg, ReductionIndex, Symbol, TerminalIndex};
use crate::support::index::IndexVec;
use std::collections::{HashMap, HashSet, VecDeque};
use std::rc::Rc;

/// Simulation moves for one conflict, and for all the conflicts of a grammar.
const STEPS_EACH: usize = 3_000;
const STEPS_IN_ALL: usize = 15_000;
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
    states: Vec<StateIndex>,
    trees: Vec<Rc<Derivation>>,
}

pub struct Counterexamples<'a> {
    cfg: &'a Cfg,
    automaton: &'a Automaton,
    /// The state before each one on a shortest way to it.
    parents: IndexVec<StateIndex, Option<StateIndex>>,
    steps_left: usize,
}

impl<'a> Counterexamples<'a> {
    pub fn new(cfg: &'a Cfg, automaton: &'a Automaton) -> Self {
        let mut parents = automaton.rows.map(|_| None);
        // States are numbered breadth first.
        for (state, details) in automaton.states.enumerated() {
            for &(_, target) in &details.transitions {
                parents[target].get_or_insert(state);
            }
        }
        Self { cfg, automaton, parents, steps_left: STEPS_IN_ALL }
    }

    pub fn find(&mut self, conflict: &Conflict) -> Counterexample {
        let trees = self.prefix(conflict).into_iter().map(|symbol| Rc::new(Derivation::Leaf(symbol))).collect();
        let start = Simulation { states: self.way_to(conflict.node, conflict.terminal), trees };
        let other = conflict
            .reductions
            .get(1)
            .filter(|_| conflict.shifting.is_none())
            .map_or(ConflictingMove::Shift, |&rule| ConflictingMove::Reduce(rule));
        let moves = [ConflictingMove::Reduce(conflict.reductions[0]), other];
        let [one, other] = moves.map(|chosen| self.after(&start, chosen, conflict.terminal));
        let budget = self.steps_left.min(STEPS_EACH);
        let mut steps = 0;
        let unified = self.unify(&one, &other, conflict.terminal, budget, &mut steps);
        self.steps_left -= steps.min(budget);
        let is_ambiguous = unified.is_some();
        let [one, other] = unified
            .unwrap_or_else(|| [one, other].map(|parsers| parsers.first().unwrap_or(&start).clone()))
            .map(|parser| self.complete(&parser));
        Counterexample { readings: [(moves[0], one.trees), (moves[1], other.trees)], is_ambiguous }
    }

    /// The symbols on the stack at the conflict.
    pub fn prefix(&self, conflict: &Conflict) -> Vec<Symbol> {
        self.way_to(conflict.node, conflict.terminal)
            .into_iter()
            .filter_map(|state| self.automaton.rows[state].symbol)
            .collect()
    }

    /// The states on a short way to `state`, after which `terminal` can come.
    pub fn way_before(&self, state: StateIndex, terminal: TerminalIndex) -> Vec<StateIndex> {
        let lookaheads = &self.automaton.lookaheads;
        match lookaheads.reductions[state].iter().find(|claim| lookaheads.sets.contains(claim.node, terminal)) {
            Some(claim) => self.way_to(claim.node, terminal),
            None => self.shortest_way(state),
        }
    }

    /// The symbols on a short way to `state`.
    pub fn symbols_before(&self, state: StateIndex) -> Vec<Symbol> {
        self.shortest_way(state).into_iter().filter_map(|state| self.automaton.rows[state].symbol).collect()
    }

    fn shortest_way(&self, goal: StateIndex) -> Vec<StateIndex> {
        let mut way: Vec<StateIndex> = std::iter::successors(Some(goal), |&state| self.parents[state]).collect();
        way.reverse();
        way
    }

    /// The states on a short way to `goal`, along which it has the lookahead `terminal`.
    fn way_to(&self, goal: NodeIndex, terminal: TerminalIndex) -> Vec<StateIndex> {
        let Automaton { lookaheads, states, .. } = self.automaton;
        let (mut pending, mut next) = (VecDeque::from([goal]), HashMap::new());
        let mut origin = goal;
        while let Some(node) = pending.pop_front() {
            if lookaheads.generated.contains(node, terminal) {
                origin = node;
                break;
            }
            for &earlier in
                lookaheads.predecessors()[node].iter().filter(|&&earlier| lookaheads.sets.contains(earlier, terminal))
            {
                if earlier != goal && !next.contains_key(&earlier) {
                    next.insert(earlier, node);
                    pending.push_back(earlier);
                }
            }
        }
        let mut way = self.shortest_way(lookaheads.owners[origin]);
        let onward = std::iter::successors(next.get(&origin), |node| next.get(node));
        way.extend(
            onward
                .filter(|&&node| lookaheads.kernel_index(states, node).is_some())
                .map(|&node| lookaheads.owners[node]),
        );
        way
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
        budget: usize,
        steps: &mut usize,
    ) -> Option<[Simulation; 2]> {
        let mut pending: VecDeque<[Simulation; 2]> =
            one.iter().flat_map(|one| other.iter().map(move |other| [one.clone(), other.clone()])).collect();
        let mut seen = HashSet::new();
        while let Some(pair) = pending.pop_front().filter(|_| *steps < budget) {
            let [ones, others] =
                pair.map(|parser| self.reduced(parser, (terminal == TerminalIndex::END).then_some(terminal)));
            *steps += ones.len() + others.len();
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
                        *steps += 1;
                        if seen.insert([pair[0].states.clone(), pair[1].states.clone()]) {
                            pending.push_back(pair);
                        }
                    }
                }
            }
        }
        None
    }

    /// Finishes the productions that `start` is in, the shortest way, up to the entry point.
    fn complete(&self, start: &Simulation) -> Simulation {
        let (mut pending, mut seen) = (VecDeque::from([start.clone()]), HashSet::new());
        while let Some(parser) = pending.pop_front().filter(|_| seen.len() < STEPS_EACH) {
            if self.automaton.lookaheads.accepts[self.top(&parser)] {
                return parser;
            }
            for item in self.kernel(&parser).iter().map(|&item| self.automaton.items.items[item]) {
                let Some(rule) = item.rule else { continue };
                let read = self.cfg.rules[rule].body[item.dot..]
                    .iter()
                    .try_fold(parser.clone(), |parser, &symbol| self.push(parser, symbol, Derivation::Leaf(symbol)));
                pending.extend(
                    read.and_then(|parser| self.reduce(parser, rule))
                        .filter(|parser| seen.insert(parser.states.clone())),
                );
            }
        }
        start.clone()
    }
}
