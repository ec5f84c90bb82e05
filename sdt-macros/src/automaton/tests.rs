//! The table against a plain canonical LR(1) construction, which shares no code with it.

use super::{Action, Automaton, Conflict, StateIndex, Ways, build};
use crate::support::cfg::{
    Associativity, Cfg, NonterminalIndex, Precedence, ReductionIndex, Rule, Symbol, TerminalIndex,
};
use crate::support::shortest::Shortest;
use fastrand::Rng;
use std::collections::{BTreeMap, BTreeSet};

/// A rule, a dot and a lookahead. The last rule is `S' -> S`.
type Item = (usize, usize, TerminalIndex);
type ItemSet = BTreeSet<Item>;

#[derive(Debug, PartialEq)]
enum Cell {
    Empty,
    Shift,
    Reduce(usize),
    Forbidden,
    Conflict,
}

struct Oracle<'a> {
    cfg: &'a Cfg,
    bodies: Vec<Vec<Symbol>>,
    /// `None` stands for the empty string.
    first: BTreeMap<NonterminalIndex, BTreeSet<Option<TerminalIndex>>>,
}

impl<'a> Oracle<'a> {
    fn new(cfg: &'a Cfg) -> Self {
        let bodies =
            cfg.rules.iter().map(|rule| rule.body.clone()).chain([vec![Symbol::Nonterminal(cfg.starts[0])]]).collect();
        let mut oracle = Self { cfg, bodies, first: BTreeMap::new() };
        loop {
            let before = oracle.first.clone();
            for rule in cfg.rules.iter() {
                let first = oracle.first_of(&rule.body);
                oracle.first.entry(rule.head).or_default().extend(first);
            }
            if oracle.first == before {
                return oracle;
            }
        }
    }

    fn first_of(&self, symbols: &[Symbol]) -> BTreeSet<Option<TerminalIndex>> {
        let mut first = BTreeSet::from([None]);
        for symbol in symbols {
            if first.remove(&None) {
                match symbol {
                    Symbol::Terminal(terminal) => first.extend([Some(*terminal)]),
                    Symbol::Nonterminal(nonterminal) => first.extend(self.first.get(nonterminal).into_iter().flatten()),
                }
            }
        }
        first
    }

    fn closure(&self, mut pending: Vec<Item>) -> ItemSet {
        let mut set = ItemSet::new();
        while let Some(item @ (rule, dot, lookahead)) = pending.pop() {
            if let (true, Some(Symbol::Nonterminal(next))) = (set.insert(item), self.bodies[rule].get(dot)) {
                for follower in self.first_of(&self.bodies[rule][dot + 1..]) {
                    let rules = self.cfg.rules.iter().enumerate().filter(|(_, rule)| rule.head == *next);
                    pending.extend(rules.map(|(rule, _)| (rule, 0, follower.unwrap_or(lookahead))));
                }
            }
        }
        set
    }

    fn goto(&self, set: &ItemSet, symbol: Symbol) -> ItemSet {
        self.closure(
            set.iter()
                .filter(|item| self.bodies[item.0].get(item.1) == Some(&symbol))
                .map(|item| (item.0, item.1 + 1, item.2))
                .collect(),
        )
    }

    fn cell(&self, set: &ItemSet, terminal: TerminalIndex) -> Cell {
        let shifts = set.iter().any(|item| self.bodies[item.0].get(item.1) == Some(&Symbol::Terminal(terminal)));
        let reductions =
            set.iter().filter(|item| item.1 == self.bodies[item.0].len() && item.2 == terminal).map(|item| item.0);
        // Each reduction meets the shift on its own.
        let duel = |rule: usize| match (
            self.cfg.rules.get(rule).and_then(|rule| rule.precedence),
            self.cfg.terminals[terminal],
        ) {
            _ if !shifts => Cell::Reduce(rule),
            (Some(own), Some(token)) if own.level > token.level => Cell::Reduce(rule),
            (Some(own), Some(token)) if own.level < token.level => Cell::Shift,
            (Some(_), Some(token)) => match token.associativity {
                Associativity::Left => Cell::Reduce(rule),
                Associativity::Right => Cell::Shift,
                Associativity::Nonassociative => Cell::Forbidden,
            },
            _ => Cell::Conflict,
        };
        let mut duels: Vec<(usize, Cell)> = reductions.map(|rule| (rule, duel(rule))).collect();
        // The shift is out of the running once any reduction has beaten it, and the others then only meet each other.
        let shifts = shifts && duels.iter().all(|(_, outcome)| matches!(outcome, Cell::Shift | Cell::Conflict));
        duels.retain(|(_, outcome)| *outcome != Cell::Shift);
        let yields = |(rule, outcome): &(usize, Cell)| {
            *outcome != Cell::Forbidden && self.cfg.rules.get(*rule).is_some_and(|rule| rule.yields.contains(terminal))
        };
        if shifts || !duels.iter().all(yields) {
            duels.retain(|duel| !yields(duel));
        }
        let ended = |(rule, outcome)| if outcome == Cell::Conflict && !shifts { Cell::Reduce(rule) } else { outcome };
        let mut outcomes: Vec<Cell> = duels.into_iter().map(ended).collect();
        outcomes.dedup();
        match outcomes.len() {
            0 if shifts => Cell::Shift,
            0 => Cell::Empty,
            1 => outcomes.remove(0),
            _ => Cell::Conflict,
        }
    }

    /// Walks both automata together. Gives whether the canonical one has a conflict, and the
    /// first cell in which the two differ.
    fn compare(&self, automaton: &Automaton) -> (bool, Option<String>) {
        let mut pending = vec![(self.closure(vec![(self.cfg.rules.len(), 0, TerminalIndex::END)]), StateIndex(0))];
        let (mut seen, mut difference) = (BTreeSet::new(), None);
        while let Some((set, state)) = pending.pop() {
            if !seen.insert((set.clone(), state)) {
                continue;
            }
            let row = &automaton.rows[state];
            pending
                .extend(row.gotos.iter().map(|&(head, target)| (self.goto(&set, Symbol::Nonterminal(head)), target)));
            for terminal in self.cfg.terminals.indices() {
                let action = row.forced.map(Action::Reduce).or(row
                    .actions
                    .iter()
                    .find(|cell| cell.0 == terminal)
                    .map(|cell| cell.1));
                match (self.cell(&set, terminal), action) {
                    (Cell::Conflict, _) => return (true, None),
                    (Cell::Shift, Some(Action::Shift(target))) => {
                        pending.push((self.goto(&set, Symbol::Terminal(terminal)), target))
                    }
                    (Cell::Reduce(rule), Some(Action::Accept)) if rule == self.cfg.rules.len() => {}
                    (Cell::Reduce(rule), Some(Action::Reduce(same))) if ReductionIndex(rule as u32) == same => {}
                    // A reduction in place of an error only delays it.
                    (Cell::Empty | Cell::Forbidden, None) | (Cell::Empty, Some(Action::Reduce(_))) => {}
                    (cell, action) => difference = Some(format!("{state:?} on {terminal:?}: {action:?} for {cell:?}")),
                }
            }
        }
        (false, difference)
    }
}

fn random_grammar(rng: &mut Rng, with_precedence: bool) -> Cfg {
    let (terminals, nonterminals) = (rng.u32(2..5), rng.u32(2..5));
    let associativities =
        [(); 3].map(|()| [Associativity::Left, Associativity::Right, Associativity::Nonassociative][rng.usize(..3)]);
    let precedence = |rng: &mut Rng| {
        Some(rng.usize(..3))
            .filter(|_| with_precedence)
            .map(|level| Precedence { level, associativity: associativities[level] })
    };
    let terminal = |rng: &mut Rng| Symbol::Terminal(TerminalIndex(rng.u32(1..=terminals)));
    let (mut rules, has_look_alikes) = (Vec::<Rule>::new(), rng.bool());
    for head in 0..nonterminals {
        for alternative in 0..rng.usize(1..if head == 0 { 8 } else { 3 }) {
            // The first alternative uses only later nonterminals, so each derives a sentence.
            let lowest = if alternative == 0 { head + 1 } else { 0 };
            let symbol = |rng: &mut Rng| match rng.bool() && lowest < nonterminals {
                true => Symbol::Nonterminal(NonterminalIndex(rng.u32(lowest..nonterminals))),
                false => terminal(rng),
            };
            let body = match rules.last() {
                // Equal bodies under different heads, in several contexts, are what LALR(1) gets wrong.
                _ if has_look_alikes && head == 0 => {
                    vec![terminal(rng), Symbol::Nonterminal(NonterminalIndex(rng.u32(1..nonterminals))), terminal(rng)]
                }
                Some(last)
                    if has_look_alikes
                        && head > 1
                        && alternative == 0
                        && last.body.iter().all(|symbol| matches!(symbol, Symbol::Terminal(_))) =>
                {
                    last.body.clone()
                }
                _ => (0..rng.usize(..4)).map(|_| symbol(rng)).collect(),
            };
            rules.push(Rule { precedence: precedence(rng), ..Rule::new(NonterminalIndex(head), body) });
        }
    }
    let terminals = [None].into_iter().chain((0..terminals).map(|_| precedence(rng))).collect();
    Cfg {
        modes: Default::default(),
        sites: Vec::new(),
        terminals,
        nonterminal_count: nonterminals as usize,
        rules: rules.into_iter().collect(),
        starts: vec![NonterminalIndex(0)],
    }
}

/// How many grammars had no conflict, and how many of those needed more states than LALR(1).
fn check(with_precedence: impl Fn(u64) -> bool, with_yields: bool) -> (usize, usize) {
    let (mut clean, mut split) = (0, 0);
    for seed in 0..6000 {
        let rng = &mut Rng::with_seed(seed);
        let mut cfg = random_grammar(rng, with_precedence(seed));
        for rule in cfg.rules.iter_mut().filter(|_| with_yields) {
            rule.yields.is_unrestricted = rng.u32(..3) == 0;
            rule.yields.terminals = (1..5).map(TerminalIndex).filter(|_| rng.u32(..3) == 0).collect();
            rule.precedence = rule.precedence.filter(|_| rng.bool());
        }
        let automaton = build(&cfg);
        let (has_conflict, difference) = Oracle::new(&cfg).compare(&automaton);
        assert_eq!(
            (!automaton.conflicts.is_empty(), difference.filter(|_| !has_conflict)),
            (has_conflict, None),
            "seed {seed}: {cfg:?}"
        );
        let cores: BTreeSet<_> = automaton.states.iter().map(|state| &state.kernel).collect();
        clean += usize::from(!has_conflict);
        split += usize::from(!has_conflict && cores.len() < automaton.states.len());
    }
    (clean, split)
}

#[test]
fn agrees_with_canonical_lr1() {
    let (clean, split) = check(|_| false, false);
    assert!(clean > 1000 && split > 0 && split < clean / 20, "{clean} grammars, {split} split");
}

#[test]
fn agrees_with_canonical_lr1_after_precedence() {
    let (clean, split) = check(|_| true, false);
    assert!(clean > 1000 && split > 50, "{clean} grammars, {split} split");
}

#[test]
fn agrees_with_canonical_lr1_after_yielding() {
    let (clean, split) = check(|seed| seed % 2 == 0, true);
    assert!(clean > 1000 && split > 50, "{clean} grammars, {split} split");
}

/// The fewest tokens with which a parser that may make any move meets `conflict`, ends its first rule, and accepts.
/// It tries every stack of a few states.
fn shortest_sentence(cfg: &Cfg, automaton: &Automaton, conflict: &Conflict) -> Option<usize> {
    let mut pending = BTreeSet::from_iter(cfg.terminals.indices().map(|next| (0, vec![StateIndex(0)], next, false)));
    let mut seen = BTreeSet::new();
    while let Some((length, stack, next, has_met)) = pending.pop_first() {
        let top = stack[stack.len() - 1];
        if has_met && next == TerminalIndex::END && automaton.lookaheads.accepts[top] {
            return Some(length);
        } else if stack.len() > 6 || length > 6 || !seen.insert((stack.clone(), next, has_met)) {
            continue;
        }
        for rule in automaton.claims(top, next) {
            let meets = (top, next, rule) == (conflict.state, conflict.terminal, conflict.reductions[0]);
            pending.extend(automaton.reduced(cfg, &stack, rule).map(|stack| (length, stack, next, has_met || meets)));
        }
        if let Some(target) = automaton.states[top].successor(Symbol::Terminal(next)) {
            let (stack, length) =
                ([&stack[..], &[target]].concat(), length + Shortest::new(cfg).length(Symbol::Terminal(next)));
            pending.extend(cfg.terminals.indices().map(|next| (length, stack.clone(), next, has_met)));
        }
    }
    None
}

#[test]
fn no_sentence_with_a_conflict_is_shorter_than_its_way_says() {
    let (mut found, mut equal) = (0, 0);
    for seed in 0..600 {
        let cfg = random_grammar(&mut Rng::with_seed(seed), false);
        let automaton = build(&cfg);
        let Some(conflict) = automaton.conflicts.last() else { continue };
        let Some(shortest) = shortest_sentence(&cfg, &automaton, conflict) else { continue };
        let length = Ways::new(&cfg, &automaton).to_conflict(conflict).length;
        assert!(length <= shortest, "seed {seed}: {length} for {shortest}");
        (found, equal) = (found + 1, equal + usize::from(length == shortest));
    }
    // The others need a deeper stack.
    assert!(found > 100 && equal * 10 > found * 9, "{equal} of {found}");
}
