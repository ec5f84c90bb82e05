//! Warns of a token that can never be read at some place, because `contextual` tokens match all that it does there.

use crate::automaton::{self, Automaton, Recognizer, StateIndex, Ways};
use crate::grammar::{Grammar, Pattern};
use crate::lexer::Lexer;
use crate::support::cfg::{Cfg, TerminalIndex};
use crate::support::diagnostic::{Diagnostics, Warning, WarningKind};
use crate::support::words::quoted;
use crate::table::ParseTable;
use std::collections::{BTreeMap, BTreeSet};

/// In tokens.
const MAX_EXAMPLE: usize = 40;

/// For each kind of text that a token matches, the `contextual` tokens that come before it.
type Rivals = BTreeSet<BTreeSet<TerminalIndex>>;

pub fn warn_of_shadowed_tokens(
    grammar: &Grammar,
    lexer: &Lexer<'_>,
    table: &ParseTable,
    diagnostics: &mut Diagnostics,
) {
    let candidates = candidates(lexer);
    if candidates.is_empty() {
        return;
    }
    let built;
    let (cfg, automaton) = match table {
        ParseTable::Lr(table) => (&table.cfg, &table.automaton),
        ParseTable::Ll(_) => {
            built = automaton::build(&grammar.bare);
            (&grammar.bare, &built)
        }
    };
    let (ways, states) = (std::cell::LazyCell::new(|| Ways::new(cfg, automaton)), automaton.live_states(cfg));
    for (terminal, (pattern, rivals)) in candidates {
        let may_be_shadowed = |&&state: &&StateIndex| {
            let has_move = |terminal| automaton.rows[state].action(terminal).is_some();
            has_move(terminal) && rivals.iter().all(|set| set.iter().copied().any(has_move))
        };
        let mut suspects = states.iter().filter(may_be_shadowed);
        let Some((before, winners)) = suspects.find_map(|&it| shadowing(cfg, automaton, &ways, it, terminal, &rivals))
        else {
            continue;
        };
        let name = |terminal: &TerminalIndex| grammar.terminals[*terminal].name.as_str();
        let place = match before {
            Some(tokens) if tokens.is_empty() => "at the start".into(),
            Some(tokens) => format!("after `{}`", Vec::from_iter(tokens.iter().map(name)).join(" ")),
            None => "at some places".into(),
        };
        let (loser, winners) = (name(&terminal), quoted(winners.iter().map(name), "or"));
        let message = format!(
            "`{loser}` can never win {place}: all that it matches is read there as the `contextual` {winners}; keep the \
             patterns apart, or make `{loser}` `contextual` too and declare it first"
        );
        diagnostics.warnings.push(Warning { span: pattern.location.first, kind: WarningKind::ShadowedToken, message });
    }
}

/// The tokens that match nothing which a `contextual` token without a guard does not take first.
fn candidates<'a>(lexer: &Lexer<'a>) -> BTreeMap<TerminalIndex, (&'a Pattern, Rivals)> {
    let mut candidates = BTreeMap::new();
    if !lexer.patterns.iter().any(|pattern| pattern.contextual) {
        return candidates;
    }
    for state in lexer.dfa.accepted.indices() {
        let mut earlier = BTreeSet::new();
        for pattern in lexer.contenders(state).iter().map(|&rank| lexer.patterns[rank]) {
            let Some(terminal) = pattern.terminal else { continue };
            candidates.entry(terminal).or_insert((pattern, Rivals::new())).1.insert(earlier.clone());
            earlier.extend((pattern.contextual && pattern.guard.is_none()).then_some(terminal));
        }
    }
    candidates.retain(|_, (pattern, rivals)| !pattern.allows_warnings && !rivals.contains(&BTreeSet::new()));
    candidates
}

/// The tokens before such a place, if they are few, and the rivals that win there. A row may have a move for a token
/// that only other contexts accept, so each is tried on a whole stack.
fn shadowing(
    cfg: &Cfg,
    automaton: &Automaton,
    ways: &Ways<'_>,
    state: StateIndex,
    terminal: TerminalIndex,
    rivals: &Rivals,
) -> Option<(Option<Vec<TerminalIndex>>, BTreeSet<TerminalIndex>)> {
    let (recognizer, all) = (Recognizer::new(cfg, automaton), BTreeSet::from_iter(rivals.iter().flatten().copied()));
    [terminal].iter().chain(&all).find_map(|&next| {
        let stack = ways.before(state, next);
        let stacks = BTreeSet::from([stack.clone()]);
        let is_viable = |&token: &TerminalIndex| recognizer.feed(&stacks, token).is_some_and(|fed| !fed.is_empty());
        let winners: BTreeSet<_> = all.iter().copied().filter(is_viable).collect();
        let is_shadowed = is_viable(&terminal) && rivals.iter().all(|set| !set.is_disjoint(&winners));
        is_shadowed.then(|| (ways.shortest.phrase(&ways.symbols(&stack), MAX_EXAMPLE), winners))
    })
}
