//! Groups the conflicting cells of a table by their cause, so that each independent one gets one error.
//!
//! ```text
//! S -> "if" E "{" "}";    E -> Id | Id "." Id | E "." Id | Id "{" "}";
//! ```
//!
//! Ending `E -> Id` conflicts with reading `"."`, and with reading `"{"`. Those are two causes, since either can be
//! mended or decided without the other. In `E -> E "+" E | E "*" E`, all four conflicts are one.

use crate::automaton::{Automaton, Conflict, ItemIndex, Stack, StateIndex, Ways};
use crate::grammar::{Grammar, ProductionIndex};
use crate::inlining::Inlined;
use crate::support::cfg::{Cfg, NonterminalIndex, ReductionIndex, Rule, Symbol, TerminalIndex};
use crate::support::graph::components;
use crate::support::index::{Idx, IndexVec, Partition, define_index};
use std::collections::{BTreeMap, BTreeSet};

/// How many conflicts between two endings are followed up to their token. Later ones are grouped by their state.
const MAX_FOLLOWED: usize = 2_000;
/// Empty productions could otherwise be reduced without end.
const MAX_REDUCTIONS: usize = 100;

define_index! { MemberIndex; }

/// Those that have one cause.
pub(super) type Conflicts<'a> = Vec<&'a Conflict>;

/// Members are in one group if they share a key. The groups are in the order of their first members.
pub(super) fn grouped<Member, Key: Ord>(
    members: impl IntoIterator<Item = Member>,
    mut keys: impl FnMut(&Member) -> Vec<Key>,
) -> Vec<Vec<Member>> {
    let members = Vec::from_iter((0..).map(MemberIndex::new).zip(members));
    let (mut partition, mut firsts) = (Partition::new(members.len()), BTreeMap::new());
    for (index, member) in &members {
        keys(member).into_iter().for_each(|key| partition.unite(*index, *firsts.entry(key).or_insert(*index)));
    }
    let mut groups: BTreeMap<MemberIndex, Vec<Member>> = BTreeMap::new();
    members.into_iter().for_each(|(index, member)| groups.entry(partition.find(index)).or_default().push(member));
    groups.into_values().collect()
}

/// A place in an alternative, by the symbol after it. The start state has no alternative.
type Place = (Option<ProductionIndex>, Option<Symbol>);

/// Conflicts that share one of these have one cause.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Cause {
    /// The same moves compete, in any state.
    SameMoves(BTreeSet<ProductionIndex>, TerminalIndex, BTreeSet<ProductionIndex>),
    /// An operator, or a production that ends with an operand.
    Operator(ProductionIndex),
    /// A token between operators. Its one level would decide for all that use it.
    Level(TerminalIndex),
    /// The same alternative could end, or go on at the same place.
    Continuation(ProductionIndex, Place),
    /// The same alternative could end, or one of some operators could follow that differ only in their token, as `=` and
    /// `+=` do. They have this head, and these symbols on each side.
    LikeOperators(ProductionIndex, NonterminalIndex, [Vec<Symbol>; 2]),
    /// The same alternatives could end, and it makes no difference to what follows.
    SamePhrase(BTreeSet<ProductionIndex>),
    /// The same alternatives could end, and the token is then read in the same states.
    SameStates(BTreeSet<ProductionIndex>, Vec<StateIndex>),
    /// The same alternatives could end, and after this one the token is read at the same place.
    SamePlace(BTreeSet<ProductionIndex>, ProductionIndex, Place),
}

pub(super) struct Causes<'a> {
    grammar: &'a Grammar,
    inlined: &'a Inlined,
    automaton: &'a Automaton,
    /// For each production, the first that was written as the same alternative.
    alternatives: IndexVec<ProductionIndex, ProductionIndex>,
    /// Nonterminals share a number if each can start with the other, and if each can end with the other.
    left_recursions: IndexVec<NonterminalIndex, usize>,
    right_recursions: IndexVec<NonterminalIndex, usize>,
}

/// The symbols of `rule`, without its tests.
fn symbols<'a>(grammar: &'a Grammar, cfg: &'a Cfg, rule: ReductionIndex) -> impl DoubleEndedIterator<Item = Symbol> {
    cfg.rules[rule].body.iter().copied().filter(|&symbol| !grammar.is_marker(symbol))
}

impl<'a> Causes<'a> {
    pub fn new(grammar: &'a Grammar, inlined: &'a Inlined, automaton: &'a Automaton) -> Self {
        let (cfg, by_head) = (&inlined.cfg, inlined.cfg.rules_by_head());
        let recursions = |corner: &dyn Fn(ReductionIndex) -> Option<Symbol>| {
            let corners = |head| by_head[head].iter().filter_map(|&rule| corner(rule)?.nonterminal()).collect();
            components(cfg.nonterminal_count, corners)
        };
        let left_recursions = recursions(&|rule| symbols(grammar, cfg, rule).next());
        let right_recursions = recursions(&|rule| symbols(grammar, cfg, rule).next_back());
        Self { grammar, inlined, automaton, alternatives: grammar.alternatives(), left_recursions, right_recursions }
    }

    /// The causes of each error. Several share one if a single `#[yields(...)]` would decide them, since a help decides
    /// only what its error shows.
    pub fn groups(&self, ways: &Ways<'_>) -> Vec<Vec<Conflicts<'a>>> {
        let mut budget = 0..MAX_FOLLOWED;
        let causes = grouped(&self.automaton.conflicts, |conflict| {
            let endings = self.endings(conflict);
            let mut causes = match conflict.shifting {
                Some(_) => self.against_reading(conflict),
                None => budget
                    .next()
                    .and_then(|_| self.between_endings(conflict, &endings, &ways.to_state(conflict.state)))
                    .unwrap_or_else(|| vec![Cause::SameStates(endings.clone(), vec![conflict.state])]),
            };
            causes.push(Cause::SameMoves(endings, conflict.terminal, self.rivals(conflict)));
            causes
        });
        grouped(causes, |cause| {
            let is_written = |&ending: &ProductionIndex| self.grammar.is_written(ending);
            let yields = |conflict: &&'a Conflict| {
                let terminal = conflict.terminal;
                self.endings(conflict).into_iter().filter(is_written).map(move |ending| (ending, terminal))
            };
            cause.iter().flat_map(yields).collect()
        })
    }

    pub fn endings(&self, conflict: &Conflict) -> BTreeSet<ProductionIndex> {
        conflict.reductions.iter().map(|&rule| self.alternative(rule)).collect()
    }

    pub fn alternative(&self, rule: ReductionIndex) -> ProductionIndex {
        self.alternatives[self.inlined.production_index(self.grammar, rule)]
    }

    fn place(&self, item: ItemIndex) -> Place {
        let item = self.automaton.item(item);
        (item.rule.map(|rule| self.alternative(rule)), item.next)
    }

    /// The alternatives that the parser is in the middle of, and that could go on with the token.
    pub fn rivals(&self, conflict: &Conflict) -> BTreeSet<ProductionIndex> {
        let items = self.automaton.items_going_on_with(conflict.state, conflict.terminal);
        items.filter(|_| conflict.shifting.is_some()).filter_map(|item| self.place(item).0).collect()
    }

    /// Whether `rule` can end with itself.
    pub fn takes_operand(&self, rule: ReductionIndex) -> bool {
        let (cfg, recursions) = (&self.inlined.cfg, &self.right_recursions);
        let last = symbols(self.grammar, cfg, rule).next_back().and_then(Symbol::nonterminal);
        last.is_some_and(|last| recursions[last] == recursions[cfg.rules[rule].head])
    }

    /// The alternative of `item`, if that has read nothing but a phrase which can start with itself.
    fn operator(&self, item: ItemIndex) -> Option<ProductionIndex> {
        let (item, recursions) = (self.automaton.item(item), &self.left_recursions);
        let rule = &self.inlined.cfg.rules[item.rule?];
        let read = Vec::from_iter(rule.body[..item.dot].iter().filter(|&&symbol| !self.grammar.is_marker(symbol)));
        let [&Symbol::Nonterminal(first)] = read[..] else { return None };
        (recursions[first] == recursions[rule.head]).then_some(self.alternative(item.rule?))
    }

    fn like_operators(&self, ending: ProductionIndex, item: ItemIndex) -> Option<Cause> {
        let item = self.automaton.item(item);
        let Rule { head, body, .. } = &self.inlined.cfg.rules[item.rule.filter(|&rule| self.takes_operand(rule))?];
        let (before, [Symbol::Terminal(_), after @ ..]) = body.split_at(item.dot) else { return None };
        Some(Cause::LikeOperators(ending, *head, [before.to_vec(), after.to_vec()]))
    }

    fn against_reading(&self, conflict: &Conflict) -> Vec<Cause> {
        let mut causes = Vec::new();
        for item in self.automaton.items_going_on_with(conflict.state, conflict.terminal) {
            for &rule in &conflict.reductions {
                causes.push(Cause::Continuation(self.alternative(rule), self.place(item)));
                causes.extend(self.like_operators(self.alternative(rule), item));
                if let Some(operator) = self.operator(item).filter(|_| self.takes_operand(rule)) {
                    causes.extend([operator, self.alternative(rule)].map(Cause::Operator));
                    let ranking = self.inlined.meanings[rule].ranking.token();
                    causes.extend(ranking.into_iter().chain([conflict.terminal]).map(Cause::Level));
                }
            }
        }
        causes
    }

    /// Any `stack` with the conflict's state on top will do, since states are split by the lookaheads of such a cell.
    fn between_endings(
        &self,
        conflict: &Conflict,
        endings: &BTreeSet<ProductionIndex>,
        stack: &[StateIndex],
    ) -> Option<Vec<Cause>> {
        let (mut causes, mut stacks) = (Vec::new(), Vec::new());
        for &rule in &conflict.reductions {
            let stack = self.up_to_shift(stack, rule, conflict.terminal)?;
            let places =
                self.automaton.items_going_on_with(*stack.last()?, conflict.terminal).map(|item| self.place(item));
            causes.extend(places.map(|place| Cause::SamePlace(endings.clone(), self.alternative(rule), place)));
            stacks.push(stack);
        }
        causes.push(match stacks.windows(2).all(|pair| pair[0] == pair[1]) {
            true => Cause::SamePhrase(endings.clone()),
            false => Cause::SameStates(endings.clone(), stacks.iter().filter_map(|it| it.last().copied()).collect()),
        });
        Some(causes)
    }

    /// Reduces by `rule`, and goes on reducing until `terminal` could be read.
    fn up_to_shift(&self, stack: &[StateIndex], rule: ReductionIndex, terminal: TerminalIndex) -> Option<Stack> {
        let mut stack = self.automaton.reduced(&self.inlined.cfg, stack, rule)?;
        for _ in 0..MAX_REDUCTIONS {
            let top = *stack.last()?;
            if self.automaton.items_going_on_with(top, terminal).next().is_some() {
                return Some(stack);
            }
            stack = self.automaton.reduced(&self.inlined.cfg, &stack, self.automaton.claims(top, terminal).next()?)?;
        }
        None
    }
}
