//! The order in which a grammar is resolved.

use super::bodies::lists::Helpers;
use super::bodies::variants;
use super::checks::{conditions, line_ends, lines, sanity};
use super::symbols::bindings::Instances;
use super::symbols::declare::{Resolver, Tuples};
use super::symbols::fragments::Fragments;
use super::symbols::globals::UnreadRules;
use crate::grammar::{Grammar, Level, Types};
use crate::support::cfg::{Cfg, Symbol};
use crate::support::diagnostic::Diagnostics;
use crate::support::index::IndexVec;
use crate::syntax::{File, Spelling};
use std::collections::{BTreeMap, HashMap, HashSet};

/// Gives as much of the grammar as makes sense, whatever it reports.
pub fn resolve(file: &File, tuples: Tuples, unread_rules: UnreadRules, diagnostics: &mut Diagnostics) -> Grammar {
    let grammar = Grammar {
        header: file.header.clone(),
        settings: file.settings.clone(),
        types: Types::new(&file.settings.text_type()),
        attributes: IndexVec::new(),
        terminals: IndexVec::new(),
        nonterminals: IndexVec::new(),
        patterns: Vec::new(),
        modes: file.modes.clone(),
        lines: None,
        unsound_codes: Vec::new(),
        has_dropped_rules: false,
        titles: BTreeMap::new(),
        kinds: None,
        levels: file
            .levels
            .iter()
            .map(|level| Level {
                associativity: level.associativity,
                names: level.names.iter().map(|name| name.spelling.to_string()).collect(),
            })
            .collect(),
        productions: IndexVec::new(),
        variants: IndexVec::new(),
        bare: Cfg::default(),
        is_sound: file.is_sound,
    };
    let mut resolver = Resolver {
        grammar,
        diagnostics,
        names: HashMap::new(),
        levels: HashMap::new(),
        used_levels: HashSet::new(),
        unsound_symbols: HashSet::new(),
        unknown: HashSet::new(),
        is_file_sound: file.is_sound,
        instances: Instances::default(),
        tuples,
        value_helpers: HashMap::new(),
        test_symbols: HashMap::new(),
        global_attributes: Vec::new(),
        missing_rules: Vec::new(),
        fragments: Fragments::default(),
        yielded_names: Vec::new(),
    };
    for name in ["end of input", "error", "invalid token"] {
        resolver.add_terminal(name.into(), file.header.name.span(), &[]);
    }
    resolver.names.insert(Spelling::Word("error".into()), Symbol::ERROR);

    resolver.declare_globals(&file.global_attributes);
    let terminals: Vec<_> = file.tokens.iter().map(|token| resolver.declare_token(token)).collect();
    file.lines.iter().for_each(|lines| resolver.declare_lines(lines));
    let heads: Vec<_> = file.nonterminals.iter().map(|nonterminal| resolver.declare_nonterminal(nonterminal)).collect();
    resolver.declare_levels(&file.levels);
    resolver.declare_kinds(file);
    resolver.declare_fragments(&file.fragments);
    for (token, terminal) in file.tokens.iter().zip(terminals) {
        let is_skip = token.name.is_none();
        if let Some(definition) = token.definition.as_ref().filter(|_| is_skip || terminal.is_some()) {
            resolver.define_token(terminal, token, definition);
        }
    }
    let mut helpers = Helpers::new();
    for (nonterminal, head) in file.nonterminals.iter().zip(heads) {
        if let Some(head) = head {
            resolver.add_alternatives(head, nonterminal, &mut helpers);
        }
    }
    resolver.add_instance_productions(&mut helpers);
    resolver.add_helper_productions(&mut helpers);
    resolver.drop_unread_globals(unread_rules);
    resolver.resolve_yields();
    resolver.resolve_lines(file);
    file.contextual.iter().for_each(|name| resolver.mark_contextual(name));
    for name in file.levels.iter().flat_map(|level| &level.names) {
        if let Some(&Symbol::Terminal(terminal)) = resolver.names.get(&name.spelling) {
            resolver.grammar.terminals[terminal].precedence = resolver.levels.get(&name.spelling).copied();
        }
    }
    variants::expand(&mut resolver.grammar);

    sanity::check_evaluator(&resolver.grammar, resolver.diagnostics);
    resolver.grammar.is_sound &= conditions::check(&resolver.grammar, resolver.diagnostics);
    if resolver.grammar.is_sound {
        resolver.grammar.is_sound =
            resolver.diagnostics.clean(|diagnostics| sanity::check(&resolver.grammar, diagnostics)).is_some();
        resolver.warn_of_unused(file);
        resolver.warn_of_unused_fragments(&file.fragments);
        lines::check(&resolver.grammar, resolver.diagnostics);
        line_ends::check(&resolver.grammar, resolver.diagnostics);
    }
    resolver.grammar
}
