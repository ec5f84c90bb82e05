//! The help for a conflict. Each fix is tried on the table, and is printed only if it ends that conflict and
//! makes no other.

mod levels;
#[cfg(test)]
mod tests;
mod trials;

use super::examples::written;
use crate::automaton::Conflict;
use crate::grammar::{Grammar, NonterminalKind, ProductionIndex};
use crate::inlining::{self, Endings, Inlined, Ranking};
use crate::layout::Layout;
use crate::support::cfg::{NonterminalIndex, ReductionIndex, Rule, TerminalIndex};
use crate::support::words::{listed, quoted};
use crate::syntax::{Evaluator, Settings};
use std::collections::BTreeSet;
pub(super) use trials::Trials;

/// Choosing one reading is harmless between operators. Elsewhere it may cost sentences.
const LOSS: &str = ", and input that only the other reading fits is an error";

pub(super) struct Cures<'a, 'b> {
    pub grammar: &'a Grammar,
    pub layout: Option<&'a Layout>,
    pub inlined: &'a Inlined,
    pub trials: &'b mut Trials<'a>,
    /// The conflicts to end, of which the first is shown.
    pub group: Vec<&'a Conflict>,
    pub is_ambiguous: bool,
}

/// The helps for the fixes that work.
struct Fixes {
    /// The only kind that never loses a sentence.
    inlining: Option<String>,
    choices: Vec<String>,
}

impl Fixes {
    fn is_empty(&self) -> bool {
        self.inlining.is_none() && self.choices.is_empty()
    }
}

impl Cures<'_, '_> {
    /// A fix that loses nothing comes first, then those that let the parser read on.
    pub fn helps(mut self) -> Vec<String> {
        let mut fixes = self.tried();
        // The group may need several different fixes, and the next build then shows what is left.
        let shown = self.group[0];
        let is_like = |conflict: &&Conflict| {
            conflict.reductions == shown.reductions && conflict.shifting.is_some() == shown.shifting.is_some()
        };
        if fixes.is_empty() && !self.group.iter().all(is_like) {
            self.group.retain(is_like);
            fixes = self.tried();
        }
        let hint = match self.is_ambiguous {
            true if fixes.is_empty() => Some("make the alternatives differ, or merge them and decide in an action"),
            false if fixes.inlining.is_none() => {
                Some("to lose no input, let the two share their symbols until the input tells them apart")
            }
            _ => None,
        };
        let condition = self.by_condition().filter(|_| fixes.inlining.is_none());
        fixes.inlining.into_iter().chain(fixes.choices).chain(hint.map(String::from)).chain(condition).collect()
    }

    /// A condition at the end of a body settles every conflict that ending it has, so this needs no trial.
    fn by_condition(&self) -> Option<String> {
        let (grammar, shown) = (self.grammar, self.group[0]);
        let losers = &shown.reductions[usize::from(shown.shifting.is_none())..];
        let productions: BTreeSet<_> = losers.iter().map(|&rule| self.production(rule)).collect();
        let is_written = |&production: &ProductionIndex| {
            let body = &grammar.productions[production];
            !grammar.is_helper(body.head)
                && grammar.tests_of(body).all(|test| body.occurrences[test.occurrence].place + 1 < body.items.len())
        };
        // Between operators it would hardly be meant, and it could end an empty body again and again.
        let has_tokens = losers.iter().all(|&rule| !self.inlined.cfg.rules[rule].body.is_empty());
        let rules_differ = shown.shifting.is_some() || !productions.contains(&self.production(shown.reductions[0]));
        (has_tokens && rules_differ && !self.is_between_operators() && productions.iter().all(is_written)).then(|| {
            let bodies = in_full(productions.iter().map(|&production| written(grammar, production)).collect());
            format!("if an attribute or the text ahead can tell, put a condition `if {{ ... }}` at the end of {bodies}")
        })
    }

    fn tried(&mut self) -> Fixes {
        let heads = self.reductions().map(|rule| self.inlined.cfg.rules[rule].head).collect();
        let inlining = match self.is_ambiguous {
            true => self.by_inlining(self.operator_symbols(), "each operator then gives its own precedence"),
            false => self.by_inlining(heads, "the choice then comes later, and both readings stay"),
        };
        let (yielding, reading) = (self.by_yielding(), self.by_levels_for_reading());
        // `#[yields]` touches one production, where a level reaches every use of its tokens.
        let choices = match self.is_between_operators() {
            true => reading.into_iter().chain(self.by_other_levels()).chain(yielding).collect(),
            false => yielding.into_iter().chain(reading).collect(),
        };
        Fixes { inlining, choices }
    }

    /// The productions that could end, in all conflicts of the group.
    fn reductions(&self) -> impl Iterator<Item = ReductionIndex> {
        self.group.iter().flat_map(|conflict| &conflict.reductions).copied()
    }

    /// Whether every production that could end has an operand last, and something before that.
    fn is_between_operators(&self) -> bool {
        let body = |rule: ReductionIndex| &self.inlined.cfg.rules[rule].body[..];
        let is_operation = |&rule: &ReductionIndex| matches!(body(rule), [_, .., last] if last.nonterminal().is_some());
        let continues = |&rule: &ReductionIndex| body(rule)[0].nonterminal().is_some();
        // Two phrases side by side, as in `f x`, have an operator that is not written.
        let is_application = |rule| body(rule).iter().all(|symbol| symbol.nonterminal().is_some());
        let has_application = self.reductions().any(is_application);
        let is_operators = |conflict: &&Conflict| {
            conflict.reductions.iter().all(is_operation)
                && conflict.shifting.as_ref().is_some_and(|rules| has_application || rules.iter().any(continues))
        };
        self.is_ambiguous && self.group.iter().all(is_operators)
    }

    fn caveat(&self, dead: &[ReductionIndex]) -> String {
        match dead.first() {
            Some(&variant) => format!(", and `{}` is never parsed", self.grammar.show_variant(variant)),
            None if self.is_between_operators() => String::new(),
            None => LOSS.into(),
        }
    }

    fn reading_wins(&self) -> String {
        let tokens = self.group.iter().filter(|conflict| conflict.shifting.is_some()).map(|conflict| conflict.terminal);
        let tokens: BTreeSet<TerminalIndex> = tokens.collect();
        format!("reading {} wins", quoted(tokens.iter().map(|&token| &self.grammar.terminals[token].name), "or"))
    }

    fn production(&self, rule: ReductionIndex) -> ProductionIndex {
        self.inlined.production_index(self.grammar, rule)
    }

    /// Those like `Op` in `E -> E Op E`, which stand for tokens in a body that has none of its own.
    fn operator_symbols(&self) -> BTreeSet<NonterminalIndex> {
        let Inlined { cfg, meanings, .. } = self.inlined;
        let unranked = self.reductions().filter(|&rule| meanings[rule].ranking == Ranking::Nothing);
        let bodies = unranked.map(|rule| &cfg.rules[rule].body);
        let used: BTreeSet<NonterminalIndex> = bodies.flatten().filter_map(|symbol| symbol.nonterminal()).collect();
        let is_tokens =
            |rule: &Rule| !rule.body.is_empty() && rule.body.iter().all(|symbol| symbol.terminal().is_some());
        used.into_iter().filter(|&head| cfg.rules.iter().filter(|rule| rule.head == head).all(is_tokens)).collect()
    }

    fn by_inlining(&mut self, heads: BTreeSet<NonterminalIndex>, effect: &str) -> Option<String> {
        let grammar = self.grammar;
        let may_be_inline = |&head: &NonterminalIndex| {
            matches!(grammar.nonterminals[head].kind, NonterminalKind::Private | NonterminalKind::Instance { .. })
        };
        let heads: Vec<NonterminalIndex> = heads.into_iter().filter(may_be_inline).collect();
        let all = (heads.len() > 1).then_some(&heads[..]);
        heads.chunks(1).take(2).chain(all).find_map(|chosen| {
            // The word goes before a rule, and so applies to all its instances.
            let names: BTreeSet<&str> = chosen.iter().map(|&head| grammar.declared_name(head)).collect();
            let is_inline = |head| {
                grammar.nonterminals[head].is_inline
                    || (!grammar.is_helper(head) && names.contains(grammar.declared_name(head)))
            };
            inlining::check(grammar, &is_inline).ok()?;
            let edited = inlining::write_out(grammar, self.layout, &grammar.bare, &is_inline, Endings::Nothing);
            self.trials.attempt(&edited, &self.group)?;
            // Its code may then have to wait.
            let has_code =
                grammar.productions.iter().any(|it| chosen.contains(&it.head) && !it.code.statements.is_empty());
            let strict = match (has_code && grammar.settings.evaluator == Evaluator::Lr, &grammar.settings) {
                (true, Settings { all_markers: true, .. }) => return None,
                (true, Settings { names_evaluator: true, .. }) => ", and remove `evaluate lr;`",
                _ => "",
            };
            let noun = if names.len() == 1 { "declaration" } else { "declarations" };
            Some(format!("put `inline` before the {noun} of {}{strict}: {effect}", quoted(names, "and")))
        })
    }

    /// Between two endings, yacc lets the later one yield. The other way is offered too.
    fn by_yielding(&mut self) -> Vec<String> {
        let has_endings = self.group.iter().any(|conflict| conflict.shifting.is_none());
        let losers = |is_first_kept: bool| {
            let of_conflict = |conflict: &&Conflict| {
                let mut productions: Vec<_> = conflict.reductions.iter().map(|&rule| self.production(rule)).collect();
                productions.sort_unstable();
                if conflict.shifting.is_none() {
                    productions.remove(if is_first_kept { 0 } else { productions.len() - 1 });
                }
                productions
            };
            let all = self.group.iter().flat_map(of_conflict);
            all.filter(|&production| self.grammar.productions[production].yields.is_none()).collect::<BTreeSet<_>>()
        };
        let mut choices = vec![losers(true)];
        choices.extend(has_endings.then(|| losers(false)).filter(|other| *other != choices[0]));
        choices.into_iter().filter_map(|losers| self.with_yields(&losers)).collect()
    }

    fn with_yields(&mut self, losers: &BTreeSet<ProductionIndex>) -> Option<String> {
        let (grammar, mut edited) = (self.grammar, self.inlined.clone());
        if losers.is_empty() || losers.iter().any(|&loser| grammar.is_helper(grammar.productions[loser].head)) {
            return None;
        }
        let yields = |rule| losers.iter().any(|&loser| grammar.is_same_alternative(loser, self.production(rule)));
        edited.cfg.rules.indices().for_each(|rule| edited.cfg.rules[rule].yields |= yields(rule));
        let shown = self.group[0];
        let winner = match (&shown.shifting, shown.reductions.iter().find(|&&rule| !edited.cfg.rules[rule].yields)) {
            (Some(_), _) if shown.terminal == TerminalIndex::END => "accepting the input wins".into(),
            (Some(_), _) => self.reading_wins(),
            (None, winner) => format!("ending `{}` wins", self.inlined.show(grammar, *winner?)),
        };
        let dead = self.trials.attempt(&edited, &self.group)?;
        let alternatives = in_full(losers.iter().map(|&loser| written(grammar, loser)).collect());
        let noun = if losers.len() == 1 { "the body" } else { "each body" };
        Some(format!("put `#[yields]` before {noun} of {alternatives}: then {winner}{}", self.caveat(&dead)))
    }
}

/// A fix can be followed only if it leaves nothing out.
fn in_full(mut items: Vec<String>) -> String {
    let last = items.pop().unwrap_or_default();
    listed([items.join(", "), last].into_iter().filter(|part| !part.is_empty()), "and")
}
