//! What `repair` can insert.

use crate::automaton::{ItemIndex, StateIndex};
use crate::grammar::{Code, Grammar, Owner, Production};
use crate::support::cfg::{Cfg, NonterminalIndex, ReductionIndex, Symbol, TerminalIndex};
use crate::support::index::IndexVec;
use crate::table::LrTable;

/// The runtime's `Insertion`.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Insertion {
    Unused,
    Never,
    Silent,
    Observed,
}

/// The shortest phrase of a nonterminal that can be inserted.
#[derive(Clone, Copy)]
pub struct Shortest {
    pub length: u32,
    /// How many of its tokens may make code fail.
    risk: u32,
    pub body: ItemIndex,
}

/// It depends on the grammar alone, so that every evaluator gets the same fixes.
pub fn insertions(grammar: &Grammar, cfg: &Cfg) -> IndexVec<TerminalIndex, Insertion> {
    let (mut insertions, is_observed) = (cfg.terminals.map(|_| Insertion::Unused), observed_tokens(grammar));
    for terminal in cfg.rules.iter().flat_map(|rule| &rule.body).filter_map(|symbol| symbol.terminal()) {
        if insertions[terminal] != Insertion::Unused {
            continue;
        }
        let has_attributes = grammar.synthesized(Symbol::Terminal(terminal)).next().is_some();
        let needs_token =
            grammar.settings.input_type.is_some() && !grammar.terminals[terminal].code.statements.is_empty();
        insertions[terminal] = if terminal == TerminalIndex::ERROR || has_attributes || needs_token {
            Insertion::Never
        } else if !is_observed[terminal] {
            Insertion::Silent
        } else {
            Insertion::Observed
        };
    }
    insertions
}

/// Of two that are as short, the one that is less likely to make code fail. A body is replaced only by a better one, so
/// none leads back to its own head.
pub fn shortest_phrases(
    grammar: &Grammar,
    table @ LrTable { cfg, automaton, .. }: &LrTable,
    insertions: &IndexVec<TerminalIndex, Insertion>,
) -> IndexVec<NonterminalIndex, Option<Shortest>> {
    let (mut shortest, mut changed) = (IndexVec::filled(None::<Shortest>, cfg.nonterminal_count), true);
    let fallible: IndexVec<ReductionIndex, _> =
        cfg.rules.indices().map(|rule| fallible_tokens(grammar, table, rule)).collect();
    while std::mem::take(&mut changed) {
        for head in shortest.indices().rev() {
            for &body in automaton.initial_items(head) {
                let Some(rule) = automaton.item(body).rule else { continue };
                let costs = cfg.rules[rule].body.iter().try_fold((0u32, 0u32), |(length, risk), &symbol| {
                    let (own_length, own_risk) = match symbol {
                        Symbol::Terminal(terminal) if insertions[terminal] < Insertion::Silent => return None,
                        Symbol::Terminal(terminal) => (1, fallible[rule].contains(&terminal).into()),
                        Symbol::Nonterminal(inner) => shortest[inner].map(|it| (it.length, it.risk))?,
                    };
                    Some((length.checked_add(own_length)?, risk + own_risk))
                });
                if let Some((length, risk)) =
                    costs.filter(|&costs| shortest[head].is_none_or(|it| costs < (it.length, it.risk)))
                {
                    (shortest[head], changed) = (Some(Shortest { length, risk, body }), true);
                }
            }
        }
    }
    shortest
}

/// The states that a token leads to which may make code fail, whichever production it turns out to be in.
pub fn fallible_states(grammar: &Grammar, table @ LrTable { automaton, .. }: &LrTable) -> Vec<StateIndex> {
    let is_fallible = |&state: &StateIndex| {
        let Some(Symbol::Terminal(terminal)) = automaton.rows[state].symbol else { return false };
        let mut rules = automaton.kernel(state).iter().map(|&item| automaton.item(item).rule);
        rules.all(|rule| rule.is_some_and(|rule| fallible_tokens(grammar, table, rule).contains(&terminal)))
    };
    automaton.rows.indices().filter(is_fallible).collect()
}

/// Those of `rule` that have a `?` or a `return` in their own action, or in a production that reads them or has nothing
/// else.
fn fallible_tokens(
    grammar: &Grammar,
    LrTable { inlined, cfg, .. }: &LrTable,
    rule: ReductionIndex,
) -> Vec<TerminalIndex> {
    let can_fail = |code: &Code| code.statements.iter().any(|statement| statement.fallible);
    let own = cfg.rules[rule].body.iter().filter_map(|symbol| symbol.terminal());
    let mut tokens = Vec::from_iter(own.filter(|&terminal| can_fail(&grammar.terminals[terminal].code)));
    for variant in inlined.variants(grammar, rule).filter(|&variant| can_fail(&grammar.production_of(variant).code)) {
        tokens.extend(read_tokens(grammar.production_of(variant)));
        if let [Symbol::Terminal(only)] = grammar.bare.rules[variant].body[..] {
            tokens.push(only);
        }
    }
    tokens
}

/// Those whose `text` or `span` its code reads.
fn read_tokens(production: &Production) -> impl Iterator<Item = TerminalIndex> {
    production.code.reads().filter_map(|read| match production.code.values[read.value].attribute()? {
        (Owner::Body(occurrence), _) => production.occurrences[occurrence].symbol.terminal(),
        (Owner::Head, _) => None,
    })
}

/// Whether each terminal has an action, or some code reads its `text` or `span`.
fn observed_tokens(grammar: &Grammar) -> IndexVec<TerminalIndex, bool> {
    let mut is_observed = grammar.terminals.map(|terminal| !terminal.code.statements.is_empty());
    grammar.productions.iter().flat_map(read_tokens).for_each(|terminal| is_observed[terminal] = true);
    is_observed
}
