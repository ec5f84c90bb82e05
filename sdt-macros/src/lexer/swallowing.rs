//! Warns of a `skip` that takes text which was meant as a token.
//!
//! That a comment holds words is its purpose, so not every token inside a skip is a mistake. These are.

use super::compile::Lexer;
use super::dfa::DfaState;
use super::texts::Sample;
use super::winners::describe;
use crate::grammar::{Grammar, Pattern};
use crate::support::cfg::Symbol;
use crate::support::diagnostic::{Diagnostics, Warning, WarningKind};

/// A token that matches more single visible characters than this is a catch-all, not a separator.
const MAX_SEPARATORS: usize = 4;

struct Swallowing<'a> {
    skip: &'a Pattern,
    input: Sample,
    advice: &'static str,
}

const USE_LINES: &str =
    "declare `lines Newline;` to end statements at line ends, or leave line breaks out of the `skip`";
const USE_MODE: &str = "put the token in a `mode`, or keep the `skip` from starting as the token does";

impl<'a> Lexer<'a> {
    pub(super) fn warn_of_swallowing(&self, grammar: &Grammar, diagnostics: &mut Diagnostics) {
        let mut reported: Vec<&Pattern> = Vec::new();
        for &token in self.patterns.iter() {
            let Some(terminal) = token.terminal.map(Symbol::Terminal) else { continue };
            let found = self.among_blanks(token).or_else(|| self.as_comment(token)).or_else(|| self.in_text(token));
            let Some(Swallowing { skip, input, advice }) = found else { continue };
            let is_needed = grammar.bare.rules.iter().any(|rule| rule.body.contains(&terminal));
            let is_allowed = skip.allows_warnings || token.allows_warnings;
            if is_needed && !is_allowed && !reported.iter().any(|&known| std::ptr::eq(known, skip)) {
                reported.push(skip);
                let (name, input) = (describe(grammar, token), self.show(&input));
                let message = format!("this `skip` can swallow {name}: it takes all of {input}; {advice}");
                diagnostics.warnings.push(Warning {
                    span: skip.location.first,
                    kind: WarningKind::SwallowedToken,
                    message,
                });
            }
        }
    }

    fn takes(&self, pattern: &Pattern, text: &str) -> bool {
        self.matching(pattern.mode, text).any(|other| std::ptr::eq(other, pattern))
    }

    /// The `skip` that a match ending in `state` is, whatever the parser or a guard says.
    fn winning_skip(&self, state: DfaState) -> Option<&'a Pattern> {
        self.accepted(state).next().filter(|winner| winner.terminal.is_none() && !winner.is_conditional())
    }

    /// A token of white space, in a run of other white space or at the end of a comment.
    fn among_blanks(&self, token: &Pattern) -> Option<Swallowing<'a>> {
        let start = DfaState::start(token.mode);
        let blank = ["\n", "\r\n", " ", "\t"].into_iter().find(|blank| self.takes(token, blank))?;
        if ('!'..='~').filter(|&visible| self.takes(token, &String::from(visible))).count() > MAX_SEPARATORS {
            return None;
        }
        let advice = if blank.ends_with('\n') { USE_LINES } else { USE_MODE };
        let runs = [format!(" {blank}"), format!("{blank} "), format!("{blank}\t"), format!("{blank}\n")];
        let in_run = runs.into_iter().find_map(|input| {
            let skip = self.winning_skip(self.run(start, &input)).filter(|skip| self.takes(skip, blank))?;
            Some(Swallowing { skip, input, advice })
        });
        in_run.or_else(|| {
            let lines = self.samples([start], |character| character != '\n' && blank.ends_with('\n'));
            lines.enumerated().find_map(|(state, line)| {
                let (line, skip) = (line.as_ref()?, self.winning_skip(self.run(state, "a\n"))?);
                Some(Swallowing { skip, input: format!("{line}a\n"), advice })
            })
        })
    }

    /// A token that always starts as a line comment does, and so is one if anything follows it on its line.
    fn as_comment(&self, token: &Pattern) -> Option<Swallowing<'a>> {
        let comment =
            |state| [" a", " a\n"].into_iter().find_map(|rest| Some((rest, self.winning_skip(self.run(state, rest))?)));
        let mut states =
            self.dfa.accepted.indices().filter(|&state| self.accepted(state).any(|it| std::ptr::eq(it, token)));
        let first = states.next()?;
        let (rest, skip) = comment(first).filter(|_| states.all(|state| comment(state).is_some()))?;
        let text = self.samples([DfaState::start(token.mode)], |_| true)[first].take()?;
        Some(Swallowing { skip, input: text + rest, advice: USE_MODE })
    }

    /// Free text that is read only in some places, at the start of a longer comment.
    fn in_text(&self, token: &Pattern) -> Option<Swallowing<'a>> {
        if !token.is_conditional() || !self.takes(token, "a a") {
            return None;
        }
        let is_candidate = |state: DfaState| self.accepted(state).any(|pattern| std::ptr::eq(pattern, token));
        let start = DfaState::start(token.mode);
        let starts = self.samples([start], |character| !character.is_whitespace());
        starts.enumerated().filter(|&(state, _)| state != start && is_candidate(state)).find_map(|(state, prefix)| {
            let (prefix, rests) = (prefix.as_ref()?, self.samples([state], |_| true));
            let wins = rests.enumerated().filter_map(|(end, rest)| Some((rest.as_ref()?, self.winning_skip(end)?)));
            let (rest, skip) = wins.min_by_key(|(rest, _)| (rest.contains(char::is_control), rest.len()))?;
            Some(Swallowing { skip, input: format!("{prefix}{rest}"), advice: USE_MODE })
        })
    }
}
