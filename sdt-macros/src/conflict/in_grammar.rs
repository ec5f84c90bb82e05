//! Conflicts that the grammar has without any marker.

use super::causes::Causes;
use super::cures::{Cures, Trials};
use super::examples::{Examples, difference, token, written};
use super::forks::{Fork, Group, merged};
use super::uses::uses;
use crate::automaton::{Automaton, Conflict, ConflictingMove, Counterexample, Stack, Ways};
use crate::grammar::{Grammar, HelperKind, MAX_VARIANTS, NonterminalKind, ProductionIndex};
use crate::inlining::Inlined;
use crate::layout::Layout;
use crate::support::cfg::{ReductionIndex, TerminalIndex};
use crate::support::diagnostic::Diagnostic;
use crate::support::words::listed;
use std::collections::BTreeSet;

/// Each takes several searches, and nobody reads more.
const MAX_ERRORS: usize = 100;
/// How many of a group's conflicts are compared for the shortest sentence.
const MAX_CANDIDATES: usize = 16;

struct Reporter<'a> {
    grammar: &'a Grammar,
    inlined: &'a Inlined,
    automaton: &'a Automaton,
    ways: &'a Ways<'a>,
    causes: &'a Causes<'a>,
    examples: Examples<'a>,
}

pub(super) fn errors(
    grammar: &Grammar,
    layout: Option<&Layout>,
    inlined: &Inlined,
    automaton: &Automaton,
) -> Vec<Diagnostic> {
    if automaton.conflicts.is_empty() {
        return Vec::new();
    }
    let (ways, causes) = (&Ways::new(&inlined.cfg, automaton), &Causes::new(grammar, inlined, automaton));
    let reporter = Reporter { grammar, inlined, automaton, ways, causes, examples: Examples::new(grammar) };
    let (mut trials, mut groups, mut errors) = (
        Trials::new(grammar, inlined, automaton, causes),
        merged(causes.groups(ways), &inlined.cfg, ways, causes),
        Vec::new(),
    );
    let left = groups.split_off(groups.len().min(MAX_ERRORS));
    for Group { conflicts: mut group, fork } in groups {
        let stack = reporter.move_shortest_first(&mut group);
        let counterexample = ways.counterexample(group[0], &stack);
        let error = reporter.describe(group[0], &stack, &counterexample);
        let error = reporter.other_members(&group).into_iter().fold(error, Diagnostic::note);
        let error = fork.into_iter().fold(error, |error, (count, fork)| reporter.name_fork(error, count, fork));
        let error = reporter.name_limits(error, group[0], counterexample.is_ambiguous);
        let cures = Cures {
            grammar,
            layout,
            inlined,
            automaton,
            ways,
            causes,
            trials: &mut trials,
            group,
            stack,
            counterexample,
        };
        errors.push(cures.helps().into_iter().fold(error, Diagnostic::help));
    }
    errors.extend(left.first().map(|next| {
        let count =
            if left.len() == 1 { "1 more conflict is".into() } else { format!("{} more conflicts are", left.len()) };
        Diagnostic::new(
            inlined.production(grammar, next.conflicts[0].reductions[0]).location,
            format!("{count} not shown"),
        )
        .note(format!("one build shows at most {MAX_ERRORS}, and the next one is here"))
    }));
    errors
}

impl Reporter<'_> {
    /// Gives the stack that leads to it.
    fn move_shortest_first(&self, group: &mut [&Conflict]) -> Stack {
        group.sort_by_key(|conflict| self.ways.least_length(conflict));
        let (mut first, mut best) = (0, self.ways.to_conflict(group[0]));
        for (index, conflict) in group.iter().enumerate().take(MAX_CANDIDATES).skip(1) {
            let way = self.ways.to_conflict(conflict);
            if way.length < best.length {
                (first, best) = (index, way);
            }
        }
        group[..=first].rotate_right(1);
        best.stack
    }

    fn describe(&self, conflict: &Conflict, stack: &Stack, counterexample: &Counterexample) -> Diagnostic {
        let Self { grammar, inlined, automaton, ref examples, .. } = *self;
        let first_use = |rule| uses(grammar, inlined, automaton, stack, rule).into_iter().next();
        let ending = |rule: ReductionIndex| match first_use(rule) {
            Some(outer) => format!(
                "ending {} {} in {}",
                if inlined.cfg.rules[rule].body.is_empty() { "an empty" } else { "an element of" },
                written(grammar, inlined.production_index(grammar, rule)),
                written(grammar, outer.production)
            ),
            None => format!("ending `{}`", inlined.show(grammar, rule)),
        };
        let (token, [(first, one), (second, other)]) = (token(grammar, conflict.terminal), &counterexample.readings);
        let [first, second] = [first, second].map(|chosen| match *chosen {
            ConflictingMove::Reduce(rule) => ending(rule),
            ConflictingMove::Shift if conflict.terminal == TerminalIndex::END => "accepting the input".into(),
            ConflictingMove::Shift => format!("reading {token}"),
        });
        let kind = if conflict.shifting.is_some() { "shift/reduce" } else { "reduce/reduce" };
        let blamed = conflict.reductions[usize::from(conflict.shifting.is_none())];
        let location =
            first_use(blamed).map_or(inlined.production(grammar, blamed).location, |it| it.occurrence.location);
        if counterexample.is_ambiguous {
            let [smaller, other_smaller] =
                difference(one, other).map(|phrase| examples.derivation(&inlined.cfg, phrase));
            return Diagnostic::new(location, format!("{kind} conflict on {token}: the grammar is ambiguous"))
                .note(format!("this sentence has two parses: {}", examples.sentence(one)))
                .note(format!("{first} at the `•` gives\n          {smaller}"))
                .note(format!("{second} gives\n          {other_smaller}"));
        }
        let show =
            |forest| format!("{}\n          {}", examples.sentence(forest), examples.derivation(&inlined.cfg, forest));
        Diagnostic::new(location, format!("{kind} conflict on {token}: one token of lookahead is not enough to choose"))
            .note(format!("{first} at the `•` is right for: {}", show(one)))
            .note(format!("{second} is right for: {}", show(other)))
    }

    /// The notes that show the rest of `group`.
    fn other_members(&self, group: &[&Conflict]) -> Vec<String> {
        let (grammar, causes) = (self.grammar, self.causes);
        let others = |of_conflict: &dyn Fn(&Conflict) -> BTreeSet<ProductionIndex>| {
            &group.iter().flat_map(|conflict| of_conflict(conflict)).collect::<BTreeSet<_>>() - &of_conflict(group[0])
        };
        let ending = |conflict: &Conflict| conflict.reductions.iter().map(|&rule| causes.alternative(rule)).collect();
        // The error itself shows two moves.
        let shown = group[0].reductions.iter().take(1 + usize::from(group[0].shifting.is_none()));
        let shown: BTreeSet<_> = shown.map(|&rule| causes.alternative(rule)).collect();
        let endings = &(&others(&ending) | &ending(group[0])) - &shown;
        let rivals = &(&others(&|conflict| causes.rivals(conflict)) - &endings) - &shown;
        let tokens: BTreeSet<_> = group.iter().map(|it| it.terminal).filter(|&it| it != group[0].terminal).collect();
        let list = |productions: &BTreeSet<_>| listed(productions.iter().map(|&it| written(grammar, it)), "and");
        let notes = [
            (endings.is_empty(), format!("the same goes for {}", list(&endings))),
            (
                tokens.is_empty(),
                format!("the conflict is also on {}", listed(tokens.iter().map(|&it| token(grammar, it)), "and")),
            ),
            (rivals.is_empty(), format!("the parser could also read on in {}", list(&rivals))),
        ];
        notes.into_iter().filter(|(is_empty, _)| !is_empty).map(|(_, note)| note).collect()
    }

    fn name_fork(&self, error: Diagnostic, count: usize, fork: Fork) -> Diagnostic {
        let [one, other] = fork.map(|alternative| written(self.grammar, alternative));
        error.note(format!("these are {count} conflicts with one cause: {one} and {other} can start alike")).help(
            "keep those two from starting alike, by their symbols or by a condition `if { ... }` at the start of one (not tried)",
        )
    }

    /// Adds the limits of ours that may have made `conflict`.
    fn name_limits(&self, mut error: Diagnostic, conflict: &Conflict, is_ambiguous: bool) -> Diagnostic {
        let heads =
            conflict.reductions.iter().map(|&rule| &self.grammar.nonterminals[self.inlined.cfg.rules[rule].head]);
        let mut options = heads.filter(|head| matches!(head.kind, NonterminalKind::Helper(HelperKind::ExcessOption)));
        if let Some(option) = options.next().filter(|_| !is_ambiguous) {
            error = error
                .note(format!(
                    "the options of one body are written out up to a limit of {MAX_VARIANTS} combinations, and `{}` is past \
                     it, so the parser must decide early whether it is there",
                    option.name
                ))
                .help("move some options of that body into a nonterminal of their own");
        }
        if self.automaton.is_merged && !is_ambiguous {
            error = error.note("the full LR(1) table passed its size limit, so this may be a conflict of LALR(1) only");
        }
        error
    }
}
