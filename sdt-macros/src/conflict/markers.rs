//! Conflicts that only a marker causes.

use super::causes::grouped;
use super::examples::{Examples, written};
use crate::automaton::{Automaton, Conflict, Ways};
use crate::grammar::{Grammar, Origin, ProductionIndex, StatementIndex, Variant};
use crate::inlining::Inlined;
use crate::layout::{Entry, Layout, Reason};
use crate::scheme::{Scheme, Step};
use crate::support::cfg::{Cfg, ReductionIndex, Rule, Symbol, TerminalIndex};
use crate::support::diagnostic::{Diagnostic, Location};
use crate::support::index::Idx;
use crate::support::words::listed;

impl Reason {
    pub fn new(grammar: &Grammar, layout: &Layout, marker: ReductionIndex, variant: ReductionIndex) -> Self {
        let production = grammar.variants[variant].production;
        let statement = layout.reductions[marker]
            .reasons
            .iter()
            .find(|reason| reason.production == production)
            .and_then(|reason| reason.statement);
        Self { production, statement }
    }

    /// The same for a `marker` in a `rule` of the parsed grammar.
    pub fn of_parsed(
        grammar: &Grammar,
        layout: &Layout,
        inlined: &Inlined,
        marker: ReductionIndex,
        rule: ReductionIndex,
    ) -> Self {
        let marker = inlined.meanings[marker].written;
        if let Some(&Variant { production, .. }) = grammar.variants.get(marker.index()) {
            let statements = &grammar.productions[production].code.statements;
            return Self { production, statement: statements.indices().next_back() };
        }
        let has_marker = |&variant: &ReductionIndex| layout.bodies[variant].contains(&Entry::Marker(marker));
        Self::new(
            grammar,
            layout,
            marker,
            inlined.variants(grammar, rule).find(has_marker).unwrap_or(inlined.meanings[rule].written),
        )
    }

    pub fn location(self, grammar: &Grammar) -> Location {
        let production = &grammar.productions[self.production];
        self.statement.map_or(production.location, |statement| production.code.statements[statement].location)
    }

    pub fn noun(self, grammar: &Grammar) -> &'static str {
        match self.statement.map(|statement| grammar.productions[self.production].code.statements[statement].origin) {
            Some(Origin::Action { .. }) => "action",
            Some(Origin::Rule | Origin::Supplied) => "rule",
            None => "marker",
        }
    }

    /// Its code and line.
    pub(super) fn quoted(self, grammar: &Grammar) -> String {
        let production = &grammar.productions[self.production];
        match self.statement.filter(|_| !grammar.is_helper(production.head)) {
            Some(statement) => {
                format!("`{}` (line {})", production.code.show(statement), self.location(grammar).line())
            }
            None => "a marker".into(),
        }
    }

    fn describe(self, grammar: &Grammar) -> String {
        format!("in {}, {} has to run now", written(grammar, self.production), self.quoted(grammar))
    }
}

/// Moves each reason on from the statements that all the markers begin with, to the first that differs.
fn point_at_difference(grammar: &Grammar, scheme: &Scheme, reasons: &mut [Reason]) {
    let statements = |reason: &Reason| {
        let is_own = |step: &&Step| {
            step.production == reason.production
                && reason.statement.is_some_and(|first| step.statements.contains(&first))
        };
        scheme.steps.iter().find(is_own).map_or(&[][..], |step| &step.statements)
    };
    let steps: Vec<&[StatementIndex]> = reasons.iter().map(statements).collect();
    let texts = |position: usize| -> Vec<Option<String>> {
        let text = |(reason, step): (&Reason, &&[StatementIndex])| {
            Some(grammar.productions[reason.production].code.show(*step.get(position)?))
        };
        reasons.iter().zip(&steps).map(text).collect()
    };
    let longest = steps.iter().map(|step| step.len()).max().unwrap_or(0);
    let Some(position) = (0..longest).find(|&position| texts(position).windows(2).any(|pair| pair[0] != pair[1]))
    else {
        return;
    };
    for (reason, step) in reasons.iter_mut().zip(steps).filter(|_| position > 0) {
        reason.statement = step.get(position).copied().or(reason.statement);
    }
}

/// Where in the input a conflict is.
pub(super) fn situation(grammar: &Grammar, before: &[&str], next: TerminalIndex) -> String {
    let place = if before.is_empty() { "at the start".into() } else { format!("after `{}`", before.join(" ")) };
    match next {
        TerminalIndex::END => format!("{place}, at the end of input"),
        terminal => format!("{place}, with `{}` next", grammar.terminals[terminal].name),
    }
}

/// `cfg` is that of `inlined`, perhaps with fewer markers.
pub fn errors(
    grammar: &Grammar,
    scheme: &Scheme,
    layout: &Layout,
    inlined: &Inlined,
    cfg: &Cfg,
    automaton: &Automaton,
) -> Vec<Diagnostic> {
    let (examples, ways) = (Examples::new(grammar), Ways::new(cfg, automaton));
    let is_marker = |rule: &ReductionIndex| cfg.rules[*rule].is_marker;
    let culprits = |conflict: &Conflict| Vec::from_iter(conflict.reductions.iter().copied().filter(is_marker));
    // Those that name no marker are one group.
    let keys = |conflict: &&Conflict| match culprits(conflict) {
        markers if markers.is_empty() => vec![None],
        markers => markers.into_iter().map(Some).collect(),
    };
    let mut errors: Vec<(Vec<Reason>, Diagnostic)> = Vec::new();
    for group in grouped(&automaton.conflicts, keys) {
        let conflict = group[0];
        let (mut reasons, mut is_recursive) = (Vec::new(), false);
        for marker in culprits(conflict) {
            let users = automaton.rules_reading(conflict.state, Symbol::Nonterminal(cfg.rules[marker].head));
            reasons.extend(users.first().map(|&variant| Reason::of_parsed(grammar, layout, inlined, marker, variant)));
            is_recursive |= users.iter().any(|&variant| {
                let Rule { head, body, .. } = &cfg.rules[variant];
                body[0] == Symbol::Nonterminal(cfg.rules[marker].head)
                    && body.iter().find(|&&symbol| !grammar.is_marker(symbol)) == Some(&Symbol::Nonterminal(*head))
            });
        }
        point_at_difference(grammar, scheme, &mut reasons);
        // The variants of one production each have their own marker for the same rule.
        if !reasons.is_empty() && errors.iter().any(|(known, _)| reasons.iter().all(|reason| known.contains(reason))) {
            continue;
        }
        let before = examples.tokens(&ways.symbols(&ways.to_conflict(conflict).stack));
        let error = describe(grammar, inlined, conflict, &reasons, &before, is_recursive);
        errors.push((reasons, error));
    }
    errors.into_iter().map(|(_, error)| error).collect()
}

fn describe(
    grammar: &Grammar,
    inlined: &Inlined,
    conflict: &Conflict,
    reasons: &[Reason],
    before: &[&str],
    is_recursive: bool,
) -> Diagnostic {
    let location = reasons.first().map_or(grammar.header.name.span().into(), |reason| reason.location(grammar));
    let noun = reasons.first().map_or("rule", |reason| reason.noun(grammar));
    let situation = situation(grammar, before, conflict.terminal);
    let mut error =
        Diagnostic::new(location, format!("marker conflict: whether this {noun} runs depends on unread input"))
            .note(format!("the grammar itself is fine, but {situation}, the parser cannot yet tell these apart:"));
    error = reasons.iter().fold(error, |error, reason| error.note(reason.describe(grammar)));
    let plain = conflict
        .reductions
        .iter()
        .chain(conflict.shifting.iter().flatten())
        .filter(|&&rule| !inlined.cfg.rules[rule].is_marker && inlined.cfg.rules[rule].test.is_none())
        .filter_map(|&rule| inlined.variants(grammar, rule).next());
    let mut plain: Vec<ProductionIndex> = plain.map(|variant| grammar.variants[variant].production).collect();
    plain.sort_unstable();
    plain.dedup();
    if !plain.is_empty() {
        error = error.note(format!(
            "in {}, nothing runs here",
            listed(plain.iter().map(|&production| written(grammar, production)), "and")
        ));
    }
    for test in conflict.reductions.iter().filter_map(|rule| inlined.tests.get(rule)) {
        let (production, asked) =
            (grammar.variants[test.site.variant].production, &test.site.occurrence(grammar).written);
        error = error
            .note(format!("in {}, `{asked}` comes next, and nothing runs before it", written(grammar, production)));
    }
    if is_recursive {
        error = error.note(
            "it comes before a left recursion, so it runs once for each repetition, and those \
            have not been counted yet",
        );
    }
    error = error.help(match (noun, reasons.len()) {
        _ if grammar.settings.all_markers => "remove `markers all;`, which is only sure to work for LL(1) grammars",
        ("action", _) if is_recursive => "move the action right, past the recursive symbol",
        _ if is_recursive => "pass the attribute down unchanged, and synthesize the value that changes",
        (_, 2..) => "make the rules the same and in the same order, or move them right, past the deciding token",
        ("action", _) => {
            "move the action right, past the deciding token, or put the same action in the other production"
        }
        _ => "give the other production the same rule, or move the symbol that needs it right, past the deciding token",
    });
    match grammar.settings.names_evaluator {
        true => error.help("or remove `evaluate lr;`, so that this code waits until the parser can tell"),
        false => error,
    }
}
