//! Conflicts that the grammar has without any marker.

use super::examples::{Examples, causes, difference, written};
use crate::automaton::{Automaton, Conflict, Move, Witness, Witnesses};
use crate::grammar::Grammar;
use crate::support::cfg::{ReductionIndex, Symbol, TerminalIndex};
use crate::support::diagnostic::Diagnostic;
use crate::support::words::{listed, quoted};

pub(super) fn errors(grammar: &Grammar, automaton: &Automaton) -> Vec<Diagnostic> {
    if automaton.conflicts.is_empty() {
        return Vec::new();
    }
    let (examples, mut witnesses) = (Examples::new(grammar), Witnesses::new(&grammar.bare, automaton));
    let culprits = |conflict: &Conflict| {
        conflict
            .reductions
            .iter()
            .chain(conflict.shifting.iter().flatten())
            .map(|&rule| grammar.variants[rule].production)
            .collect()
    };
    let explain = |group: Vec<&Conflict>| {
        let witness = witnesses.find(group[0]);
        let mut error = describe(grammar, &examples, group[0], &witness);
        let mut others: Vec<_> =
            group.iter().map(|conflict| grammar.variants[conflict.reductions[0]].production).collect();
        others.retain(|&other| !group[0].reductions.iter().any(|&rule| grammar.variants[rule].production == other));
        others.sort_unstable();
        others.dedup();
        if !others.is_empty() {
            error = error.note(format!(
                "the same goes for {}",
                listed(others.iter().map(|&other| written(grammar, other)), "and")
            ));
        }
        if automaton.is_merged && !witness.is_ambiguous {
            error = error.note("the full LR(1) table passed its size limit, so this may be a conflict of LALR(1) only");
        }
        error.help(cure(grammar, &group, witness.is_ambiguous))
    };
    causes(&automaton.conflicts, grammar.productions.len(), culprits).into_iter().map(explain).collect()
}

fn describe(grammar: &Grammar, examples: &Examples<'_>, conflict: &Conflict, witness: &Witness) -> Diagnostic {
    let token = match conflict.terminal {
        TerminalIndex::END => "the end of input".into(),
        terminal => format!("`{}`", grammar.terminals[terminal].name),
    };
    let [(first, one), (second, other)] = &witness.readings;
    let ending = |rule: ReductionIndex| match grammar.is_helper(grammar.bare.rules[rule].head) {
        true => format!("ending an element of {}", written(grammar, grammar.variants[rule].production)),
        false => format!("ending `{}`", grammar.show_variant(rule)),
    };
    let [first, second] = [first, second].map(|chosen| match *chosen {
        Move::Reduce(rule) => ending(rule),
        Move::Shift if conflict.terminal == TerminalIndex::END => "accepting the input".into(),
        Move::Shift => format!("reading {token}"),
    });
    let kind = if conflict.shifting.is_some() { "shift/reduce" } else { "reduce/reduce" };
    let location = grammar.production_of(conflict.reductions[usize::from(conflict.shifting.is_none())]).location;
    if witness.is_ambiguous {
        let [smaller, other_smaller] = difference(one, other).map(|phrase| examples.derivation(phrase));
        Diagnostic::new(location, format!("{kind} conflict on {token}: the grammar is ambiguous"))
            .note(format!("this sentence has two parses: {}", examples.sentence(one)))
            .note(format!("{first} at the `•` gives\n          {smaller}"))
            .note(format!("{second} gives\n          {other_smaller}"))
    } else {
        Diagnostic::new(location, format!("{kind} conflict on {token}: one token of lookahead is not enough to choose"))
            .note(format!(
                "{first} at the `•` is right for: {}\n          {}",
                examples.sentence(one),
                examples.derivation(one)
            ))
            .note(format!(
                "{second} is right for: {}\n          {}",
                examples.sentence(other),
                examples.derivation(other)
            ))
    }
}

fn cure(grammar: &Grammar, group: &[&Conflict], is_ambiguous: bool) -> String {
    let first = group[0];
    if !is_ambiguous {
        return "let the two share their symbols until the input tells them apart, for example by writing out \
            the shorter phrase in place"
            .into();
    } else if first.shifting.is_none() || first.terminal == TerminalIndex::END {
        return "precedence cannot choose between two endings; make the alternatives differ, or merge them and \
            decide in an action"
            .into();
    }
    let (mut tokens, mut bare): (Vec<TerminalIndex>, Vec<ReductionIndex>) = (Vec::new(), Vec::new());
    for conflict in
        group.iter().filter(|conflict| conflict.shifting.is_some() && conflict.terminal != TerminalIndex::END)
    {
        for &rule in conflict.reductions.iter().filter(|&&rule| grammar.bare.rules[rule].precedence.is_none()) {
            match grammar.bare.rules[rule].body.iter().rfind(|symbol| matches!(symbol, Symbol::Terminal(_))) {
                Some(&Symbol::Terminal(last)) => tokens.push(last),
                _ => bare.push(rule),
            }
        }
        tokens.extend(Some(conflict.terminal).filter(|&terminal| grammar.terminals[terminal].precedence.is_none()));
    }
    tokens.sort_unstable();
    tokens.dedup();
    let names = tokens.iter().map(|&token| grammar.terminals[token].name.as_str()).collect::<Vec<_>>().join(" ");
    let body = &grammar.bare.rules[first.reductions[0]].body;
    let is_dangling =
        first.shifting.iter().flatten().any(|&longer| {
            grammar.bare.rules[longer].body.strip_prefix(&body[..]).is_some_and(|rest| !rest.is_empty())
        }) && !body.is_empty();
    let lookahead = &grammar.terminals[first.terminal].name;
    let mut steps = Vec::new();
    if !tokens.is_empty() && is_dangling {
        steps.push(format!("add `right {names};` to give `{lookahead}` to the nearest phrase"));
    } else if !tokens.is_empty() {
        steps.push(format!(
            "add `left {names};` (or `right`, or `nonassoc`; use a line for each level, the tightest last)"
        ));
    }
    if let Some(&rule) = bare.first() {
        let production = grammar.production_of(rule);
        steps.push(match grammar.is_helper(production.head) {
            true => "put a separator between the repeated phrases".into(),
            false => format!(
                "end {} with `prec {lookahead}`, since it has no token of its own",
                quoted([grammar.show_production(production)], "")
            ),
        });
    }
    if steps.is_empty() { "make the alternatives differ".into() } else { steps.join(", and ") }
}
