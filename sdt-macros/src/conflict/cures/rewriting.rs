//! Fixes that lose no sentence, since they only let the parser choose later.

use super::group::{Cures, Help, UNTRIED, in_full, reductions};
use super::trials::Trial;
use crate::automaton::{Conflict, Recognizer};
use crate::conflict::examples::{token, written};
use crate::conflict::uses::uses;
use crate::grammar::{HelperKind, NonterminalKind, Production};
use crate::inlining::{self, Endings, Inlined};
use crate::support::cfg::{NonterminalIndex, ReductionIndex, Rule, Symbol};
use crate::support::index::Idx;
use crate::support::words::{listed, quoted};
use crate::syntax::{Evaluator, Settings};
use std::collections::BTreeSet;

const CHOOSES_LATER: &str = "the choice then comes later, and both readings stay";

impl Cures<'_, '_> {
    pub(super) fn by_rewriting(&mut self, aims: &[&Conflict]) -> Option<Help> {
        if self.counterexample.is_ambiguous {
            return self
                .by_inlining(aims, self.operator_symbols(aims), "each operator then gives its own precedence")
                .or_else(|| self.by_inlining(aims, self.hiding_levels(aims), "the precedence lines then decide"));
        }
        let heads = reductions(aims).map(|rule| self.inlined.cfg.rules[rule].head).collect();
        self.by_inlining(aims, heads, CHOOSES_LATER)
            .or_else(|| aims[0].reductions.iter().find_map(|&rule| self.by_right_recursion(aims, rule)))
    }

    /// The help for `edit`, unless the table of `edited` shows that it does not work.
    fn tried_as(
        &mut self,
        aims: &[&Conflict],
        edited: impl FnOnce() -> Inlined,
        edit: String,
        effect: &str,
    ) -> Option<Help> {
        if self.trials.is_spent() {
            return Some(Help { edit, effect: format!("{effect}{UNTRIED}"), is_tried: false });
        }
        let edited = edited();
        let Trial::Works(effects) = self.trials.attempt(&edited, aims, &self.group) else { return None };
        // Precedence may decide what was a conflict, once the tokens stand in other bodies.
        let (before, after) =
            (Recognizer::new(&self.inlined.cfg, self.automaton), Recognizer::new(&edited.cfg, &effects.automaton));
        let mut sentences = self.ways.sentences(&self.counterexample, self.stack[0]);
        if sentences.any(|it| before.accepts(&it) == Some(true) && after.accepts(&it) == Some(false)) {
            return None;
        }
        let effect = match listed(effects.also_ended.iter().map(|&terminal| token(self.grammar, terminal)), "and") {
            tokens if tokens.is_empty() => effect.into(),
            tokens => format!("{effect}; it also ends the conflict on {tokens}"),
        };
        Some(Help { edit, effect, is_tried: true })
    }

    fn by_inlining(&mut self, aims: &[&Conflict], heads: BTreeSet<NonterminalIndex>, effect: &str) -> Option<Help> {
        let (grammar, layout) = (self.grammar, self.layout);
        let may_be_inline = |&head: &NonterminalIndex| {
            matches!(grammar.nonterminals[head].kind, NonterminalKind::Private | NonterminalKind::Instance { .. })
        };
        let heads: Vec<NonterminalIndex> = heads.into_iter().filter(may_be_inline).collect();
        let all = (heads.len() > 1).then_some(&heads[..]);
        // Without a trial, all of them together are the likeliest to work.
        let singles = heads.chunks(1).take(if self.trials.is_spent() && all.is_some() { 0 } else { 2 });
        singles.chain(all).find_map(|chosen| {
            // The word goes before a rule, and so applies to all its instances.
            let names: BTreeSet<&str> = chosen.iter().map(|&head| grammar.declared_name(head)).collect();
            let is_inline = grammar.nonterminals.enumerated().map(|(head, nonterminal)| {
                nonterminal.is_inline || (!grammar.is_helper(head) && names.contains(grammar.declared_name(head)))
            });
            let is_inline = Vec::from_iter(is_inline);
            let is_inline = |head: NonterminalIndex| is_inline[head.index()];
            inlining::check(grammar, &is_inline).ok()?;
            // Its code may then have to wait.
            let has_code =
                grammar.productions.iter().any(|it| chosen.contains(&it.head) && !it.code.statements.is_empty());
            let strict = match (has_code && grammar.settings.evaluator == Evaluator::Lr, &grammar.settings) {
                (true, Settings { all_markers: true, .. }) => return None,
                (true, Settings { names_evaluator: true, .. }) => ", and remove `evaluate lr;`",
                _ => "",
            };
            let noun = if names.len() == 1 { "declaration" } else { "declarations" };
            let edit = format!("put `inline` before the {noun} of {}{strict}", quoted(names, "and"));
            self.tried_as(
                aims,
                || inlining::write_out(grammar, layout, &grammar.bare, &is_inline, Endings::Nothing),
                edit,
                effect,
            )
        })
    }

    /// `X+` ends a phrase after each element. A right-recursive list ends none before its last.
    fn by_right_recursion(&mut self, aims: &[&Conflict], rule: ReductionIndex) -> Option<Help> {
        let (grammar, inlined, list) = (self.grammar, self.inlined, self.inlined.cfg.rules[rule].head);
        let NonterminalKind::Helper(HelperKind::List { element, separator, .. }) = &grammar.nonterminals[list].kind
        else {
            return None;
        };
        let uses_list = |production: &Production| {
            !grammar.is_helper(production.head)
                && production.occurrences.iter().any(|it| it.symbol == Symbol::Nonterminal(list))
        };
        let all: BTreeSet<_> =
            grammar.productions.indices().filter(|&it| uses_list(&grammar.productions[it])).collect();
        let here = uses(grammar, inlined, self.automaton, &self.stack, rule).into_iter().map(|it| it.production);
        let mut choices = vec![&here.collect::<BTreeSet<_>>() & &all, all];
        choices.dedup();

        let is_free = |name: &String| {
            !self.new_names.contains(name)
                && grammar.nonterminals.iter().all(|it| it.name != *name)
                && grammar.terminals.iter().all(|it| it.name != *name)
        };
        let mut stem = String::from_iter(element.split(|it: char| !it.is_ascii_alphabetic()));
        stem.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
        let stem = stem + if separator.is_some() { "Sequence" } else { "List" };
        let name = (0..).map(|count| "Right".repeat(count) + &stem).find(is_free)?;
        let rest = separator.as_ref().map_or(format!("{name}1?"), |separator| format!("({separator} {name}1)?"));
        let help = choices.into_iter().filter(|users| !users.is_empty()).find_map(|users| {
            let bodies = BTreeSet::from_iter(users.iter().map(|&user| written(grammar, user)));
            let edit = format!(
                "add the right-recursive list `{name} -> {element} {rest};`, and write it for the repetition in {}, \
                 as `{name}?` if that may be empty",
                in_full(bodies.into_iter().collect())
            );
            let is_edited =
                |rule| inlined.variants(grammar, rule).any(|it| users.contains(&grammar.variants[it].production));
            self.tried_as(aims, || with_right_recursion(inlined, list, is_edited), edit, CHOOSES_LATER)
        })?;
        self.new_names.insert(name);
        Some(help)
    }
}

/// `inlined` with a right-recursive copy of `list`, which takes its place in the rules for which `is_edited` holds.
fn with_right_recursion(
    inlined: &Inlined,
    list: NonterminalIndex,
    is_edited: impl Fn(ReductionIndex) -> bool,
) -> Inlined {
    let (mut edited, copy) = (inlined.clone(), NonterminalIndex::new(inlined.cfg.nonterminal_count));
    edited.cfg.nonterminal_count += 1;
    for rule in inlined.cfg.rules.indices().filter(|&rule| is_edited(rule)) {
        let uses = edited.cfg.rules[rule].body.iter_mut().filter(|symbol| **symbol == Symbol::Nonterminal(list));
        uses.for_each(|symbol| *symbol = Symbol::Nonterminal(copy));
    }
    let own = inlined.cfg.rules.enumerated().filter(|(_, rule)| rule.head == list && !rule.is_replaced);
    let (longer, firsts): (Vec<_>, Vec<_>) =
        own.partition(|(_, rule)| rule.body.first() == Some(&Symbol::Nonterminal(list)));
    let separator = |rule: &Rule| {
        let separators = firsts.iter().filter_map(|(_, first)| rule.body[1..].strip_suffix(&first.body[..]));
        Some([separators.min_by_key(|separator| separator.len())?, &[Symbol::Nonterminal(copy)]].concat())
    };
    let rests: BTreeSet<Vec<Symbol>> =
        longer.iter().filter_map(|(_, rule)| separator(rule)).chain([Vec::new()]).collect();
    for &(index, first) in &firsts {
        for rest in &rests {
            edited.cfg.rules.push(Rule { head: copy, body: [&first.body[..], rest].concat(), ..first.clone() });
            edited.meanings.push(inlined.meanings[index].clone());
        }
    }
    edited
}
