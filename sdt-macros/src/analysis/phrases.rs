//! The nonterminals that have a `#[name]`, and where each can start.

use crate::grammar::Grammar;
use crate::predictive::{Operation, Program, successors};
use crate::support::cfg::{NonterminalIndex, Symbol, leading_count};
use crate::support::graph::reachable;
use crate::support::index::IndexVec;
use crate::table::{LrTable, ParseTable};
use std::cmp::Reverse;
use std::collections::BTreeSet;

/// A named nonterminal.
pub struct Phrase<'a> {
    pub head: NonterminalIndex,
    pub name: &'a str,
    /// The symbols that it can start with, itself included.
    pub leading: BTreeSet<Symbol>,
    /// Those of them that can make all of it.
    pub alone: BTreeSet<Symbol>,
}

type Starting = Vec<BTreeSet<NonterminalIndex>>;

/// By state, or under `ll` by operation: the nonterminals that can start there.
pub fn starting_phrases(grammar: &Grammar, table: &ParseTable) -> Starting {
    match table {
        ParseTable::Lr(table) => starting_in_states(grammar, table),
        ParseTable::Ll(program) => starting_at_operations(program),
    }
}

/// Outermost first: a phrase can start with all that its inner ones can, and with more.
pub fn named_phrases(grammar: &Grammar) -> Vec<Phrase<'_>> {
    let bare = &grammar.bare;
    let (nullable, by_head) = (bare.nullable(), bare.rules_by_head());
    let bodies = |head: NonterminalIndex| by_head[head].iter().map(|&rule| &bare.rules[rule].body);
    let corners = |head| bodies(head).flat_map(|body| &body[..leading_count(body, &nullable)]).copied().collect();
    let is_solid = |symbol: &&Symbol| symbol.nonterminal().is_none_or(|it| !nullable[it]);
    let wholes = |head| {
        let whole = |body: &Vec<Symbol>| match Vec::from_iter(body.iter().filter(is_solid).copied()) {
            solid if solid.is_empty() => body.clone(),
            solid if solid.len() == 1 => solid,
            _ => Vec::new(),
        };
        bodies(head).flat_map(whole).collect()
    };
    let closure = |head: NonterminalIndex, parts: &dyn Fn(NonterminalIndex) -> Vec<Symbol>| {
        let inner =
            reachable([head], by_head.len(), |from| parts(from).into_iter().filter_map(Symbol::nonterminal).collect());
        inner.into_iter().flat_map(parts).chain([Symbol::Nonterminal(head)]).collect()
    };
    let named = grammar.titles.iter().filter_map(|(symbol, name)| Some((symbol.nonterminal()?, name)));
    let phrase = |(head, name): (NonterminalIndex, _)| Phrase {
        head,
        name: String::as_str(name),
        leading: closure(head, &corners),
        alone: closure(head, &wholes),
    };
    let mut phrases: Vec<Phrase<'_>> = named.map(phrase).collect();
    phrases.sort_by_key(|phrase| Reverse(phrase.leading.len()));
    phrases
}

fn starting_in_states(grammar: &Grammar, LrTable { inlined, cfg, automaton, .. }: &LrTable) -> Starting {
    // Deferring takes markers out of a body, so places in it are compared without them.
    let unmarked = |symbols: &[Symbol]| symbols.iter().filter(|&&symbol| !grammar.is_marker(symbol)).count();
    let starting = |state| {
        let mut heads: BTreeSet<_> = automaton.rows[state].gotos.iter().map(|goto| goto.0).collect();
        let items = automaton.items_of(state).map(|item| automaton.item(item));
        for (rule, dot) in items.filter_map(|item| Some((item.rule?, item.dot))) {
            let inner = inlined.meanings[rule].inner.iter().filter(|end| {
                unmarked(&inlined.cfg.rules[rule].body[..end.start]) == unmarked(&cfg.rules[rule].body[..dot])
            });
            heads.extend(inner.map(|end| cfg.rules[end.variant].head));
        }
        heads
    };
    automaton.rows.indices().map(starting).collect()
}

fn starting_at_operations(program: &Program) -> Starting {
    let mut starting: IndexVec<_, BTreeSet<NonterminalIndex>> = program.operations.map(|_| BTreeSet::new());
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for label in program.operations.indices().rev() {
            let (mut heads, goes_on) = match program.operations[label] {
                Operation::Match(_) => continue,
                Operation::Call(called) => {
                    let routine = program.routines[called];
                    (starting[routine].iter().copied().chain([called]).collect(), program.nullable[routine])
                }
                _ => (BTreeSet::new(), true),
            };
            heads.extend(successors(program, label).into_iter().filter(|_| goes_on).flat_map(|next| &starting[next]));
            changed |= heads.len() > starting[label].len();
            starting[label] = heads;
        }
    }
    starting.to_vec()
}
