//! Warns of a production that needs a line end after a token which `ends_after` does not list.

use crate::grammar::Grammar;
use crate::support::cfg::Symbol;
use crate::support::diagnostic::{Diagnostics, Warning, WarningKind};
use std::collections::BTreeSet;

pub fn check(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let Some((lines, listed)) = grammar.lines.as_ref().and_then(|it| Some((it, it.ends_after.as_ref()?))) else {
        return;
    };
    let (cfg, newline, mut reported) = (&grammar.bare, Symbol::Terminal(lines.newline), BTreeSet::new());
    // Whether something else than a `Newline` can follow each nonterminal.
    let (mut is_free, mut changed) = (grammar.nonterminals.map(|_| false), true);
    cfg.starts.iter().for_each(|&start| is_free[start] = true);
    while std::mem::take(&mut changed) {
        for rule in cfg.rules.iter() {
            for (index, used) in rule.body.iter().enumerate().filter_map(|(index, it)| Some((index, it.nonterminal()?)))
            {
                let is_free_here = rule.body.get(index + 1).map_or(is_free[rule.head], |&next| next != newline);
                changed |= is_free_here && !std::mem::replace(&mut is_free[used], true);
            }
        }
    }
    let used: BTreeSet<_> = cfg.rules.iter().flat_map(|rule| &rule.body).filter_map(|it| it.nonterminal()).collect();
    for (variant, rule) in cfg.rules.enumerated().filter(|(_, rule)| is_free[rule.head] || used.contains(&rule.head)) {
        let needs_line_end =
            |index: usize| rule.body.get(index + 1).map_or(!is_free[rule.head], |&next| next == newline);
        let tokens =
            (0..rule.body.len()).filter(|&index| needs_line_end(index)).filter_map(|it| rule.body[it].terminal());
        let production = grammar.production_of(variant);
        for token in tokens.filter(|token| grammar.has_text(*token) && !listed.contains(token)) {
            if !production.allows_unused && !grammar.header.allows_unused && reported.insert(token) {
                let (token, newline) = (&grammar.terminals[token].name, &grammar.terminals[lines.newline].name);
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
}
