//! Why a grammar is not LL(1).

use super::cures::yields_attribute;
use super::examples::{losses, written};
use crate::automaton::{self, Automaton, Loss, Ways};
use crate::grammar::{Grammar, ProductionIndex};
use crate::layout::{Layout, Reason};
use crate::predictive::{Branch, Choice, Obstacle, Program};
use crate::support::cfg::{Cfg, NonterminalIndex, ReductionIndex, TerminalIndex, Yielding};
use crate::support::diagnostic::{Diagnostic, Diagnostics};
use crate::support::words::quoted;
use std::cell::OnceCell;
use std::collections::BTreeSet;

/// Compiles a grammar that differs from the parsed one only in what yields.
type Compiler<'a> = &'a dyn Fn(&Cfg) -> (Program, Vec<Obstacle>);

struct Reporter<'a> {
    grammar: &'a Grammar,
    cfg: &'a Cfg,
    program: &'a Program,
    obstacles: &'a [Obstacle],
    compile: Compiler<'a>,
    /// The bare grammar without precedence and its LR table, in which lost sentences are looked for.
    bottom_up: OnceCell<(Cfg, Automaton)>,
}

/// `program` and `obstacles` are what `compile` gives for `cfg`.
pub fn report_obstacles(
    (grammar, layout, cfg): (&Grammar, Option<&Layout>, &Cfg),
    (program, obstacles): (&Program, &[Obstacle]),
    compile: Compiler<'_>,
    diagnostics: &mut Diagnostics,
) {
    let reporter = Reporter { grammar, cfg, program, obstacles, compile, bottom_up: OnceCell::new() };
    let (mut recursive, mut reported, mut blamed) = (BTreeSet::new(), BTreeSet::new(), Vec::new());
    for obstacle in obstacles {
        match (obstacle, layout) {
            (&Obstacle::MarkedRecursion { rule, marker }, Some(layout)) if recursive.insert(cfg.rules[rule].head) => {
                diagnostics.error(marked_recursion(grammar, Reason::new(grammar, layout, marker, rule)));
            }
            (Obstacle::Clash { choice, branches, terminals }, _) => {
                let choice = &program.choices[*choice];
                let fresh: BTreeSet<_> =
                    terminals.iter().copied().filter(|&it| reported.insert((choice.head, it))).collect();
                // `X* X` clashes both before the repetition and inside it.
                let is_echo = grammar.is_helper(choice.head) && blamed.contains(&terminals);
                if !fresh.is_empty() && !is_echo && !recursive.contains(&choice.head) {
                    blamed.push(terminals);
                    diagnostics.error(reporter.clash(choice, branches.map(|branch| &choice.branches[branch]), &fresh));
                }
            }
            _ => {}
        }
    }
}

fn marked_recursion(grammar: &Grammar, reason: Reason) -> Diagnostic {
    let noun = reason.noun(grammar);
    let message = format!("`evaluate ll` cannot remove this left recursion, because this {noun} runs before it");
    Diagnostic::new(reason.location(grammar), message).note("how often it runs depends on unread input").help(
        "pass inherited attributes to the first symbol unchanged and without `markers all`, or use `evaluate tree;`",
    )
}

/// Each nonterminal with each token on which it cannot choose.
fn clashes(program: &Program, obstacles: &[Obstacle]) -> BTreeSet<(NonterminalIndex, TerminalIndex)> {
    let mut clashes = BTreeSet::new();
    for obstacle in obstacles {
        if let Obstacle::Clash { choice, terminals, .. } = obstacle {
            clashes.extend(terminals.iter().map(|&terminal| (program.choices[*choice].head, terminal)));
        }
    }
    clashes
}

impl Reporter<'_> {
    fn clash(&self, choice: &Choice, [one, other]: [&Branch; 2], terminals: &BTreeSet<TerminalIndex>) -> Diagnostic {
        let (grammar, head) = (self.grammar, &self.grammar.nonterminals[choice.head]);
        let (name, tokens) = (&head.name, quoted(terminals.iter().map(|&it| &grammar.terminals[it].name), "or"));
        let location = other.rule.or(one.rule).map_or(head.span.into(), |rule| grammar.production_of(rule).location);
        let describe = |branch: &Branch| {
            let subject = match branch.rule {
                Some(rule) if !grammar.is_helper(choice.head) => format!("`{}`", grammar.show_variant(rule)),
                Some(rule) => format!("another element of {}", written(grammar, grammar.variants[rule].production)),
                None => format!("the end of `{name}`"),
            };
            format!("{subject} {}", if branch.is_nullable { "can be followed by it" } else { "can go on with it" })
        };
        let yielding = [one, other].iter().filter(|_| !grammar.is_helper(choice.head)).find_map(|loser| {
            let loser = grammar.variants[loser.rule.filter(|_| loser.is_nullable)?].production;
            let (attribute, body) = (yields_attribute(grammar, terminals), written(grammar, loser));
            let lost =
                self.is_cured_by(loser, terminals).then(|| Vec::from_iter(self.lost_sentence(loser, terminals)))?;
            Some(format!(
                "put {attribute} before the body of {body}: then reading {tokens} wins{}",
                losses(grammar, &lost)
            ))
        });
        let general = "factor out what the alternatives share, or use `evaluate lr;` or `evaluate tree;`";
        Diagnostic::new(location, format!("not LL(1): with {tokens} next, the parser cannot choose within `{name}`"))
            .note(describe(one))
            .note(describe(other))
            .note("`evaluate ll` removes only immediate left recursion, and does not use precedence")
            .help(yielding.unwrap_or(general.into()))
    }

    /// The variants that one attribute before `production` applies to.
    fn variants(&self, production: ProductionIndex) -> Vec<ReductionIndex> {
        let (variants, alternatives) = (&self.grammar.variants, self.grammar.alternatives());
        variants.indices().filter(|&it| alternatives[variants[it].production] == alternatives[production]).collect()
    }

    fn with_yields(&self, cfg: &Cfg, loser: ProductionIndex, terminals: &BTreeSet<TerminalIndex>) -> Cfg {
        let (mut edited, yields) = (cfg.clone(), Yielding { is_unrestricted: false, terminals: terminals.clone() });
        self.variants(loser).into_iter().for_each(|variant| edited.rules[variant].yields.add(&yields));
        edited
    }

    fn is_cured_by(&self, loser: ProductionIndex, terminals: &BTreeSet<TerminalIndex>) -> bool {
        let (program, obstacles) = (self.compile)(&self.with_yields(self.cfg, loser, terminals));
        let (left, head) = (clashes(&program, &obstacles), self.grammar.productions[loser].head);
        left.is_subset(&clashes(self.program, self.obstacles))
            && terminals.iter().all(|&it| !left.contains(&(head, it)))
    }

    /// Where the loser has nothing left to read, an LR parser has the same conflict, and decides it in the same way.
    fn lost_sentence(&self, loser: ProductionIndex, terminals: &BTreeSet<TerminalIndex>) -> Option<Loss> {
        let (cfg, automaton) = self.bottom_up.get_or_init(|| {
            let cfg = Cfg { terminals: self.grammar.terminals.map(|_| None), ..self.grammar.bare.clone() };
            let automaton = automaton::build(&cfg);
            (cfg, automaton)
        });
        let (ways, edited, variants) =
            (Ways::new(cfg, automaton), self.with_yields(cfg, loser, terminals), self.variants(loser));
        let mut conflicts = automaton.conflicts.iter().filter(|conflict| {
            terminals.contains(&conflict.terminal) && conflict.reductions.iter().any(|rule| variants.contains(rule))
        });
        conflicts.find_map(|conflict| ways.loss(conflict, &edited))
    }
}
