//! Warns of a production that needs a line end after a token which `ends_after` does not list.
//!
//! Where something else could follow the token, leaving it out may be meant: a line can then go on after it.

use crate::grammar::Grammar;
use crate::support::cfg::{Cfg, NonterminalIndex, Rule, Symbol};
use crate::support::diagnostic::{Diagnostics, Warning, WarningKind};
use crate::support::index::IndexVec;
use std::collections::{BTreeMap, BTreeSet};

/// What can come after a symbol.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Followers {
    /// No entry point reaches it.
    Nothing,
    OnlyNewline,
    Others,
}

/// Each symbol of `rule` with its followers there, given those of the `head`.
fn in_body(rule: &Rule, head: Followers, newline: Symbol) -> impl Iterator<Item = (Symbol, Followers)> {
    let followers = move |index: usize| match rule.body.get(index + 1) {
        None => head,
        Some(_) if head == Followers::Nothing => head,
        Some(&next) if next == newline => Followers::OnlyNewline,
        Some(_) => Followers::Others,
    };
    rule.body.iter().enumerate().map(move |(index, &symbol)| (symbol, followers(index)))
}

fn of_nonterminals(cfg: &Cfg, newline: Symbol) -> IndexVec<NonterminalIndex, Followers> {
    let by_head = cfg.rules_by_head();
    let mut all = by_head.map(|_| Followers::Nothing);
    let mut pending = Vec::from_iter(cfg.starts.iter().map(|&start| (Symbol::Nonterminal(start), Followers::Others)));
    while let Some((symbol, followers)) = pending.pop() {
        if let Some(head) = symbol.nonterminal().filter(|&head| all[head] < followers) {
            all[head] = followers;
            pending.extend(by_head[head].iter().flat_map(|&rule| in_body(&cfg.rules[rule], followers, newline)));
        }
    }
    all
}

pub fn check(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let lines = grammar.lines.as_ref().filter(|_| !grammar.header.allows_unused);
    let Some((newline, listed)) = lines.and_then(|it| Some((it.newline, it.ends_after.as_ref()?))) else { return };
    let heads = of_nonterminals(&grammar.bare, Symbol::Terminal(newline));
    // Over all variants of a production, since a `Newline` that is optional is not needed.
    let mut uses = BTreeMap::new();
    for (variant, rule) in grammar.bare.rules.enumerated() {
        for (symbol, followers) in in_body(rule, heads[rule.head], Symbol::Terminal(newline)) {
            let known = uses.entry((grammar.variants[variant].production, symbol)).or_insert(followers);
            *known = followers.max(*known);
        }
    }
    let mut reported = BTreeSet::new();
    for ((production, symbol), _) in uses.into_iter().filter(|&(_, followers)| followers == Followers::OnlyNewline) {
        let production = &grammar.productions[production];
        let token = symbol.terminal().filter(|token| grammar.has_text(*token) && !listed.contains(token));
        if let Some(token) = token.filter(|&token| !production.allows_unused && reported.insert(token)) {
            let (token, newline) = (&grammar.terminals[token].name, &grammar.terminals[newline].name);
            let message =
                format!("a `{newline}` must follow `{token}` here, but never does; add `{token}` to `ends_after`");
            diagnostics.warnings.push(Warning {
                span: production.location.first,
                kind: WarningKind::MissingLine,
                message,
            });
        }
    }
}
