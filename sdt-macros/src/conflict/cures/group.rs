//! The conflicts of one error, and what all kinds of fixes ask about them.

use super::trials::{Effects, Trials};
use crate::automaton::{Automaton, Conflict, Counterexample, Recognizer, Sentence, Stack, Ways};
use crate::conflict::causes::Causes;
use crate::grammar::Grammar;
use crate::inlining::{Inlined, Ranking};
use crate::layout::Layout;
use crate::support::cfg::{NonterminalIndex, ReductionIndex, Rule, TerminalIndex};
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
    /// The `stack` leads to the first, and the `counterexample` shows it.
    pub group: Vec<&'a Conflict>,
    pub stack: Stack,
    pub counterexample: Counterexample,
}

pub(super) struct Help {
    pub text: String,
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

    /// Those like `Op` in `E -> E Op E`, which stand for tokens in a body that has none of its own.
    pub(super) fn operator_symbols(&self, aims: &[&Conflict]) -> BTreeSet<NonterminalIndex> {
        let Inlined { cfg, meanings, .. } = self.inlined;
        let unranked = reductions(aims).filter(|&rule| meanings[rule].ranking == Ranking::Nothing);
        let bodies = unranked.map(|rule| &cfg.rules[rule].body);
        let used: BTreeSet<NonterminalIndex> = bodies.flatten().filter_map(|symbol| symbol.nonterminal()).collect();
        let is_tokens =
            |rule: &Rule| !rule.body.is_empty() && rule.body.iter().all(|symbol| symbol.terminal().is_some());
        used.into_iter().filter(|&head| cfg.rules.iter().filter(|rule| rule.head == head).all(is_tokens)).collect()
    }

    pub(super) fn reading_wins(&self, aims: &[&Conflict]) -> String {
        let tokens = aims.iter().filter(|conflict| conflict.shifting.is_some()).map(|conflict| conflict.terminal);
        let tokens: BTreeSet<TerminalIndex> = tokens.collect();
        format!("reading {} wins", quoted(tokens.iter().map(|&token| &self.grammar.terminals[token].name), "or"))
    }

    /// Some that are lost if `aims` are decided as in `edited`. `effects` are those of its table, if that was built.
    pub(super) fn lost_sentences(
        &self,
        aims: &[&Conflict],
        edited: &Inlined,
        effects: Option<&Effects>,
    ) -> Vec<Sentence> {
        // Conflicts with other productions are the likeliest to lose something else.
        let (mut kinds, mut sorted) = (BTreeSet::new(), Vec::new());
        for &conflict in aims {
            let endings = Vec::from_iter(conflict.reductions.iter().map(|&rule| self.causes.alternative(rule)));
            sorted.push((!kinds.insert((endings, self.causes.rivals(conflict))), conflict));
        }
        sorted.sort_by_key(|&(is_repeat, _)| is_repeat);
        let is_rejected = |sentence: &Sentence| {
            effects.is_none_or(|it| Recognizer::new(&edited.cfg, &it.automaton).accepts(sentence) == Some(false))
        };
        let mut lost = Vec::new();
        for (is_repeat, conflict) in sorted.into_iter().take(MAX_SEARCHES) {
            if lost.len() < if is_repeat { 1 } else { MAX_LOST } {
                let sentence = self.ways.lost_sentence(conflict, &edited.cfg).filter(is_rejected);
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
