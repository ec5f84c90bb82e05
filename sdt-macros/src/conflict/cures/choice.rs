//! Chooses the helps of one error, and their order.

use super::group::{Cures, Help};
use crate::automaton::Conflict;

/// The advice where no edit can be named.
const ACCEPT_MORE: &str =
    "accept both with one production and check in an action, as in the cookbook's \"Accepting too much\"";

impl<'a> Cures<'a, '_> {
    /// Those that were tried come first. Among them a fix that loses nothing is first, then those that let the parser
    /// read on.
    pub fn helps(mut self) -> Vec<String> {
        let group = self.group.clone();
        let (mut rewriting, mut decisions) = (self.by_rewriting(&group), self.by_deciding(&group));
        // The group may need several different fixes, and the next build then shows what is left.
        let (shown, rules) = (group[0], &self.inlined.cfg.rules);
        let is_like =
            |it: &Conflict| it.reductions == shown.reductions && it.shifting.is_some() == shown.shifting.is_some();
        let likes: Vec<&'a Conflict> = group.iter().copied().filter(|it| is_like(it)).collect();
        if rewriting.is_none() && decisions.is_empty() && likes.len() < group.len() {
            (rewriting, decisions) = (self.by_rewriting(&likes), self.by_deciding(&likes));
        }
        // Levels for all the productions that end with an operand may decide another error too, such as a dangling `else`.
        let is_infix =
            |it: &Conflict| it.reductions.iter().all(|&rule| rules[rule].body.first() == rules[rule].body.last());
        let infixes: Vec<&'a Conflict> = group.iter().copied().filter(|it| is_infix(it)).collect();
        if self.is_between_operators(&infixes)
            && (1..group.len()).contains(&infixes.len())
            && self.by_levels(&group).is_empty()
        {
            decisions.splice(..0, self.by_levels(&infixes));
        }

        let loses_nothing = rewriting.as_ref().is_some_and(|help| help.is_tried);
        let hint = match self.counterexample.is_ambiguous {
            _ if loses_nothing => None,
            true => decisions.is_empty().then(|| format!("make the alternatives differ, or {ACCEPT_MORE}")),
            false => Some(format!(
                "to lose no input, let the two share their symbols until the input tells them apart, or {ACCEPT_MORE}"
            )),
        };
        let mut edits: Vec<Help> = rewriting.into_iter().chain(decisions).collect();
        edits.sort_by_key(|help| !help.is_tried);
        let condition = self.by_condition().filter(|_| !loses_nothing);
        edits.into_iter().map(|help| help.text).chain(hint).chain(condition).collect()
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
