//! The table of names, and the declaration of symbols and their attributes.

use super::bindings::Instances;
use super::fragments::Fragments;
use crate::grammar::{
    Attribute, AttributeIndex, AttributeKind, Code, Grammar, Matcher, Nonterminal, NonterminalKind, Pattern,
    ProductionIndex, Terminal, TypeIndex, Types,
};
use crate::rust::{elided_reference, spelled_out};
use crate::support::cfg::{NonterminalIndex, Precedence, Symbol, TerminalIndex, TestKind};
use crate::support::diagnostic::{Diagnostic, Diagnostics, Location};
use crate::support::tokens::name_of;
use crate::support::words::{nearest, stems};
use crate::syntax::{self, Direction, Name, Spelling};
use proc_macro2::Span;
use quote::ToTokens;
use std::collections::{HashMap, HashSet};

/// What a written tuple of attributes is, in `=> { (a, b) }` or in `where { (A.x, A.y) = (a, b); }`.
#[derive(Clone, Copy, PartialEq)]
pub enum Tuples {
    /// One rule, whose parts run together and in order.
    Whole,
    /// A rule for each part, so that none waits for what another needs.
    InParts,
}

/// A token that an alternative yields to. A literal may be declared by a later body, so it waits until all are read.
pub struct YieldedName {
    pub production: ProductionIndex,
    pub name: Name,
    /// If the name is that of a parameter.
    pub argument: Option<Symbol>,
}

/// The grammar while it is being built.
pub struct Resolver<'a> {
    pub grammar: Grammar,
    pub diagnostics: &'a mut Diagnostics,
    pub names: HashMap<Spelling, Symbol>,
    pub levels: HashMap<Spelling, Precedence>,
    pub used_levels: HashSet<Spelling>,
    /// Symbols whose declaration is faulty. Nothing more is said about their attributes.
    pub unsound_symbols: HashSet<Symbol>,
    /// Unknown names that have been reported.
    pub unknown: HashSet<Spelling>,
    /// Whether every declaration was read, so that an unknown name really is one.
    pub is_file_sound: bool,
    pub instances: Instances,
    pub tuples: Tuples,
    /// By argument, the helpers that make `X.value`.
    pub value_helpers: HashMap<Symbol, NonterminalIndex>,
    /// The symbol for each kind of test that is used.
    pub test_symbols: HashMap<TestKind, Symbol>,
    pub global_attributes: Vec<syntax::AttributeDeclaration>,
    /// The errors for global attributes without a rule, which count only if something reads that attribute.
    pub missing_rules: Vec<(AttributeIndex, Diagnostic)>,
    pub fragments: Fragments,
    pub yielded_names: Vec<YieldedName>,
}

impl Resolver<'_> {
    pub fn add_attribute(&mut self, name: &str, kind: AttributeKind, ty: TypeIndex) -> AttributeIndex {
        let written_type = self.grammar.types[ty].tokens.clone();
        self.grammar.attributes.push(Attribute {
            name: name.into(),
            kind,
            auto: false,
            is_global: false,
            ty,
            written_type,
        })
    }

    /// The declared attributes, then `span`, then `text` if the parser sees that. A nonterminal may declare its own.
    pub fn declare_attributes(
        &mut self,
        symbol: Symbol,
        declared: &[syntax::AttributeDeclaration],
    ) -> Vec<AttributeIndex> {
        let is_hidden = symbol.nonterminal().is_some() && declared.iter().any(|it| name_of(&it.name) == "text");
        let has_text = symbol != Symbol::ERROR && !is_hidden && self.grammar.settings.input_type.is_none();
        let mut attributes: Vec<AttributeIndex> = Vec::new();
        for attribute in declared {
            let name = name_of(&attribute.name);
            let is_built_in = name == "span" || (name == "text" && has_text);
            if is_built_in || attributes.iter().any(|&earlier| self.grammar.attributes[earlier].name == name) {
                let problem = if is_built_in { "is built in" } else { "is declared twice" };
                let error = Diagnostic::new(attribute.name.span(), format!("the attribute `{name}` {problem}"));
                self.diagnostics.error(error.help("give this one another name, or remove it"));
                self.unsound_symbols.insert(symbol);
                continue;
            }
            let mut ty = attribute.ty.clone();
            if let Some(span) = elided_reference(&ty) {
                let error = Diagnostic::new(span, "a reference in an attribute needs a lifetime");
                self.diagnostics.error(
                    error.help(
                        "write `&'input` to borrow from the input, or declare a lifetime as in `grammar Name<'a>`",
                    ),
                );
                self.unsound_symbols.insert(symbol);
                ty = spelled_out(&ty).unwrap_or(ty);
            }
            let kind = if attribute.direction == Direction::Inherited {
                AttributeKind::Inherited
            } else {
                AttributeKind::Synthesized
            };
            let (written_type, ty) = (ty.to_token_stream(), self.grammar.types.intern(&ty));
            attributes.push(self.grammar.attributes.push(Attribute {
                name,
                kind,
                auto: attribute.auto,
                is_global: false,
                ty,
                written_type,
            }));
        }
        attributes.push(self.add_attribute("span", AttributeKind::Span, Types::SPAN));
        if has_text {
            attributes.push(self.add_attribute("text", AttributeKind::Text, Types::TEXT));
        }
        attributes
    }

    pub fn add_terminal(
        &mut self,
        name: String,
        span: Span,
        declared: &[syntax::AttributeDeclaration],
    ) -> TerminalIndex {
        let attributes = self.declare_attributes(Symbol::Terminal(self.grammar.terminals.next_index()), declared);
        self.grammar.terminals.push(Terminal { name, span, attributes, precedence: None, code: Code::default() })
    }

    /// Reports `name` if it is taken.
    pub fn is_free(&mut self, name: &Name) -> bool {
        let spelling = &name.spelling;
        let error = match self.names.get(spelling) {
            _ if matches!(spelling, Spelling::Word(word)
                if ["error", "empty", "prec", "where"].contains(&word.as_str())) =>
            {
                Diagnostic::new(name.span, format!("`{spelling}` has a meaning of its own in a body"))
                    .help("choose another name")
            }
            taken => {
                let join = "write all alternatives in one declaration, joined by `|`";
                let (first, help) = match (taken, self.instances.rules.get(&spelling.to_string())) {
                    (Some(&Symbol::Terminal(token)), _) => {
                        (self.grammar.terminals[token].span, "rename or remove one of the two")
                    }
                    (Some(&Symbol::Nonterminal(nonterminal)), _) => (self.grammar.nonterminals[nonterminal].span, join),
                    (None, Some(rule)) => (rule.name.span(), join),
                    (None, None) => return true,
                };
                Diagnostic::new(name.span, format!("`{spelling}` is declared twice"))
                    .note(format!("the first is on line {}", Location::from(first).line()))
                    .help(help)
            }
        };
        self.diagnostics.error(error);
        self.grammar.is_sound = false;
        false
    }

    /// `None` for a rule with parameters, and if the name is taken.
    pub fn declare_nonterminal(&mut self, declared: &syntax::NonterminalDeclaration) -> Option<NonterminalIndex> {
        if !declared.parameters.is_empty() {
            self.declare_rule(declared);
            return None;
        }
        let (name, span) = (name_of(&declared.name), declared.name.span());
        if !self.is_free(&Name::from(&declared.name)) {
            return None;
        }
        let index = self.grammar.nonterminals.next_index();
        let symbol = Symbol::Nonterminal(index);
        self.names.insert(Spelling::Word(name.clone()), symbol);
        let attributes = self.declare_with_globals(symbol, &declared.attributes);
        if !declared.has_sound_attributes {
            self.unsound_symbols.insert(symbol);
        }
        self.grammar.is_sound &= declared.is_sound;
        self.grammar.titles.extend(declared.title.clone().map(|title| (symbol, title)));

        let mut kind = NonterminalKind::Private;
        if declared.public {
            let is_taken = ["CLASS", "parse", "explain"].contains(&name.as_str());
            if is_taken || syn::parse2::<syn::Ident>(declared.name.to_token_stream()).is_err() {
                let error = Diagnostic::new(span, format!("an entry point cannot be called `{name}`"));
                let grammar = &self.grammar.header.name;
                self.diagnostics
                    .error(error.note(format!("`{grammar}::{name}` means something else")).help("choose another name"));
                self.grammar.is_sound = false;
            } else {
                let is_inherited = |it: &AttributeIndex| self.grammar.attributes[*it].kind == AttributeKind::Inherited;
                let arguments = attributes.iter().copied().filter(is_inherited).collect();
                kind = NonterminalKind::Entry { name: declared.name.clone(), docs: declared.docs.clone(), arguments };
                self.grammar.bare.starts.push(index);
            }
        }
        Some(self.grammar.nonterminals.push(Nonterminal {
            name,
            span,
            attributes,
            kind,
            is_inline: declared.is_inline,
        }))
    }

    pub fn declare_levels(&mut self, levels: &[syntax::Level]) {
        for (level, line) in levels.iter().enumerate() {
            for Name { spelling, span, .. } in &line.names {
                let precedence = Precedence { level, associativity: line.associativity };
                if self.levels.insert(spelling.clone(), precedence).is_some() {
                    let error = Diagnostic::new(*span, format!("`{spelling}` is given a precedence twice"));
                    self.diagnostics.error(
                        error.help("keep one; `prec` gives a single production another level, as for a unary minus"),
                    );
                }
            }
        }
    }

    /// The symbol that `word` stands for, perhaps with digits appended.
    pub fn lookup(&self, word: &str) -> Option<Symbol> {
        stems(word).find_map(|stem| self.names.get(&Spelling::Word(stem.into())).copied())
    }

    /// The symbol that a body names. A literal is declared by its first use.
    pub fn symbol(&mut self, name: &Name) -> Option<Symbol> {
        let spelling = &name.spelling;
        self.check_bytes(name.is_bytes, name.span);
        let error = match spelling {
            Spelling::Word(word) => match self.lookup(word) {
                Some(symbol) => return Some(symbol),
                None => Diagnostic::new(name.span, format!("unknown symbol `{word}`")).help(self.suggestion(word)),
            },
            Spelling::Literal(_) if self.names.contains_key(spelling) => return self.names.get(spelling).copied(),
            Spelling::Literal(_) if self.grammar.settings.input_type.is_some() => {
                Diagnostic::new(name.span, format!("the token `{spelling}` is not declared"))
                    .help(format!("with `input`, each token needs a pattern: `token {spelling} = ...;`"))
            }
            Spelling::Literal(text) => {
                let terminal = self.add_terminal(spelling.to_string(), name.span, &[]);
                self.names.insert(spelling.clone(), Symbol::Terminal(terminal));
                self.grammar.patterns.push(Pattern::plain(
                    Some(terminal),
                    Matcher::Literal(text.bytes.clone()),
                    name.span.into(),
                ));
                return Some(Symbol::Terminal(terminal));
            }
        };
        self.report_unknown(name, error);
        None
    }

    pub fn report_unknown(&mut self, name: &Name, error: Diagnostic) {
        if self.is_file_sound && self.unknown.insert(name.spelling.clone()) {
            self.diagnostics.error(error);
        }
        self.grammar.is_sound = false;
    }

    pub fn suggestion(&self, word: &str) -> String {
        let words = self.names.keys().filter_map(|spelling| match spelling {
            Spelling::Word(word) => Some(word.as_str()),
            Spelling::Literal(_) => None,
        });
        let stem = word.trim_end_matches(|character: char| character.is_ascii_digit());
        match nearest(
            stem,
            words
                .chain(self.instances.rules.keys().map(String::as_str))
                .chain(self.instances.bindings.iter().map(|it| it.parameter.as_str()))
                .chain(["empty", "where", "prec"]),
        ) {
            _ if ["ε", "epsilon", "eps"].contains(&word) => "a body without symbols says `empty`".into(),
            _ if self.fragments.named(stem).is_some() => {
                format!("a fragment is no token; declare `token {stem} = r\"{{{stem}}}\";`")
            }
            Some(near) => format!("did you mean `{near}{}`?", &word[stem.len()..]),
            None => format!(
                "declare it as `{stem} -> ...;` or `token {stem} = ...;`, or write `\"{word}\"` for the text itself"
            ),
        }
    }
}
