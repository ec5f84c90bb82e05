//! The grammar that is parsed, and what each of its rules stands for.

use crate::grammar::{Grammar, Occurrence, OccurrenceIndex, Production, ProductionIndex, WrittenTest};
use crate::layout::TestArgument;
use crate::support::cfg::{Cfg, ReductionIndex, SiteIndex, Symbol, TerminalIndex};
use crate::support::index::{Idx, IndexVec};
use std::collections::BTreeMap;

#[derive(Clone)]
pub struct Inlined {
    /// The written rules keep their numbers, and the new ones follow.
    pub cfg: Cfg,
    pub meanings: IndexVec<ReductionIndex, Meaning>,
    /// By its empty rule, each test that has code.
    pub tests: BTreeMap<ReductionIndex, ParsedTest>,
    pub sites: IndexVec<SiteIndex, WrittenSite>,
}

/// Tests are one if they run the same code on the same cells and the same symbols of the parser's stack.
#[derive(Clone)]
pub struct ParsedTest {
    /// The first of those that it stands for.
    pub site: WrittenSite,
    pub arguments: Vec<TestArgument<Extent>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct WrittenSite {
    pub variant: ReductionIndex,
    pub occurrence: OccurrenceIndex,
}

/// The runtime's `Extent`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Extent {
    pub depth: usize,
    pub length: usize,
    pub is_last_token: bool,
}

impl WrittenSite {
    /// `None` for a test without code.
    pub fn test(self, grammar: &Grammar) -> Option<WrittenTest<'_>> {
        grammar.tests_of(grammar.production_of(self.variant)).find(|test| test.occurrence == self.occurrence)
    }

    pub fn occurrence(self, grammar: &Grammar) -> &Occurrence {
        &grammar.production_of(self.variant).occurrences[self.occurrence]
    }
}

#[derive(Clone)]
pub struct Meaning {
    /// The written rule that the machine reduces by, and how many entries it has on the machine's stack.
    pub written: ReductionIndex,
    pub length: usize,
    /// The inline symbols that are written out in it, in the order in which they end.
    pub inner: Vec<InlineEnd>,
    pub ranking: Ranking,
    /// For a marker that makes the decision to end a body: that rule.
    pub decides_for: Option<ReductionIndex>,
}

#[derive(Clone, Copy)]
pub struct InlineEnd {
    /// How many of the parsed body's symbols come before its start, and before its end.
    pub start: usize,
    pub position: usize,
    pub variant: ReductionIndex,
}

/// Where a rule has its precedence from.
#[derive(Clone, Copy, PartialEq)]
pub enum Ranking {
    /// The `prec` of this production.
    Declared(ProductionIndex),
    LastToken(TerminalIndex),
    Nothing,
}

impl Ranking {
    pub fn token(self) -> Option<TerminalIndex> {
        if let Self::LastToken(token) = self { Some(token) } else { None }
    }
}

impl Meaning {
    pub(super) fn of(written: ReductionIndex, length: usize) -> Self {
        Self { written, length, inner: Vec::new(), ranking: Ranking::Nothing, decides_for: None }
    }
}

impl Inlined {
    /// Whether any inline symbol is written out.
    pub fn has_new_rules(&self) -> bool {
        self.cfg.rules.iter().any(|rule| rule.is_replaced)
    }

    /// The written variants that go into `rule`, its own first. A marker of the layout has none.
    pub fn variants(&self, grammar: &Grammar, rule: ReductionIndex) -> impl Iterator<Item = ReductionIndex> {
        let meaning = &self.meanings[self.meanings[rule].decides_for.unwrap_or(rule)];
        let own = Some(meaning.written).filter(|written| written.index() < grammar.variants.len());
        own.into_iter().chain(meaning.inner.iter().map(|end| end.variant))
    }

    /// `rule` must not be a marker.
    pub fn production_index(&self, grammar: &Grammar, rule: ReductionIndex) -> ProductionIndex {
        grammar.variants[self.meanings[rule].written].production
    }

    pub fn production<'a>(&self, grammar: &'a Grammar, rule: ReductionIndex) -> &'a Production {
        grammar.production_of(self.meanings[rule].written)
    }

    /// `Head -> body`, without markers.
    pub fn show(&self, grammar: &Grammar, rule: ReductionIndex) -> String {
        let rule = &self.cfg.rules[rule];
        let body: Vec<Symbol> = rule.body.iter().copied().filter(|&symbol| !grammar.is_marker(symbol)).collect();
        grammar.show_rule(rule.head, &body)
    }
}
