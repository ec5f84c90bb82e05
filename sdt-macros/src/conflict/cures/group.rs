//! The conflicts of one error, and what all kinds of fixes ask about them.

use super::trials::{Effects, Trials};
use crate::automaton::{Answers, Automaton, Conflict, Counterexample, Loss, Recognizer, Stack, Ways};
use crate::conflict::causes::Causes;
use crate::conflict::examples::written;
use crate::grammar::{Grammar, ProductionIndex};
use crate::inlining::{Inlined, Ranking};
use crate::layout::Layout;
use crate::support::cfg::{NonterminalIndex, ReductionIndex, TerminalIndex};
use crate::support::graph::reachable;
use crate::support::words::{listed, quoted};
use std::collections::BTreeSet;

/// How many of a group's conflicts are searched for a lost sentence, and how many sentences one help gives.
const MAX_SEARCHES: usize = 6;
const MAX_LOST: usize = 3;

/// The end of a help for which no table was built.
pub(super) const UNTRIED: &str = "; this was not tried, since the limit for trying fixes is reached";

pub struct Cures<'a, 'b> {
    pub grammar: &'a Grammar,
    pub layout: Option<&'a Layout>,
    pub inlined: &'a Inlined,
    pub automaton: &'a Automaton,
    pub ways: &'a Ways<'a>,
    pub causes: &'a Causes<'a>,
    pub trials: &'b mut Trials<'a>,
    /// Those that the helps of earlier errors have proposed.
    pub new_names: &'b mut BTreeSet<String>,
    /// The `stack` leads to the first, and the `counterexample` shows it.
    pub group: Vec<&'a Conflict>,
    pub stack: Stack,
    pub counterexample: Counterexample,
}

pub(super) struct Help {
    /// What to change, and what comes of it.
    pub edit: String,
    pub effect: String,
    pub is_tried: bool,
}

/// The productions that could end, in all these conflicts.
pub(super) fn reductions(aims: &[&Conflict]) -> impl Iterator<Item = ReductionIndex> {
    aims.iter().flat_map(|conflict| &conflict.reductions).copied()
}

/// A fix can be followed only if it leaves nothing out.
pub(super) fn in_full(mut items: Vec<String>) -> String {
    let last = items.pop().unwrap_or_default();
    listed([items.join(", "), last].into_iter().filter(|part| !part.is_empty()), "and")
}

impl Cures<'_, '_> {
    /// Whether every production that could end has an operand last, and something before that.
    pub(super) fn is_between_operators(&self, aims: &[&Conflict]) -> bool {
        let body = |rule: ReductionIndex| &self.inlined.cfg.rules[rule].body[..];
        let is_operation = |&rule: &ReductionIndex| matches!(body(rule), [_, .., last] if last.nonterminal().is_some());
        let continues = |&rule: &ReductionIndex| body(rule)[0].nonterminal().is_some();
        // Two phrases side by side, as in `f x`, have an operator that is not written.
        let is_application = |rule| body(rule).iter().all(|symbol| symbol.nonterminal().is_some());
        let has_application = reductions(aims).any(is_application);
        let is_operators = |conflict: &&Conflict| {
            conflict.reductions.iter().all(is_operation)
                && conflict.shifting.as_ref().is_some_and(|rules| has_application || rules.iter().any(continues))
        };
        self.counterexample.is_ambiguous && aims.iter().all(is_operators)
    }

    /// Those like `Op` in `E -> E Op E`, which stand for tokens in a body that has none of its own, and those that they
    /// are made of.
    pub(super) fn operator_symbols(&self, aims: &[&Conflict]) -> BTreeSet<NonterminalIndex> {
        if !self.is_between_operators(aims) {
            return BTreeSet::new();
        }
        let (Inlined { cfg, meanings, .. }, by_head) = (self.inlined, self.inlined.cfg.rules_by_head());
        let used = |rule: ReductionIndex| cfg.rules[rule].body.iter().filter_map(|symbol| symbol.nonterminal());
        let parts = |head: NonterminalIndex| by_head[head].iter().flat_map(|&rule| used(rule)).collect::<Vec<_>>();
        let is_operator = |head: &NonterminalIndex| {
            let bodies = || by_head[*head].iter().map(|&rule| &cfg.rules[rule].body[..]);
            bodies().all(|body| body.len() == 1 || (!body.is_empty() && body.iter().all(|it| it.terminal().is_some())))
        };
        let unranked = reductions(aims).filter(|&rule| meanings[rule].ranking == Ranking::Nothing);
        let candidates: BTreeSet<_> = unranked.flat_map(used).collect();
        let families = candidates.into_iter().map(|head| reachable([head], cfg.nonterminal_count, parts));
        families.filter(|family| family.iter().all(is_operator)).flatten().collect()
    }

    /// Those like `E` in `E -> T; T -> T "-" E;` where `"-"` has a level. The parser must end `E -> T` first, which has
    /// none, so it never gets to compare the levels.
    pub(super) fn hiding_levels(&self, aims: &[&Conflict]) -> BTreeSet<NonterminalIndex> {
        let cfg = &self.inlined.cfg;
        let has_level = |it: &&&Conflict| it.shifting.is_some() && cfg.terminals[it.terminal].is_some();
        let rules = aims.iter().filter(has_level).flat_map(|conflict| conflict.reductions.iter().copied());
        let hides = |&rule: &ReductionIndex| {
            cfg.rules[rule].body.len() == 1 && cfg.rules[rule].precedence.is_none() && self.causes.takes_operand(rule)
        };
        let heads = rules.filter(hides).map(|rule| cfg.rules[rule].head);
        heads.filter(|&head| self.counterexample.is_ambiguous && !self.grammar.is_helper(head)).collect()
    }

    /// The production of `alternative` as this error shows it, in backticks. A rule with parameters has several.
    pub(super) fn written(&self, alternative: ProductionIndex) -> String {
        let own = reductions(&self.group).find(|&rule| self.causes.alternative(rule) == alternative);
        written(self.grammar, own.map_or(alternative, |rule| self.inlined.production_index(self.grammar, rule)))
    }

    /// The conflicts of the other errors.
    pub(super) fn other_conflicts(&self) -> impl Iterator<Item = &Conflict> {
        let own: BTreeSet<_> = self.group.iter().map(|conflict| (conflict.state, conflict.terminal)).collect();
        self.automaton.conflicts.iter().filter(move |conflict| !own.contains(&(conflict.state, conflict.terminal)))
    }

    pub(super) fn reading_wins(&self, aims: &[&Conflict]) -> String {
        let tokens = aims.iter().filter(|conflict| conflict.shifting.is_some()).map(|conflict| conflict.terminal);
        let tokens: BTreeSet<TerminalIndex> = tokens.collect();
        let tokens = quoted(tokens.iter().map(|&token| &self.grammar.terminals[token].name), "or");
        format!(
            "reading {tokens} wins{}",
            if self.is_between_operators(aims) { ", so phrases group to the right" } else { "" }
        )
    }

    /// Some that are lost if `aims` are decided as in `edited`. `effects` are those of its table, if that was built.
    pub(super) fn lost_sentences(&self, aims: &[&Conflict], edited: &Inlined, effects: Option<&Effects>) -> Vec<Loss> {
        // Conflicts with other productions are the likeliest to lose something else.
        let (mut kinds, mut sorted) = (BTreeSet::new(), Vec::new());
        for &conflict in aims {
            let endings = Vec::from_iter(
                conflict.reductions.iter().map(|&rule| self.inlined.production_index(self.grammar, rule)),
            );
            sorted.push((!kinds.insert((endings, self.causes.rivals(conflict))), conflict));
        }
        sorted.sort_by_key(|&(is_repeat, _)| is_repeat);
        let is_rejected = |Loss { sentence, answers }: &Loss| {
            *answers == Answers::False
                || effects.is_none_or(|it| Recognizer::new(&edited.cfg, &it.automaton).accepts(sentence) == Some(false))
        };
        let mut lost = Vec::new();
        for (is_repeat, conflict) in sorted.into_iter().take(MAX_SEARCHES) {
            if lost.len() < if is_repeat { 1 } else { MAX_LOST } {
                let sentence = self.ways.loss(conflict, &edited.cfg).filter(is_rejected);
                lost.extend(sentence.filter(|sentence| !lost.contains(sentence)));
            }
        }
        lost
    }

    /// The part of a help that names a production which would be of no more use.
    pub(super) fn never_parsed(&self, effects: Option<&Effects>) -> String {
        let dead = effects.and_then(|effects| effects.dead.first());
        dead.map(|&variant| format!(", so `{}` is never parsed", self.grammar.show_variant(variant)))
            .unwrap_or_default()
    }
}
