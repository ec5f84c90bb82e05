//! Chooses the helps of one error, and their order.

use super::group::{Cures, Help};
use crate::automaton::Conflict;
use crate::support::words::quoted;
use std::collections::BTreeSet;

/// The advice where no edit can be named.
const ACCEPT_MORE: &str =
    "accept both with one production and check in an action, as in the cookbook's \"Accepting too much\"";

impl Cures<'_, '_> {
    /// Those that were tried come first. Among them a fix that loses nothing is first, then those that let the parser
    /// read on.
    pub fn helps(mut self) -> Vec<String> {
        let (rewriting, decisions) = self.edits();
        let loses_nothing = rewriting.as_ref().is_some_and(|help| help.is_tried);
        let hint = match self.counterexample.is_ambiguous {
            _ if loses_nothing => None,
            true => self
                .to_uncover_levels()
                .or_else(|| decisions.is_empty().then(|| format!("make the alternatives differ, or {ACCEPT_MORE}"))),
            false => Some(format!(
                "to lose no input, let the two share their symbols until the input tells them apart, or {ACCEPT_MORE}"
            )),
        };
        let mut edits: Vec<Help> = rewriting.into_iter().chain(decisions).collect();
        edits.sort_by_key(|help| !help.is_tried);
        let condition = self.by_condition().filter(|_| !loses_nothing);
        edits.into_iter().map(|help| format!("{}: {}", help.edit, help.effect)).chain(hint).chain(condition).collect()
    }

    /// The one that loses nothing, and those that decide. If none ends all conflicts of the error, they are for the
    /// ones between the same moves as the first.
    fn edits(&mut self) -> (Option<Help>, Vec<Help>) {
        let (mut aims, first) = (self.group.clone(), self.group[0]);
        let (rewriting, decisions) = (self.by_rewriting(&aims), self.by_deciding(&aims));
        aims.retain(|it| it.reductions == first.reductions && it.shifting.is_some() == first.shifting.is_some());
        if rewriting.is_some() || !decisions.is_empty() || aims.len() == self.group.len() {
            return (rewriting, decisions);
        }
        let partial = |help: Help| Help {
            effect: format!("that ends the first conflict of this error, and {}", help.effect),
            ..help
        };
        (self.by_rewriting(&aims).map(partial), self.by_deciding(&aims).into_iter().map(partial).collect())
    }

    /// For where `inline` alone is not enough.
    fn to_uncover_levels(&self) -> Option<String> {
        let names =
            BTreeSet::from_iter(self.hiding_levels(&self.group).into_iter().map(|it| self.grammar.declared_name(it)));
        (!names.is_empty()).then(|| format!(
            "an alternative of {} that is one nonterminal has no level; for the precedence lines to decide, write all \
             the operators in one rule, or use `inline`, and then give each operator a level (not tried)",
            quoted(names, "or")
        ))
    }

    fn by_deciding(&mut self, aims: &[&Conflict]) -> Vec<Help> {
        let (yielding, levels) = (self.by_yielding(aims), self.by_levels(aims));
        // `#[yields]` touches one production, where a level reaches every use of its tokens.
        match self.is_between_operators(aims) {
            true => levels.into_iter().chain(yielding).collect(),
            false => yielding.into_iter().chain(levels).collect(),
        }
    }
}
