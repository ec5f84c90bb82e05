//! Builds the lexer, and reports the patterns that cannot work.

use super::alphabet::Alphabet;
use super::dfa::{Dfa, DfaState, Excess, determinize};
use super::nfa::{Nfa, PatternKind, Rank, Refusal};
use super::properties::{is_lazy, matches_empty, matches_line_break, may_hold_line_break};
use super::refusals::{refused, too_many_literals};
use crate::grammar::{Grammar, Matcher, Pattern};
use crate::support::cfg::ModeIndex;
use crate::support::diagnostic::{Diagnostic, Diagnostics};
use crate::support::index::IndexVec;
use crate::syntax::Settings;
use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, Hir};
use std::collections::BTreeSet;

pub struct Lexer<'a> {
    pub patterns: IndexVec<Rank, &'a Pattern>,
    /// Whether each is a `skip` whose line breaks count for `lines`.
    pub breaks_lines: IndexVec<Rank, bool>,
    /// Whether a match of each may have a line break.
    pub has_breaks: IndexVec<Rank, bool>,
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
    let mut hirs = patterns.map(|pattern| diagnostics.report(translate(pattern, &grammar.settings)));
    let drops_line_breaks = |rank: Rank| {
        let Pattern { terminal, mode, .. } = *patterns[rank];
        terminal.is_none() && mode == ModeIndex::MAIN && hirs[rank].as_ref().is_some_and(matches_line_break)
    };
    if let Some(lines) = grammar.lines.as_ref().filter(|_| !patterns.indices().any(drops_line_breaks)) {
        patterns.push(&lines.default_skip);
        hirs.push(translate(&lines.default_skip, &grammar.settings).ok());
    }

    let (mut nfa, mut is_faulty, mut has_breaks) = (Nfa::new(reads_bytes), IndexVec::new(), IndexVec::new());
    for (pattern, hir) in patterns.iter().zip(hirs.iter()) {
        let kind = match &pattern.matcher {
            Matcher::Literal(_) => PatternKind::Literal,
            Matcher::Regex(regex) if is_lazy(&regex.source) => PatternKind::Lazy,
            _ => PatternKind::Greedy,
        };
        let added = nfa.add(hir.as_ref().unwrap_or(&Hir::fail()), kind).map_err(|why| refused(grammar, pattern, &why));
        is_faulty.push(diagnostics.report(added).and(hir.as_ref()).is_none());
        let may_break = pattern.extend.is_some() || hir.as_ref().is_none_or(may_hold_line_break);
        has_breaks.push(may_break);
        if let Some(span) = pattern.joins.filter(|_| !may_break && grammar.lines.is_some()) {
            let error = Diagnostic::new(span, "this `skip` never holds a line break, so it joins nothing");
            diagnostics.error(error.help(r#"match the line break too, as in `skip r"\\\r?\n" joins;`"#));
        }
    }
    let (alphabet, modes) = (Alphabet::new(&nfa), patterns.map(|pattern| pattern.mode));
    let dfa = determinize(&nfa, &alphabet, &modes, 1 + grammar.modes.len()).map_err(|excess| match excess {
        Excess::OfPattern(rank) => refused(grammar, patterns[rank], &Refusal::TooLarge),
        Excess::InAll => too_many_literals(grammar),
    });
    let dfa = diagnostics.report(dfa)?;
    let is_counted = |it: &Pattern| grammar.lines.is_some() && it.terminal.is_none() && it.joins.is_none();
    let breaks_lines =
        patterns.iter().zip(has_breaks.iter()).map(|(it, &has_breaks)| is_counted(it) && has_breaks).collect();
    let mut lexer = Lexer { patterns, breaks_lines, has_breaks, reads_bytes, alphabet, dfa, ties: Vec::new() };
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

fn in_any_case(text: &[u8]) -> Hir {
    let part = |bytes: &[u8]| match *bytes {
        [letter] if letter.is_ascii_alphabetic() => {
            let cases = [letter.to_ascii_uppercase(), letter.to_ascii_lowercase()];
            Hir::class(Class::Bytes(ClassBytes::new(cases.map(|case| ClassBytesRange::new(case, case)))))
        }
        _ => Hir::literal(bytes),
    };
    Hir::concat(
        text.chunk_by(|one, next| !one.is_ascii_alphabetic() && !next.is_ascii_alphabetic()).map(part).collect(),
    )
}

fn translate(pattern: &Pattern, settings: &Settings) -> Result<Hir, Diagnostic> {
    let hir = match &pattern.matcher {
        Matcher::Literal(text) if settings.ignore_case.is_some() => in_any_case(text),
        Matcher::Literal(text) => Hir::literal(&text[..]),
        Matcher::Rust(_) => Hir::fail(),
        Matcher::Regex(regex) => regex.parse(settings.reads_bytes, pattern.location)?,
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
