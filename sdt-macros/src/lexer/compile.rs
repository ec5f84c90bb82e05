//! Builds the lexer, and reports the patterns that cannot work.

use super::alphabet::Alphabet;
use super::dfa::{Dfa, DfaState, MAX_DFA_STATES, determinize};
use super::nfa::{MAX_NFA_STATES, Nfa, Rank, Refusal};
use super::properties::{is_lazy, matches_empty, matches_line_break, may_hold_line_break};
use crate::grammar::{Grammar, Matcher, Pattern};
use crate::support::cfg::ModeIndex;
use crate::support::diagnostic::{Diagnostic, Diagnostics};
use crate::support::index::IndexVec;
use regex_syntax::ParserBuilder;
use regex_syntax::hir::{ErrorKind, Hir};
use std::collections::BTreeSet;

pub struct Lexer<'a> {
    pub patterns: IndexVec<Rank, &'a Pattern>,
    /// Whether each is a `skip` whose line breaks count for `lines`.
    pub breaks_lines: IndexVec<Rank, bool>,
    pub reads_bytes: bool,
    pub alphabet: Alphabet,
    pub dfa: Dfa,
    /// The different lists of [`Self::tied`] patterns.
    pub ties: Vec<Vec<Rank>>,
}

/// `None` under `input`, or if the automaton is too large.
pub fn compile<'a>(grammar: &'a Grammar, diagnostics: &mut Diagnostics) -> Option<Lexer<'a>> {
    if grammar.settings.input_type.is_some() {
        return None;
    }
    let (mut patterns, reads_bytes) = (Vec::from_iter(&grammar.patterns), grammar.settings.reads_bytes);
    patterns.sort_by_key(|pattern| (pattern.terminal.is_none(), !pattern.contextual, !pattern.is_literal()));
    let mut patterns: IndexVec<Rank, &Pattern> = patterns.into_iter().collect();
    let mut hirs = patterns.map(|pattern| diagnostics.report(translate(pattern, reads_bytes)));
    let drops_line_breaks = |rank: Rank| {
        let Pattern { terminal, mode, .. } = *patterns[rank];
        terminal.is_none() && mode == ModeIndex::MAIN && hirs[rank].as_ref().is_some_and(matches_line_break)
    };
    if let Some(lines) = grammar.lines.as_ref().filter(|_| !patterns.indices().any(drops_line_breaks)) {
        patterns.push(&lines.default_skip);
        hirs.push(translate(&lines.default_skip, reads_bytes).ok());
    }

    let (mut nfa, mut is_faulty, mut breaks_lines) = (Nfa::new(reads_bytes), IndexVec::new(), IndexVec::new());
    for (pattern, hir) in patterns.iter().zip(hirs.iter()) {
        let is_lazy = matches!(&pattern.matcher, Matcher::Regex { source, .. } if is_lazy(source));
        let added = nfa.add(hir.as_ref().unwrap_or(&Hir::fail()), is_lazy).map_err(|why| refused(pattern, &why));
        is_faulty.push(diagnostics.report(added).and(hir.as_ref()).is_none());
        let has_breaks = pattern.extend.is_some() || hir.as_ref().is_none_or(may_hold_line_break);
        breaks_lines
            .push(grammar.lines.is_some() && pattern.terminal.is_none() && pattern.joins.is_none() && has_breaks);
        if let Some(span) = pattern.joins.filter(|_| !has_breaks && grammar.lines.is_some()) {
            let error = Diagnostic::new(span, "this `skip` never holds a line break, so it joins nothing");
            diagnostics.error(error.help(r#"match the line break too, as in `skip r"\\\r?\n" joins;`"#));
        }
    }
    let (alphabet, modes) = (Alphabet::new(&nfa), patterns.map(|pattern| pattern.mode));
    let dfa = determinize(&nfa, &alphabet, &modes, 1 + grammar.modes.len());
    let dfa = diagnostics.report(dfa.map_err(|rank| refused(patterns[rank], &Refusal::TooLarge)))?;
    let mut lexer = Lexer { patterns, breaks_lines, reads_bytes, alphabet, dfa, ties: Vec::new() };
    let ties: BTreeSet<_> = lexer.dfa.accepted.indices().filter_map(|state| lexer.tied(state)).collect();
    lexer.ties = ties.into_iter().map(<[Rank]>::to_vec).collect();
    lexer.check_winners(grammar, &is_faulty, diagnostics);
    lexer.warn_of_swallowing(grammar, diagnostics);
    Some(lexer)
}

impl Lexer<'_> {
    /// The pattern that a match ending in `state` is, if no user code has a say in that.
    pub fn plain_winner(&self, state: DfaState) -> Option<Rank> {
        self.dfa.accepted[state].first().copied().filter(|&rank| {
            let pattern = self.patterns[rank];
            !pattern.is_conditional() && pattern.extend.is_none() && pattern.skip_action.is_none()
        })
    }

    /// If a guard or the parser has a say in a match that ends in `state`: the tokens to ask in turn, as far as they
    /// end there too.
    pub fn tied(&self, state: DfaState) -> Option<&[Rank]> {
        let contenders = self.contenders(state);
        let ends_here =
            |rank: &&Rank| self.patterns[**rank].terminal.is_some() && self.patterns[**rank].extend.is_none();
        let tied = &contenders[..contenders.iter().take_while(ends_here).count()];
        self.patterns[*tied.first()?].is_conditional().then_some(tied)
    }
}

fn translate(pattern: &Pattern, reads_bytes: bool) -> Result<Hir, Diagnostic> {
    let hir = match &pattern.matcher {
        Matcher::Literal(text) => Hir::literal(&text[..]),
        Matcher::Rust(_) => Hir::fail(),
        Matcher::Regex { source: regex, is_over_bytes } => {
            let mut parser = ParserBuilder::new().utf8(!reads_bytes).unicode(!is_over_bytes).build();
            parser.parse(regex).map_err(|error| invalid(pattern, regex, *is_over_bytes, &error))?
        }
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

fn invalid(pattern: &Pattern, regex: &str, is_over_bytes: bool, error: &regex_syntax::Error) -> Diagnostic {
    let (problem, span, needs_unicode) = match error {
        regex_syntax::Error::Parse(error) => (error.kind().to_string(), Some(error.span()), false),
        regex_syntax::Error::Translate(error) => {
            (error.kind().to_string(), Some(error.span()), *error.kind() == ErrorKind::UnicodeNotAllowed)
        }
        other => (other.to_string(), None, false),
    };
    let mut diagnostic = Diagnostic::new(pattern.location, format!("invalid pattern: {problem}"));
    if let Some(span) = span {
        let part = regex.get(span.start.offset..span.end.offset).filter(|part| !part.is_empty());
        let part = part.map(|part| format!("`{part}`, ")).unwrap_or_default();
        diagnostic = diagnostic.note(format!("at {part}character {} of the pattern", span.start.column));
    }
    diagnostic.help(if needs_unicode && is_over_bytes {
        "remove the `b`: a pattern without it matches characters in UTF-8"
    } else {
        "a raw string is a regular expression; put `\\` before a special character, or use a plain string"
    })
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
