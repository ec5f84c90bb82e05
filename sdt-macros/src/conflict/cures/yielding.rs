//! Fixes by `#[yields(...)]`, with just the tokens of the conflicts that the error shows.

use super::group::{Cures, Help, in_full, reductions};
use super::trials::Trial;
use crate::automaton::Conflict;
use crate::conflict::examples::{losses, written};
use crate::grammar::{Grammar, ProductionIndex};
use crate::support::cfg::{TerminalIndex, Yielding};
use std::collections::{BTreeMap, BTreeSet};

/// The tokens that each alternative is to yield.
type Losers = BTreeMap<ProductionIndex, BTreeSet<TerminalIndex>>;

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

    fn losers(&self, aims: &[&Conflict], is_last_kept: bool) -> Losers {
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
            rivals.sort_by_key(|&rival| !grammar.is_helper(grammar.productions[rival].head));
            for &loser in rivals.iter().skip(usize::from(conflict.shifting.is_none())) {
                losers.entry(loser).or_default().insert(conflict.terminal);
            }
        }
        losers
    }

    fn with_yields(&mut self, aims: &[&Conflict], losers: &Losers) -> Option<Help> {
        let (grammar, shown) = (self.grammar, aims[0]);
        if losers.keys().any(|&loser| grammar.is_helper(grammar.productions[loser].head)) {
            return None;
        }
        let mut edited = self.inlined.clone();
        for rule in edited.cfg.rules.indices().filter(|&rule| self.inlined.cfg.rules[rule].test.is_none()) {
            if let Some(tokens) = losers.get(&self.causes.alternative(rule)) {
                let is_unrestricted = tokens.contains(&TerminalIndex::END);
                edited.cfg.rules[rule].yields.add(&Yielding { is_unrestricted, terminals: tokens.clone() });
            }
        }
        if !self.trials.decides_only(&edited.cfg, aims, &self.group) {
            return None;
        }
        // Only a table without conflicts shows what is never parsed.
        let is_last = aims.len() == self.automaton.conflicts.len();
        let effects = match is_last.then(|| self.trials.attempt(&edited, aims, &self.group)) {
            Some(Trial::Works(effects)) => Some(effects),
            Some(Trial::Fails) => return None,
            Some(Trial::Untried) | None => None,
        };
        let winner = match shown.shifting {
            Some(_) if shown.terminal == TerminalIndex::END => "accepting the input wins".into(),
            Some(_) => self.reading_wins(aims),
            None => {
                let winner =
                    reductions(&[shown]).find(|&rule| !edited.cfg.rules[rule].yields.contains(shown.terminal))?;
                match grammar.is_helper(edited.cfg.rules[winner].head) {
                    true => format!("ending an element of {} wins", written(grammar, self.causes.alternative(winner))),
                    false => format!("ending `{}` wins", self.inlined.show(grammar, winner)),
                }
            }
        };
        let mut bodies: BTreeMap<String, Vec<String>> = BTreeMap::new();
        for (&loser, tokens) in losers {
            bodies.entry(yields_attribute(grammar, tokens)).or_default().push(written(grammar, loser));
        }
        let step = |(attribute, bodies): (String, Vec<String>)| {
            format!(
                "put {attribute} before {} body of {}",
                if bodies.len() == 1 { "the" } else { "each" },
                in_full(bodies)
            )
        };
        let steps = Vec::from_iter(bodies.into_iter().map(step)).join(", and ");
        let lost = self.lost_sentences(aims, &edited, effects.as_deref());
        let text = format!("{steps}: then {winner}{}{}", self.never_parsed(effects.as_deref()), losses(grammar, &lost));
        Some(Help { text, is_tried: true })
    }
}
