//! Conflicts that the grammar has without any marker.

use super::cures::{Cures, Trials};
use super::examples::{Examples, causes, difference, written};
use crate::automaton::{Automaton, Conflict, ConflictingMove, Counterexample, Counterexamples};
use crate::grammar::Grammar;
use crate::inlining::Inlined;
use crate::layout::Layout;
use crate::support::cfg::{ReductionIndex, TerminalIndex};
use crate::support::diagnostic::Diagnostic;
use crate::support::words::listed;

pub(super) fn errors(
    grammar: &Grammar,
    layout: Option<&Layout>,
    inlined: &Inlined,
    automaton: &Automaton,
) -> Vec<Diagnostic> {
    if automaton.conflicts.is_empty() {
        return Vec::new();
    }
    let (examples, mut counterexamples) = (Examples::new(grammar), Counterexamples::new(&inlined.cfg, automaton));
    let (mut trials, production) =
        (Trials::new(grammar, inlined, automaton), |rule| inlined.production_index(grammar, rule));
    let culprits = |conflict: &Conflict| {
        conflict.reductions.iter().chain(conflict.shifting.iter().flatten()).map(|&rule| production(rule)).collect()
    };
    let mut errors = Vec::new();
    for group in causes(&automaton.conflicts, grammar.productions.len(), culprits) {
        let counterexample = counterexamples.find(group[0]);
        let mut error = describe(grammar, inlined, &examples, group[0], &counterexample);
        let mut others: Vec<_> = group.iter().map(|conflict| production(conflict.reductions[0])).collect();
        others.retain(|&other| !group[0].reductions.iter().any(|&rule| production(rule) == other));
        others.sort_unstable();
        others.dedup();
        if !others.is_empty() {
            error = error.note(format!(
                "the same goes for {}",
                listed(others.iter().map(|&other| written(grammar, other)), "and")
            ));
        }
        if automaton.is_merged && !counterexample.is_ambiguous {
            error = error.note("the full LR(1) table passed its size limit, so this may be a conflict of LALR(1) only");
        }
        let cures =
            Cures { grammar, layout, inlined, trials: &mut trials, group, is_ambiguous: counterexample.is_ambiguous };
        errors.push(cures.helps().into_iter().fold(error, Diagnostic::help));
    }
    errors
}

fn describe(
    grammar: &Grammar,
    inlined: &Inlined,
    examples: &Examples<'_>,
    conflict: &Conflict,
    counterexample: &Counterexample,
) -> Diagnostic {
    let token = match conflict.terminal {
        TerminalIndex::END => "the end of input".into(),
        terminal => format!("`{}`", grammar.terminals[terminal].name),
    };
    let [(first, one), (second, other)] = &counterexample.readings;
    let ending = |rule: ReductionIndex| match grammar.is_helper(inlined.cfg.rules[rule].head) {
        true => format!("ending an element of {}", written(grammar, inlined.production_index(grammar, rule))),
        false => format!("ending `{}`", inlined.show(grammar, rule)),
    };
    let [first, second] = [first, second].map(|chosen| match *chosen {
        ConflictingMove::Reduce(rule) => ending(rule),
        ConflictingMove::Shift if conflict.terminal == TerminalIndex::END => "accepting the input".into(),
        ConflictingMove::Shift => format!("reading {token}"),
    });
    let kind = if conflict.shifting.is_some() { "shift/reduce" } else { "reduce/reduce" };
    let location = inlined.production(grammar, conflict.reductions[usize::from(conflict.shifting.is_none())]).location;
    if counterexample.is_ambiguous {
        let [smaller, other_smaller] = difference(one, other).map(|phrase| examples.derivation(&inlined.cfg, phrase));
        Diagnostic::new(location, format!("{kind} conflict on {token}: the grammar is ambiguous"))
            .note(format!("this sentence has two parses: {}", examples.sentence(one)))
            .note(format!("{first} at the `•` gives\n          {smaller}"))
            .note(format!("{second} gives\n          {other_smaller}"))
    } else {
        Diagnostic::new(location, format!("{kind} conflict on {token}: one token of lookahead is not enough to choose"))
            .note(format!(
                "{first} at the `•` is right for: {}\n          {}",
                examples.sentence(one),
                examples.derivation(&inlined.cfg, one)
            ))
            .note(format!(
                "{second} is right for: {}\n          {}",
                examples.sentence(other),
                examples.derivation(&inlined.cfg, other)
            ))
    }
}
