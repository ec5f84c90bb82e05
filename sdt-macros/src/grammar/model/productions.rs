//! The grammar and its productions.

use super::code::{Code, Owner};
use super::indices::{AttributeIndex, OccurrenceIndex, ValueIndex};
use super::kinds::{Kinds, Node};
use super::symbols::{Attribute, AttributeKind, HelperKind, Nonterminal, NonterminalKind, Terminal};
use super::tokens::{Lines, Matcher, Pattern};
use super::types::Types;
use crate::support::cfg::{
    Associativity, Cfg, ModeIndex, NonterminalIndex, Precedence, ReductionIndex, Symbol, TerminalIndex,
};
use crate::support::diagnostic::Location;
use crate::support::index::{IndexVec, define_index};
use crate::syntax::{Header, Settings};
use proc_macro2::{Ident, Span};
use std::collections::BTreeMap;

define_index! {
    /// An alternative as it was written, or one of the two that stand for a repetition.
    ProductionIndex;
}

pub struct Grammar {
    pub header: Header,
    pub settings: Settings,
    pub types: Types,
    pub attributes: IndexVec<AttributeIndex, Attribute>,
    pub terminals: IndexVec<TerminalIndex, Terminal>,
    pub nonterminals: IndexVec<NonterminalIndex, Nonterminal>,
    /// In the order of declaration, with the undeclared literals last.
    pub patterns: Vec<Pattern>,
    /// The names of the modes after the main one.
    pub modes: Vec<Ident>,
    pub lines: Option<Lines>,
    pub levels: Vec<Level>,
    /// What `#[name]` calls each symbol in the errors of a parse.
    pub titles: BTreeMap<Symbol, String>,
    /// `None` without `syntax_tree`.
    pub kinds: Option<Kinds>,
    pub productions: IndexVec<ProductionIndex, Production>,
    pub variants: IndexVec<ReductionIndex, Variant>,
    /// The variants without attributes or actions. Its starts are the entry points.
    pub bare: Cfg,
    /// Whether the symbols and bodies are all there and make sense, whatever their code does.
    pub is_sound: bool,
    /// The code of tokens and of the lexer that has a mistake, for editors to complete.
    pub unsound_codes: Vec<Code>,
    /// Whether a written rule has been left out, because nothing reads the global attribute that it defines.
    pub has_dropped_rules: bool,
}

/// A precedence line as it was written.
pub struct Level {
    pub associativity: Associativity,
    pub names: Vec<String>,
}

/// What the attributes under an absent part of a body are seen as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Wrapper {
    Option,
    /// `X*` is an optional `X+`, whose attributes are lists already.
    List,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BodyItem {
    Symbol(OccurrenceIndex),
    /// The items up to the matching `Close` may be absent.
    Open(Wrapper),
    Close,
}

#[derive(Clone)]
pub struct Occurrence {
    pub symbol: Symbol,
    /// As written, with its label or digits.
    pub written: String,
    /// What code calls it.
    pub name: String,
    pub location: Location,
    /// Its index among the items.
    pub place: usize,
    /// The optional parts that it lies in, outermost first.
    pub enclosing: Vec<OptionalPart>,
    /// For a condition: greater if it is written later.
    pub order: usize,
}

#[derive(Clone, Copy)]
pub struct OptionalPart {
    /// The place of its `Open`.
    pub open: usize,
    pub wrapper: Wrapper,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Soundness {
    /// Its code names something unknown, so rustc could only add confusion.
    Unresolved,
    /// A rule is missing or doubled, but rustc can check the code that is there.
    Incomplete,
    Sound,
}

pub struct Production {
    pub head: NonterminalIndex,
    /// Its index among the alternatives of its declaration.
    pub number: usize,
    pub location: Location,
    pub items: Vec<BodyItem>,
    /// For each group with alternatives, the places of their `Open`s. Exactly one of them is present.
    pub choices: Vec<Vec<usize>>,
    pub occurrences: IndexVec<OccurrenceIndex, Occurrence>,
    pub code: Code,
    /// From `prec`.
    pub precedence: Option<Precedence>,
    pub yields: Vec<Yield>,
    pub node: Option<Node>,
    pub has_embedded_action: bool,
    pub allows_unused: bool,
    /// Whether `#[allow(deprecated)]` silences the warnings about its code.
    pub allows_warnings: bool,
    pub soundness: Soundness,
}

/// One token of a `#[yields(...)]`, or a `#[yields]` without any.
#[derive(Clone, Copy)]
pub struct Yield {
    pub span: Span,
    pub terminal: Option<TerminalIndex>,
}

impl Production {
    /// The place before the outermost optional part that `place` lies in, if it lies in one.
    pub fn option_around(&self, place: usize) -> Option<usize> {
        let mut open = Vec::new();
        for (index, item) in self.items[..place].iter().enumerate() {
            match item {
                BodyItem::Open(_) => open.push(index),
                BodyItem::Close => drop(open.pop()),
                BodyItem::Symbol(_) => {}
            }
        }
        open.first().copied()
    }
}

/// A production with each of its optional parts either present or absent.
pub struct Variant {
    pub production: ProductionIndex,
    /// For each place, the end included, whether the parse passes it.
    pub reaches: Vec<bool>,
    pub occurrences: Vec<OccurrenceIndex>,
}

impl Grammar {
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self.terminals[terminal].name,
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal].name,
        }
    }

    /// The first token that is just this `text`, in a mode that `fits`.
    pub fn token_for(&self, text: &[u8], fits: impl Fn(ModeIndex) -> bool) -> Option<TerminalIndex> {
        let is_text = |pattern: &&Pattern| matches!(&pattern.matcher, Matcher::Literal(own) if own == text);
        self.patterns.iter().filter(is_text).find_map(|pattern| pattern.terminal.filter(|_| fits(pattern.mode)))
    }

    /// False for `error` and for the tokens of `lines`.
    pub fn has_text(&self, terminal: TerminalIndex) -> bool {
        terminal != TerminalIndex::ERROR && !self.lines.as_ref().is_some_and(|lines| lines.makes(terminal))
    }

    pub fn attributes_of(&self, symbol: Symbol) -> &[AttributeIndex] {
        match symbol {
            Symbol::Terminal(terminal) => &self.terminals[terminal].attributes,
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal].attributes,
        }
    }

    pub fn attribute_named(&self, symbol: Symbol, name: &str) -> Option<AttributeIndex> {
        self.attributes_of(symbol).iter().copied().find(|&attribute| self.attributes[attribute].name == name)
    }

    pub fn attributes_of_kind(&self, symbol: Symbol, kind: AttributeKind) -> impl Iterator<Item = AttributeIndex> {
        self.attributes_of(symbol).iter().copied().filter(move |&attribute| self.attributes[attribute].kind == kind)
    }

    pub fn inherited(&self, symbol: Symbol) -> impl Iterator<Item = AttributeIndex> {
        self.attributes_of_kind(symbol, AttributeKind::Inherited)
    }

    pub fn synthesized(&self, symbol: Symbol) -> impl Iterator<Item = AttributeIndex> {
        self.attributes_of_kind(symbol, AttributeKind::Synthesized)
    }

    /// Whose attribute `value` is, and of which kind.
    pub fn kind_of(&self, code: &Code, value: ValueIndex) -> Option<(Owner, AttributeKind)> {
        code.values[value].attribute().map(|(owner, attribute)| (owner, self.attributes[attribute].kind))
    }

    /// The place of the symbol that inherits `value`.
    pub fn deadline(&self, production: &Production, value: ValueIndex) -> Option<usize> {
        match self.kind_of(&production.code, value)? {
            (Owner::Body(occurrence), AttributeKind::Inherited) => Some(production.occurrences[occurrence].place),
            _ => None,
        }
    }

    /// The inherited attributes of an occurrence, each with the value that it is given.
    pub fn received(&self, production: &Production, occurrence: OccurrenceIndex) -> Vec<(AttributeIndex, ValueIndex)> {
        let inherited = self.inherited(production.occurrences[occurrence].symbol);
        inherited
            .filter_map(|attribute| Some((attribute, production.code.value_of(Owner::Body(occurrence), attribute)?)))
            .collect()
    }

    /// Markers are numbered after the grammar's own nonterminals.
    pub fn is_marker(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|nonterminal| nonterminal.0 as usize >= self.nonterminals.len())
    }

    pub fn is_helper(&self, nonterminal: NonterminalIndex) -> bool {
        matches!(self.nonterminals[nonterminal].kind, NonterminalKind::Helper(_) | NonterminalKind::Test(_))
    }

    /// Whether it is one of the user's, and no helper's.
    pub fn is_written(&self, production: ProductionIndex) -> bool {
        !self.is_helper(self.productions[production].head)
    }

    pub fn is_list(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(nonterminal)
            if matches!(self.nonterminals[nonterminal].kind, NonterminalKind::Helper(HelperKind::List { .. } | HelperKind::CountedList)))
    }

    /// The code of the productions, of the tokens and of the lexer.
    pub fn codes(&self) -> impl Iterator<Item = &Code> {
        let hooks = self.patterns.iter().flat_map(|it| [&it.guard, &it.extend_code, &it.skip_action]).flatten();
        let tokens = self.terminals.iter().map(|terminal| &terminal.code);
        self.productions.iter().map(|production| &production.code).chain(tokens).chain(hooks).chain(&self.unsound_codes)
    }

    /// Whether any code has an `X.report(error)`.
    pub fn reports(&self) -> bool {
        self.codes().flat_map(Code::reads).any(|read| read.is_reporter)
    }

    pub fn uses_error(&self) -> bool {
        self.bare.rules.iter().any(|rule| rule.body.contains(&Symbol::ERROR))
    }

    pub fn production_of(&self, variant: ReductionIndex) -> &Production {
        &self.productions[self.variants[variant].production]
    }
}
