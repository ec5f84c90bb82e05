//! Fixes by `#[yields(...)]`, with just the tokens of the conflicts that the error shows.

use super::group::{Cures, Help, in_full};
use super::trials::Trial;
use crate::automaton::Conflict;
use crate::conflict::examples::losses;
use crate::grammar::{Grammar, ProductionIndex};
use crate::inlining::Inlined;
use crate::support::cfg::{TerminalIndex, Yielding};
use crate::support::words::listed;
use std::collections::{BTreeMap, BTreeSet};

/// The tokens that each alternative is to yield.
pub(super) type Losers = BTreeMap<ProductionIndex, BTreeSet<TerminalIndex>>;

/// The end of input has no name, so only a plain `#[yields]` covers it.
pub fn yields_attribute(grammar: &Grammar, tokens: &BTreeSet<TerminalIndex>) -> String {
    let names = Vec::from_iter(tokens.iter().map(|&token| grammar.terminals[token].name.as_str()));
    if tokens.contains(&TerminalIndex::END) {
        "`#[yields]`".into()
    } else {
        format!("`#[yields({})]`", names.join(", "))
    }
}

impl Cures<'_, '_> {
    /// Between two endings, yacc lets the later one yield. The other way is offered too.
    pub(super) fn by_yielding(&mut self, aims: &[&Conflict]) -> Vec<Help> {
        let mut choices = vec![self.losers(aims, false), self.losers(aims, true)];
        choices.dedup();
        choices.iter().filter_map(|losers| self.with_yields(aims, losers)).collect()
    }

    pub(super) fn losers(&self, aims: &[&Conflict], is_last_kept: bool) -> Losers {
        let (grammar, mut losers) = (self.grammar, Losers::new());
        // An alternative that loses to reading cannot win that token elsewhere.
        let (against_reading, others): (Vec<&Conflict>, _) = aims.iter().partition(|it| it.shifting.is_some());
        for conflict in against_reading.into_iter().chain(others) {
            let yields = |&rule: &_| {
                self.inlined.cfg.rules[rule].yields.contains(conflict.terminal)
                    || losers.get(&self.causes.alternative(rule)).is_some_and(|it| it.contains(&conflict.terminal))
            };
            let rivals = conflict.reductions.iter().filter(|rule| !yields(rule));
            let mut rivals = Vec::from_iter(rivals.map(|&rule| self.causes.alternative(rule)));
            rivals.sort_unstable();
            if is_last_kept {
                rivals.reverse();
            }
            // A repetition has no body of its own to take the attribute.
            rivals.sort_by_key(|&rival| grammar.is_written(rival));
            for &loser in rivals.iter().skip(usize::from(conflict.shifting.is_none())) {
                losers.entry(loser).or_default().insert(conflict.terminal);
            }
        }
        losers
    }

    /// The grammar in which `losers` yield, unless one of them has no body to say so.
    pub(super) fn yielding(&self, losers: &Losers) -> Option<Inlined> {
        if !losers.keys().all(|&loser| self.grammar.is_written(loser)) {
            return None;
        }
        let mut edited = self.inlined.clone();
        for rule in edited.cfg.rules.indices().filter(|&rule| self.inlined.cfg.rules[rule].test.is_none()) {
            if let Some(tokens) = losers.get(&self.causes.alternative(rule)) {
                let is_unrestricted = tokens.contains(&TerminalIndex::END);
                edited.cfg.rules[rule].yields.add(&Yielding { is_unrestricted, terminals: tokens.clone() });
            }
        }
        Some(edited)
    }

    pub(super) fn yielding_steps(&self, losers: &Losers) -> Vec<String> {
        let mut bodies: BTreeMap<String, Vec<String>> = BTreeMap::new();
        for (&loser, tokens) in losers {
            bodies.entry(yields_attribute(self.grammar, tokens)).or_default().push(self.written(loser));
        }
        let step = |(attribute, bodies): (String, Vec<String>)| {
            format!(
                "put {attribute} before {} body of {}",
                if bodies.len() == 1 { "the" } else { "each" },
                in_full(bodies)
            )
        };
        bodies.into_iter().map(step).collect()
    }

    fn with_yields(&mut self, aims: &[&Conflict], losers: &Losers) -> Option<Help> {
        let edited = self.yielding(losers)?;
        if !self.trials.decides_only(&edited.cfg, aims, &self.group) {
            return None;
        }
        let effects = match self.attempt_if_last(aims, &edited) {
            Trial::Works(effects) => Some(effects),
            Trial::Fails => return None,
            Trial::Untried => None,
        };
        let (steps, winners) = (self.yielding_steps(losers).join(", and "), self.winners(aims, &edited));
        let lost = losses(self.grammar, &self.lost_sentences(aims, &edited, effects.as_deref()));
        Some(Help {
            edit: steps,
            effect: format!("then {winners}{}{lost}", self.never_parsed(effects.as_deref())),
            is_tried: true,
        })
    }

    /// For a fix that only makes moves lose, which is exact without a table. One shows what is never parsed, but only
    /// if it has no conflict left.
    pub(super) fn attempt_if_last(&mut self, aims: &[&Conflict], edited: &Inlined) -> Trial {
        let is_last = aims.len() == self.automaton.conflicts.len();
        if is_last { self.trials.attempt(edited, aims, &self.group) } else { Trial::Untried }
    }

    fn winners(&self, aims: &[&Conflict], edited: &Inlined) -> String {
        let (grammar, rules) = (self.grammar, &edited.cfg.rules);
        let between_endings = aims.iter().filter(|conflict| conflict.shifting.is_none());
        let endings: BTreeSet<String> = between_endings
            .filter_map(|it| it.reductions.iter().find(|&&rule| !rules[rule].yields.contains(it.terminal)))
            .map(|&rule| match grammar.is_helper(rules[rule].head) {
                true => format!("an element of {}", self.written(self.causes.alternative(rule))),
                false => format!("`{}`", self.inlined.show(grammar, rule)),
            })
            .collect();
        let ending = (!endings.is_empty()).then(|| format!("ending {} wins", listed(endings, "or")));
        let reading = aims.iter().find(|conflict| conflict.shifting.is_some()).map(|first| match first.terminal {
            TerminalIndex::END => "accepting the input wins".into(),
            _ if self.hiding_levels(aims).is_empty() => self.reading_wins(aims),
            _ => self.reading_wins(aims) + ", whatever the precedence lines say",
        });
        Vec::from_iter(reading.into_iter().chain(ending)).join(", and elsewhere ")
    }
}
