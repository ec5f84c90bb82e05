//! Conflicts that the grammar has without any marker.

use super::causes::{Causes, Conflicts};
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
/// How many further causes one error shows.
const MAX_CAUSES: usize = 8;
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
    let mut new_names = BTreeSet::new();
    let left = groups.split_off(groups.len().min(MAX_ERRORS));
    for Group { causes: mut members, fork } in groups {
        let stack = reporter.move_shortest_first(&mut members[0]);
        let (counterexample, group) = (ways.counterexample(members[0][0], &stack), members.concat());
        let error = reporter.describe(group[0], &stack, &counterexample);
        let notes = reporter.other_members(&members[0]).into_iter().chain(reporter.other_causes(&mut members[1..]));
        let error = notes.fold(error, Diagnostic::note);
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
            new_names: &mut new_names,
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
            inlined.production(grammar, next.causes[0][0].reductions[0]).location,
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

    /// The two moves of `counterexample`.
    fn moves(&self, conflict: &Conflict, stack: &Stack, counterexample: &Counterexample) -> [String; 2] {
        let Self { grammar, inlined, automaton, .. } = *self;
        counterexample.readings.each_ref().map(|&(chosen, _)| match chosen {
            ConflictingMove::Shift if conflict.terminal == TerminalIndex::END => "accepting the input".into(),
            ConflictingMove::Shift => format!("reading {}", token(grammar, conflict.terminal)),
            ConflictingMove::Reduce(rule) => match uses(grammar, inlined, automaton, stack, rule).first() {
                Some(outer) => format!(
                    "ending {} {} in {}",
                    if inlined.cfg.rules[rule].body.is_empty() { "an empty" } else { "an element of" },
                    written(grammar, inlined.production_index(grammar, rule)),
                    written(grammar, outer.production)
                ),
                None => format!("ending `{}`", inlined.show(grammar, rule)),
            },
        })
    }

    fn describe(&self, conflict: &Conflict, stack: &Stack, counterexample: &Counterexample) -> Diagnostic {
        let Self { grammar, inlined, automaton, ref examples, .. } = *self;
        let first_use = |rule| uses(grammar, inlined, automaton, stack, rule).into_iter().next();
        let (token, [(_, one), (_, other)]) = (token(grammar, conflict.terminal), &counterexample.readings);
        let [first, second] = self.moves(conflict, stack, counterexample);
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

    /// The notes that name what the first conflict of `cause` does not show.
    fn other_members(&self, cause: &[&Conflict]) -> Vec<String> {
        let (grammar, causes, first) = (self.grammar, self.causes, cause[0]);
        let shown = first.reductions.iter().take(1 + usize::from(first.shifting.is_none()));
        // A rule with parameters is named in each instance, since a help for one changes all.
        let instance = |&rule: &ReductionIndex| self.inlined.production_index(grammar, rule);
        let mut named: BTreeSet<ProductionIndex> = shown.map(instance).collect();
        let endings: BTreeSet<_> =
            cause.iter().flat_map(|it| &it.reductions).map(instance).filter(|&it| named.insert(it)).collect();
        named.extend(cause.iter().flat_map(|it| causes.endings(it)));
        named.extend(causes.rivals(first));
        let rivals: BTreeSet<_> =
            cause.iter().flat_map(|it| causes.rivals(it)).filter(|&it| named.insert(it)).collect();
        let tokens: BTreeSet<_> = cause.iter().map(|it| it.terminal).filter(|&it| it != first.terminal).collect();
        let show = |productions: BTreeSet<_>| {
            // The productions of one repetition all look the same.
            let mut seen = BTreeSet::new();
            listed(productions.into_iter().map(|it| written(grammar, it)).filter(|it| seen.insert(it.clone())), "and")
        };
        let notes = [
            ("the same goes for", show(endings)),
            ("the conflict is also on", listed(tokens.into_iter().map(|it| token(grammar, it)), "and")),
            ("the parser could also read on in", show(rivals)),
        ];
        notes.into_iter().filter(|(_, list)| !list.is_empty()).map(|(start, list)| format!("{start} {list}")).collect()
    }

    /// The notes for the `causes` that a `#[yields(...)]` would decide together with the first.
    fn other_causes(&self, causes: &mut [Conflicts<'_>]) -> Vec<String> {
        let mut notes = Vec::new();
        for cause in causes.iter_mut().take(MAX_CAUSES) {
            let stack = self.move_shortest_first(cause);
            let counterexample = self.ways.counterexample(cause[0], &stack);
            let [first, second] = self.moves(cause[0], &stack, &counterexample);
            let [one, other] = counterexample.readings.each_ref().map(|(_, forest)| self.examples.sentence(forest));
            let readings = match counterexample.is_ambiguous {
                true => format!("this sentence has two parses: {one}\n          by {first}, or by {second}"),
                false => format!("{first} is right for: {one}\n          {second} is right for: {other}"),
            };
            let token = token(self.grammar, cause[0].terminal);
            notes.push(format!("there is another conflict on {token}:\n          {readings}"));
            notes.extend(self.other_members(cause));
        }
        notes.extend((causes.len() > MAX_CAUSES).then(|| format!("and so on, for {} more", causes.len() - MAX_CAUSES)));
        notes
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
