//! Where a condition could settle a conflict. Only the user knows whether anything can tell, so none of this is tried.

use super::group::{Cures, in_full};
use crate::automaton::Conflict;
use crate::conflict::examples::token;
use crate::grammar::ProductionIndex;
use crate::support::cfg::Symbol;
use std::collections::BTreeSet;

const ASKED_ALWAYS: &str = "it is asked whatever token comes next, and if true it wins over later conditions";

impl Cures<'_, '_> {
    pub(super) fn by_condition(&self) -> Option<String> {
        // Between operators it would hardly be meant.
        let place =
            self.before_token().or_else(|| self.at_end()).filter(|_| !self.is_between_operators(&self.group))?;
        Some(format!("if an attribute or the text ahead can tell, put a condition `if {{ ... }}` {place} (not tried)"))
    }

    fn bodies(&self, productions: &BTreeSet<ProductionIndex>) -> Option<String> {
        let bodies = productions.iter().map(|&production| self.written(production));
        productions.iter().all(|&it| self.grammar.is_written(it)).then(|| in_full(bodies.collect()))
    }

    /// There it is asked about this one token.
    fn before_token(&self) -> Option<String> {
        let (shown, symbol) = (self.group[0], Symbol::Terminal(self.group[0].terminal));
        let items = Vec::from_iter(self.automaton.items_reading(shown.state, symbol).map(|it| self.automaton.item(it)));
        let rivals: BTreeSet<_> = items.iter().filter_map(|item| Some(self.causes.alternative(item.rule?))).collect();
        // A group takes no condition, and an option of the ending alternative would be one.
        let is_other = shown.reductions.iter().all(|&rule| !rivals.contains(&self.causes.alternative(rule)));
        let is_all = self.group.iter().all(|it| it.terminal == shown.terminal && it.shifting == shown.shifting);
        let fits = shown.shifting.is_some() && rivals.len() == 1 && items.iter().all(|item| item.dot > 0);
        let bodies = self.bodies(&rivals).filter(|_| fits && is_other && is_all)?;
        Some(format!("before {} in {bodies}", token(self.grammar, shown.terminal)))
    }

    /// There it settles every conflict that ending the body has, so those must all be in this error.
    fn at_end(&self) -> Option<String> {
        let (grammar, shown) = (self.grammar, self.group[0]);
        let losers = &shown.reductions[usize::from(shown.shifting.is_none())..];
        let productions: BTreeSet<_> = losers.iter().map(|&rule| self.causes.alternative(rule)).collect();
        let lacks_one = |&production: &ProductionIndex| {
            let body = &grammar.productions[production];
            grammar.tests_of(body).all(|test| body.occurrences[test.occurrence].place + 1 < body.items.len())
        };
        // It could end an empty body again and again.
        let has_tokens = losers.iter().all(|&rule| !self.inlined.cfg.rules[rule].body.is_empty());
        let differ = shown.shifting.is_some() || !productions.contains(&self.causes.alternative(shown.reductions[0]));
        let is_touched = |conflict: &&Conflict| {
            conflict.reductions.iter().any(|&it| productions.contains(&self.causes.alternative(it)))
        };
        let are_shown = self.automaton.conflicts.iter().filter(is_touched).count()
            == self.group.iter().copied().filter(is_touched).count();
        let is_all = self.group.iter().all(is_touched);
        let bodies = self.bodies(&productions).filter(|_| has_tokens && differ && are_shown && is_all)?;
        productions.iter().all(lacks_one).then(|| format!("at the end of {bodies}; {ASKED_ALWAYS}"))
    }
}
