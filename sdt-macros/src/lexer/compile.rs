//! Builds the lexer, and reports the patterns that cannot work.

use super::alphabet::Alphabet;
use super::dfa::{Dfa, DfaState, MAX_DFA_STATES, determinize};
use super::nfa::{MAX_NFA_STATES, Nfa, Rank, Refusal};
use super::properties::{is_lazy, matches_empty};
use crate::grammar::{Grammar, Matcher, Pattern};
use crate::support::diagnostic::{Diagnostic, Diagnostics};
use crate::support::index::IndexVec;
use regex_syntax::hir::Hir;

pub struct Lexer<'a> {
    pub patterns: IndexVec<Rank, &'a Pattern>,
    pub alphabet: Alphabet,
    pub dfa: Dfa,
    /// A shortest text that ends in each state.
    samples: IndexVec<DfaState, String>,
}

/// `None` under `input`, or if the automaton is too large.
pub fn compile<'a>(grammar: &'a Grammar, diagnostics: &mut Diagnostics) -> Option<Lexer<'a>> {
    if grammar.settings.input_type.is_some() {
        return None;
    }
    let mut patterns: Vec<&Pattern> = grammar.patterns.iter().collect();
    patterns.sort_by_key(|pattern| {
        (pattern.terminal.is_none(), !pattern.contextual, !matches!(pattern.matcher, Matcher::Literal(_)))
    });
    let patterns: IndexVec<Rank, &Pattern> = patterns.into_iter().collect();
    let mut nfa = Nfa::default();
    let is_faulty = patterns.map(|pattern| {
        let hir = diagnostics.report(translate(pattern));
        let is_lazy = matches!(&pattern.matcher, Matcher::Regex(regex) if is_lazy(regex));
        let added =
            nfa.add(hir.as_ref().unwrap_or(&Hir::fail()), is_lazy).map_err(|refusal| refused(pattern, &refusal));
        diagnostics.report(added).and(hir).is_none()
    });
    let alphabet = Alphabet::new(&nfa.sets);
    let dfa = determinize(&nfa, &alphabet).map_err(|rank| refused(patterns[rank], &Refusal::TooLarge));
    let dfa = diagnostics.report(dfa)?;

    let mut samples = dfa.transitions.map(|_| String::new());
    let classes = alphabet.by_readability();
    // States are numbered breadth first.
    for (state, row) in dfa.transitions.enumerated().skip(1) {
        for &class in &classes {
            if row[class] > state && samples[row[class]].is_empty() {
                samples[row[class]] = format!("{}{}", samples[state], alphabet.examples[class]);
            }
        }
    }
    let lexer = Lexer { patterns, alphabet, dfa, samples };
    lexer.check_winners(grammar, &is_faulty, diagnostics);
    Some(lexer)
}

fn translate(pattern: &Pattern) -> Result<Hir, Diagnostic> {
    let hir = match &pattern.matcher {
        Matcher::Literal(text) => Hir::literal(text.as_bytes()),
        Matcher::Rust(_) => Hir::fail(),
        Matcher::Regex(regex) => regex_syntax::parse(regex).map_err(|error| {
            let (problem, span) = match &error {
                regex_syntax::Error::Parse(error) => (error.kind().to_string(), Some(error.span())),
                regex_syntax::Error::Translate(error) => (error.kind().to_string(), Some(error.span())),
                other => (other.to_string(), None),
            };
            let mut diagnostic = Diagnostic::new(pattern.location, format!("invalid pattern: {problem}"));
            if let Some(span) = span {
                let part = regex.get(span.start.offset..span.end.offset).filter(|part| !part.is_empty());
                let part = part.map(|part| format!("`{part}`, ")).unwrap_or_default();
                diagnostic = diagnostic.note(format!("at {part}character {} of the pattern", span.start.column));
            }
            diagnostic.help(
                "a raw string is a regular expression; put `\\` before a special character, or use a plain string",
            )
        })?,
    };
    if matches_empty(&hir) && hir.properties().look_set().is_empty() {
        let error = Diagnostic::new(
            pattern.location,
            "this pattern matches the empty string, so the lexer would never move on",
        );
        return Err(error.help(
            "require at least one character, as with `+` for `*`; an optional token is `Name?` in the production",
        ));
    }
    Ok(hir)
}

fn refused(pattern: &Pattern, refusal: &Refusal) -> Diagnostic {
    match refusal {
        Refusal::Assertion => {
            Diagnostic::new(pattern.location, "a token pattern cannot have `^`, `$`, `\\b` or another assertion")
                .note("a token starts where the last one ended, and the longest match wins, so keywords need no `\\b`")
                .help("remove it; to look at the text that follows, use `extend`")
        }
        Refusal::TooLarge => Diagnostic::new(pattern.location, "this pattern makes the lexer's automaton too large")
            .note(format!(
                "the limits are {MAX_DFA_STATES} states, and {MAX_NFA_STATES} before it is made deterministic"
            ))
            .help("use smaller counts in `{n}`, or match loosely and check the text in a guard or with `extend`"),
    }
}

fn describe(grammar: &Grammar, pattern: &Pattern) -> String {
    pattern.terminal.map_or("a `skip`".into(), |terminal| format!("`{}`", grammar.terminals[terminal].name))
}

impl Lexer<'_> {
    /// Whether a match can still be turned down.
    fn is_conditional(&self, rank: Rank) -> bool {
        self.patterns[rank].contextual || self.patterns[rank].guard.is_some()
    }

    /// The pattern that a match ending in `state` is, if no user code has a say in that.
    pub fn plain_winner(&self, state: DfaState) -> Option<&Pattern> {
        let rank = *self.dfa.accepted[state].first()?;
        Some(self.patterns[rank])
            .filter(|pattern| !self.is_conditional(rank) && pattern.extend.is_none() && pattern.skip_action.is_none())
    }

    fn check_winners(&self, grammar: &Grammar, is_faulty: &IndexVec<Rank, bool>, diagnostics: &mut Diagnostics) {
        let mut wins = is_faulty.clone();
        for accepted in self.dfa.accepted.iter() {
            let sure =
                accepted.iter().position(|&rank| !self.is_conditional(rank)).map_or(accepted.len(), |sure| sure + 1);
            accepted[..sure].iter().for_each(|&rank| wins[rank] = true);
        }
        for (rank, pattern) in self.patterns.enumerated().filter(|(rank, _)| !wins[*rank]) {
            let loss = self.dfa.accepted.enumerated().find(|(_, accepted)| accepted.contains(&rank));
            let loss = loss.and_then(|(state, accepted)| {
                Some((state, self.patterns[*accepted.iter().find(|&&rank| !self.is_conditional(rank))?]))
            });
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
            let is_literal = |pattern: &Pattern| matches!(pattern.matcher, Matcher::Literal(_));
            let (why, help) = match (pattern.terminal, winner.terminal) {
                (None, Some(_)) => ("a token beats a `skip`", "remove one of the two".into()),
                _ if is_literal(winner) => (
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
                    .note(format!("{:?} is read as {other}, because at equal length {why}", self.samples[state]))
                    .help(help),
            );
        }
    }
}
