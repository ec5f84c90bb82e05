//! Places that accept the tokens of two modes, so that the lexer cannot know which to read in.

use super::examples::Examples;
use crate::automaton::{Action, Automaton, Row, StateIndex, Ways};
use crate::grammar::{Grammar, Matcher, Occurrence};
use crate::inlining::Inlined;
use crate::support::cfg::{Cfg, ModeIndex, Symbol, TerminalIndex};
use crate::support::diagnostic::Diagnostic;

/// The tokens of one mode that a state has a move on.
struct Party {
    mode: ModeIndex,
    terminals: Vec<TerminalIndex>,
}

fn parties(cfg: &Cfg, row: &Row) -> Vec<Party> {
    let mut parties: Vec<Party> = Vec::new();
    for (terminal, mode) in row.actions.iter().filter_map(|&(terminal, _)| Some((terminal, cfg.mode(terminal)?))) {
        match parties.iter_mut().find(|party| party.mode == mode) {
            Some(party) => party.terminals.push(terminal),
            None => parties.push(Party { mode, terminals: vec![terminal] }),
        }
    }
    parties
}

/// One slip shows in several states, so there is one error for each pair of modes.
pub fn errors(grammar: &Grammar, inlined: &Inlined, cfg: &Cfg, automaton: &Automaton) -> Vec<Diagnostic> {
    let (mut errors, mut reported) = (Vec::new(), Vec::new());
    if cfg.modes.is_empty() {
        return errors;
    }
    for state in automaton.live_states(cfg) {
        let mut parties = parties(cfg, &automaton.rows[state]);
        // The stray token is likely to be alone, and to be one that the other mode has under a name.
        let has_namesake = |party: &Party| party.mode == ModeIndex::MAIN && party.terminals.len() == 1;
        parties.sort_by_key(|party| (party.terminals.len(), !has_namesake(party)));
        let [stray, .., usual] = &parties[..] else { continue };
        let pair = [stray.mode.min(usual.mode), stray.mode.max(usual.mode)];
        if !reported.contains(&pair) {
            reported.push(pair);
            errors.push(describe(grammar, inlined, cfg, automaton, state, stray, usual));
        }
    }
    errors
}

fn describe(
    grammar: &Grammar,
    inlined: &Inlined,
    cfg: &Cfg,
    automaton: &Automaton,
    state: StateIndex,
    stray: &Party,
    usual: &Party,
) -> Diagnostic {
    let terminal = stray.terminals[0];
    let ways = Ways::new(cfg, automaton);
    let way = ways.before(state, terminal);
    let symbols = ways.symbols(&way);
    let example = [Examples::new(grammar).tokens(&symbols), vec!["•"]].concat().join(" ");
    let location = occurrence(grammar, inlined, cfg, automaton, way, terminal)
        .map_or(grammar.terminals[terminal].span.into(), |occurrence| occurrence.location);
    let [name, other] = [terminal, usual.terminals[0]].map(|terminal| &grammar.terminals[terminal].name);
    let [mode, other_mode] = [stray.mode, usual.mode].map(|mode| grammar.mode_name(mode));

    let literal = grammar.patterns.iter().find_map(|pattern| match &pattern.matcher {
        Matcher::Literal(text) if pattern.terminal == Some(terminal) => Some(text),
        _ => None,
    });
    let namesake = literal.and_then(|text| grammar.token_for(text, |mode| mode == usual.mode));
    let help = match namesake {
        Some(namesake) => {
            format!("write `{}`, which is the same text in {other_mode}", grammar.terminals[namesake].name)
        }
        None if name.starts_with('"') => {
            format!("declare `token Name = {name};` in {other_mode}, and write that name here")
        }
        None => format!(
            "declare a token like `{name}` in {other_mode} and write that here, or put a token of {other_mode} before it"
        ),
    };
    Diagnostic::new(location, "tokens of two modes can come next, so the lexer cannot know which to read in")
        .note(format!("after the input: {example}"))
        .note(format!("`{name}` is in {mode}, and `{other}` is in {other_mode}"))
        .help(help)
}

/// The place in a body where the parser with this `stack` would shift `terminal`.
fn occurrence<'a>(
    grammar: &'a Grammar,
    inlined: &Inlined,
    cfg: &Cfg,
    automaton: &Automaton,
    mut stack: Vec<StateIndex>,
    terminal: TerminalIndex,
) -> Option<&'a Occurrence> {
    // Precedence can make a table reduce empty bodies forever.
    for _ in 0..stack.len() * automaton.rows.len() {
        let row = &automaton.rows[*stack.last()?];
        let action = match row.forced_move().or(row.action(terminal))? {
            Action::Test(test) => Action::Reduce(automaton.tests[test].rule),
            action => action,
        };
        match action {
            Action::Accept | Action::Test(_) => break,
            Action::Reduce(rule) => stack = automaton.reduced(cfg, &stack, rule)?,
            Action::Shift(target) => {
                let item = automaton.item(*automaton.kernel(target).first()?);
                let rule = item.rule?;
                let symbol = Symbol::Terminal(terminal);
                let earlier = cfg.rules[rule].body[..item.dot - 1].iter().filter(|&&other| other == symbol).count();
                let occurrences = inlined.variants(grammar, rule).flat_map(|variant| {
                    grammar.variants[variant]
                        .occurrences
                        .iter()
                        .map(move |&it| &grammar.production_of(variant).occurrences[it])
                });
                return occurrences.filter(|occurrence| occurrence.symbol == symbol).nth(earlier);
            }
        }
    }
    None
}
