//! Why a grammar is not LL(1).

use super::examples::written;
use crate::grammar::Grammar;
use crate::layout::Layout;
use crate::layout::Reason;
use crate::predictive::{Branch, Obstacle, Program};
use crate::support::diagnostic::{Diagnostic, Diagnostics};
use crate::support::words::quoted;

pub fn report_obstacles(
    grammar: &Grammar,
    layout: Option<&Layout>,
    program: &Program,
    obstacles: &[Obstacle],
    diagnostics: &mut Diagnostics,
) {
    let (mut reported, mut blamed) = (Vec::new(), Vec::new());
    for obstacle in obstacles {
        match (obstacle, layout) {
            (&Obstacle::MarkedRecursion { rule, marker }, Some(layout))
                if !reported.contains(&grammar.bare.rules[rule].head) =>
            {
                let reason = Reason::new(grammar, layout, marker, rule);
                let message = format!(
                    "`evaluate ll` cannot remove this left recursion, because this {} runs before it",
                    reason.noun(grammar)
                );
                diagnostics.error(
                    Diagnostic::new(reason.location(grammar), message)
                        .note("how often it runs depends on unread input")
                        .help(
                            "pass inherited attributes to the first symbol unchanged and without `markers \
                            all`, or use `evaluate tree;`",
                        ),
                );
                reported.push(grammar.bare.rules[rule].head);
            }
            (Obstacle::Clash { choice, branches, terminals }, _)
                if !reported.contains(&program.choices[*choice].head) =>
            {
                let choice = &program.choices[*choice];
                // `X* X` clashes both before the repetition and inside it.
                if grammar.is_helper(choice.head) && blamed.contains(&terminals) {
                    continue;
                }
                blamed.push(terminals);
                let tokens = quoted(terminals.iter().map(|&terminal| &grammar.terminals[terminal].name), "or");
                let [one, other] = branches.map(|branch| &choice.branches[branch]);
                let name = &grammar.nonterminals[choice.head].name;
                let location = other
                    .rule
                    .or(one.rule)
                    .map_or(grammar.nonterminals[choice.head].span.into(), |rule| grammar.production_of(rule).location);
                let describe = |branch: &Branch| {
                    let subject = match branch.rule {
                        Some(rule) if !grammar.is_helper(choice.head) => format!("`{}`", grammar.show_variant(rule)),
                        Some(rule) => {
                            format!("another element of {}", written(grammar, grammar.variants[rule].production))
                        }
                        None => format!("the end of `{name}`"),
                    };
                    format!(
                        "{subject} {}",
                        if branch.is_nullable { "can be followed by it" } else { "can go on with it" }
                    )
                };
                let only_ends =
                    |branch: &Branch| terminals.iter().all(|&it| !program.first.contains(branch.target, it));
                let yielding = [(one, other), (other, one)].into_iter().find_map(|(loser, winner)| {
                    let reads = terminals.iter().all(|&it| program.first.contains(winner.target, it));
                    loser.rule.filter(|_| reads && only_ends(loser) && !grammar.is_helper(choice.head))
                });
                let help = match yielding.map(|rule| written(grammar, grammar.variants[rule].production)) {
                    Some(production) => format!(
                        "put `#[yields]` before the body of {production}: then reading {tokens} wins, and input that only the \
                        other reading fits is an error"
                    ),
                    None => "factor out what the alternatives share, or use `evaluate lr;` or `evaluate tree;`".into(),
                };
                diagnostics.error(
                    Diagnostic::new(
                        location,
                        format!("not LL(1): with {tokens} next, the parser cannot choose within `{name}`"),
                    )
                    .note(describe(one))
                    .note(describe(other))
                    .note("`evaluate ll` removes only immediate left recursion, and does not use precedence")
                    .help(help),
                );
                reported.push(choice.head);
            }
            _ => {}
        }
    }
}
