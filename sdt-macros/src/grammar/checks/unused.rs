//! Warnings about declarations that no parse can use.

use crate::grammar::symbols::declare::Resolver;
use crate::support::cfg::{NonterminalIndex, Symbol};
use crate::support::diagnostic::{Warning, WarningKind};
use crate::support::graph::reachable;
use crate::syntax::{File, Name, Spelling};
use std::collections::HashSet;

impl Resolver<'_> {
    pub fn warn_of_unused(&mut self, file: &File) {
        let bare = &self.grammar.bare;
        let by_head = bare.rules_by_head();
        let reached = reachable(bare.starts.iter().copied(), bare.nonterminal_count, |from: NonterminalIndex| {
            let symbols = by_head[from].iter().flat_map(|&rule| &bare.rules[rule].body);
            symbols
                .filter_map(|symbol| if let Symbol::Nonterminal(used) = symbol { Some(*used) } else { None })
                .collect()
        });
        // A token of an unreachable nonterminal counts as used, so that one cause is one warning.
        let tokens =
            bare.rules.iter().flat_map(|rule| &rule.body).filter(|symbol| matches!(symbol, Symbol::Terminal(_)));
        let used: HashSet<Symbol> = tokens.copied().chain(reached.into_iter().map(Symbol::Nonterminal)).collect();
        let instances =
            self.instances.known.iter().filter(|&(_, &instance)| used.contains(&Symbol::Nonterminal(instance)));
        let used_rules: HashSet<Spelling> = instances.map(|((rule, _), _)| Spelling::Word(rule.clone())).collect();
        let is_used = |spelling: &Spelling| {
            used_rules.contains(spelling) || self.names.get(spelling).is_some_and(|symbol| used.contains(symbol))
        };

        let mut warn = |Name { spelling, span, .. }: &Name, kind, problem: &str| {
            if !matches!(spelling, Spelling::Word(word) if word.starts_with('_')) {
                let message =
                    format!("`{spelling}` {problem}; remove it, or put `#[allow(unused)]` before its declaration");
                self.diagnostics.warnings.push(Warning { span: *span, kind, message });
            }
        };
        let lines = file.lines.iter().filter(|lines| !lines.allows_unused);
        let of_lines = lines.flat_map(|lines| [&lines.newline].into_iter().chain(lines.blocks.iter().flatten()));
        let tokens = file.tokens.iter().filter(|token| !token.allows_unused).filter_map(|token| token.name.as_ref());
        for name in tokens.chain(of_lines.map(|token| &token.name)) {
            if !is_used(&name.spelling) {
                warn(name, WarningKind::UnusedToken, "is in no production");
            }
        }
        for name in file.levels.iter().filter(|level| !level.allows_unused).flat_map(|level| &level.names) {
            let is_token = matches!(self.names.get(&name.spelling), Some(Symbol::Terminal(_)));
            if !is_token && !self.used_levels.contains(&name.spelling) {
                warn(name, WarningKind::UnusedPrecedence, "is no token of this grammar, and no `prec` names it");
            }
        }
        for nonterminal in file.nonterminals.iter().filter(|nonterminal| !nonterminal.allows_unused) {
            let name = Name::from(&nonterminal.name);
            if !is_used(&name.spelling) {
                warn(&name, WarningKind::UnreachableNonterminal, "cannot be reached from any entry point");
            }
        }
    }
}
