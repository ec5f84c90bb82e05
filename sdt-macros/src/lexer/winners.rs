//! Reports the patterns that lose to others where they should win, or win where they must not.

use super::compile::Lexer;
use super::dfa::DfaState;
use super::nfa::Rank;
use crate::grammar::{Grammar, Matcher, Pattern};
use crate::support::cfg::ModeIndex;
use crate::support::diagnostic::{Diagnostic, Diagnostics, Warning, WarningKind};
use crate::support::index::IndexVec;

/// The letters outside ASCII that `(?i)` takes for `s` and `k`.
const ODD_CASES: [&str; 2] = ["\u{17f}", "\u{212a}"];

pub(super) fn describe(grammar: &Grammar, pattern: &Pattern) -> String {
    pattern.terminal.map_or("a `skip`".into(), |terminal| format!("`{}`", grammar.terminals[terminal].name))
}

impl Lexer<'_> {
    /// The patterns that a match ending in `state` may turn out to be.
    pub fn contenders(&self, state: DfaState) -> &[Rank] {
        let accepted = &self.dfa.accepted[state];
        let sure = accepted.iter().position(|&rank| !self.patterns[rank].is_conditional());
        &accepted[..sure.map_or(accepted.len(), |sure| sure + 1)]
    }

    pub(super) fn check_winners(
        &self,
        grammar: &Grammar,
        is_faulty: &IndexVec<Rank, bool>,
        diagnostics: &mut Diagnostics,
    ) {
        let (mut wins, samples) = (is_faulty.clone(), self.samples(self.dfa.starts(), |_| true));
        self.dfa.accepted.indices().flat_map(|state| self.contenders(state)).for_each(|&rank| wins[rank] = true);
        self.warn_of_odd_cases(grammar, diagnostics);
        self.check_line_breaks(grammar, diagnostics);
        let is_default =
            |pattern| grammar.lines.as_ref().is_some_and(|lines| std::ptr::eq(pattern, &lines.default_skip));
        for (rank, pattern) in
            self.patterns.enumerated().filter(|&(rank, &pattern)| !wins[rank] && !is_default(pattern))
        {
            let loss = self.dfa.accepted.enumerated().find(|(_, accepted)| accepted.contains(&rank));
            let loss = loss.and_then(|(state, _)| Some((state, self.patterns[*self.contenders(state).last()?])));
            let Some((state, winner)) = loss else {
                diagnostics.error(
                    Diagnostic::new(pattern.location, "this pattern matches nothing")
                        .help("look for a class with no character in it"),
                );
                continue;
            };
            let (subject, other) = (
                pattern.terminal.map_or("this `skip`".into(), |_| describe(grammar, pattern)),
                describe(grammar, winner),
            );
            let (why, help) = match (pattern.terminal, winner.terminal) {
                (None, Some(_)) => ("a token beats a `skip`", "remove one of the two".into()),
                _ if winner.is_literal() => (
                    "a literal beats a pattern and a later literal",
                    "remove it, or make the literal `contextual`".into(),
                ),
                _ => ("the earlier declaration wins", format!("declare it before {other}")),
            };
            let error = Diagnostic::new(
                pattern.location,
                format!("{subject} can never win: all that it matches is read as something else"),
            );
            diagnostics.error(
                error
                    .note(format!(
                        "{} is read as {other}, because at equal length {why}",
                        self.show(samples[state].as_deref().unwrap_or_default())
                    ))
                    .help(help),
            );
        }
    }

    /// A keyword in any case that is declared after the names would never win, were it not for those letters.
    fn warn_of_odd_cases(&self, grammar: &Grammar, diagnostics: &mut Diagnostics) {
        let ignores_case =
            |pattern: &Pattern| matches!(&pattern.matcher, Matcher::Regex(regex) if regex.source.contains("(?i"));
        let keywords: Vec<_> =
            self.patterns.enumerated().filter(|(_, it)| ignores_case(it) && !it.allows_warnings).collect();
        if keywords.is_empty() {
            return;
        }
        let (all, ascii) =
            (self.samples(self.dfa.starts(), |_| true), self.samples(self.dfa.starts(), |it| it.is_ascii()));
        for (rank, pattern) in keywords {
            let wins = |&state: &DfaState| self.contenders(state).contains(&rank);
            let loss =
                ascii.enumerated().find(|(state, text)| text.is_some() && self.dfa.accepted[*state].contains(&rank));
            let win = all.indices().find(wins).and_then(|state| all[state].as_deref()).map(|text| self.show(text));
            if !ascii.indices().filter(|&state| ascii[state].is_some()).any(|state| wins(&state))
                && let Some(win) = win.filter(|win| ODD_CASES.iter().any(|odd| win.contains(odd)))
                && let Some((state, Some(text))) = loss
                && let Some(&winner) = self.contenders(state).last()
            {
                let [name, other] = [pattern, self.patterns[winner]].map(|pattern| describe(grammar, pattern));
                let message = format!(
                    "{name} can win only with a letter outside ASCII, as in {win}: {text:?} is read as {other}; declare it \
                    before {other}"
                );
                diagnostics.warnings.push(Warning {
                    span: pattern.location.first,
                    kind: WarningKind::ShadowedToken,
                    message,
                });
            }
        }
    }

    fn check_line_breaks(&self, grammar: &Grammar, diagnostics: &mut Diagnostics) {
        let winner = self.matching(ModeIndex::MAIN, "\n").find(|pattern| !pattern.is_conditional());
        if let (Some(lines), Some(token)) = (&grammar.lines, winner.filter(|winner| winner.terminal.is_some())) {
            let (name, newline) = (describe(grammar, token), &grammar.terminals[lines.newline].name);
            let error = Diagnostic::new(token.location, format!("{name} takes the line breaks that `lines` needs"));
            diagnostics.error(error.help(match token.is_literal() {
                true => format!("write `{newline}` for the end of a line"),
                false => "leave `\\n` out of its pattern, or put it in a `mode`".into(),
            }));
        }
    }
}
