//! A context-free grammar by index, with nothing of Rust or attributes in it.

use super::index::{Idx, IndexVec, define_index};
use std::collections::BTreeSet;

define_index! {
    TerminalIndex;
    /// Markers come after the grammar's own nonterminals.
    NonterminalIndex;
    /// A production without EBNF. Those of the markers come last.
    ReductionIndex;
    /// Those of `mode` declarations follow the main one.
    ModeIndex;
    /// A place in a body where a test stands.
    SiteIndex;
}

impl ModeIndex {
    pub const MAIN: Self = Self(0);
}

// The runtime's `Terminal` has the same.
impl TerminalIndex {
    pub const END: Self = Self(0);
    pub const ERROR: Self = Self(1);
    /// Input that is no token.
    pub const INVALID: Self = Self(2);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Terminal(TerminalIndex),
    Nonterminal(NonterminalIndex),
}

impl Symbol {
    pub const ERROR: Self = Self::Terminal(TerminalIndex::ERROR);

    pub fn terminal(self) -> Option<TerminalIndex> {
        if let Self::Terminal(terminal) = self { Some(terminal) } else { None }
    }

    pub fn nonterminal(self) -> Option<NonterminalIndex> {
        if let Self::Nonterminal(nonterminal) = self { Some(nonterminal) } else { None }
    }

    /// Its place in one numbering of all symbols, terminals first.
    #[inline(always)]
    pub fn number(self, terminal_count: usize) -> usize {
        match self {
            Self::Terminal(terminal) => terminal.index(),
            Self::Nonterminal(nonterminal) => terminal_count + nonterminal.index(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Nonassociative,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precedence {
    /// Higher binds tighter.
    pub level: usize,
    pub associativity: Associativity,
}

/// The empty symbols by which conditions and counts steer the parser. The runtime's `table/conditions.rs` shows how.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TestKind {
    Condition,
    /// Sets the counter of the list after it.
    Count,
    NextElement,
    /// Reduced where `NextElement` is not.
    EndOfList,
}

#[derive(Clone, Copy, Debug)]
pub struct Site {
    /// Greater for a condition that is written later.
    pub order: usize,
    /// Equal for tests that are spelled alike, whatever they read.
    pub spelling: usize,
}

/// The lookaheads on which ending a rule loses, where precedence does not decide.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Yielding {
    pub is_unrestricted: bool,
    pub terminals: BTreeSet<TerminalIndex>,
}

impl Yielding {
    pub fn contains(&self, terminal: TerminalIndex) -> bool {
        self.is_unrestricted || self.terminals.contains(&terminal)
    }

    pub fn add(&mut self, other: &Self) {
        self.is_unrestricted |= other.is_unrestricted;
        self.terminals.extend(&other.terminals);
    }
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub head: NonterminalIndex,
    pub body: Vec<Symbol>,
    pub precedence: Option<Precedence>,
    pub yields: Yielding,
    pub is_marker: bool,
    /// Whether it is never parsed, since other rules have its inline symbols written out.
    pub is_replaced: bool,
    /// Only the grammar that is parsed has these: what this empty rule tests, and the site of each test in this body.
    pub test: Option<TestKind>,
    pub sites: Vec<SiteIndex>,
}

impl Rule {
    pub fn is_condition(&self) -> bool {
        self.test == Some(TestKind::Condition)
    }

    pub fn new(head: NonterminalIndex, body: Vec<Symbol>) -> Self {
        Self {
            head,
            body,
            precedence: None,
            yields: Yielding::default(),
            is_marker: false,
            is_replaced: false,
            test: None,
            sites: Vec::new(),
        }
    }

    pub fn marker(head: NonterminalIndex) -> Self {
        Self { is_marker: true, ..Self::new(head, Vec::new()) }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Cfg {
    pub terminals: IndexVec<TerminalIndex, Option<Precedence>>,
    /// Empty for a grammar without modes. A terminal without a pattern is in every mode, and has `None`.
    pub modes: IndexVec<TerminalIndex, Option<ModeIndex>>,
    pub nonterminal_count: usize,
    pub rules: IndexVec<ReductionIndex, Rule>,
    pub starts: Vec<NonterminalIndex>,
    pub sites: Vec<Site>,
}

impl Cfg {
    pub fn mode(&self, terminal: TerminalIndex) -> Option<ModeIndex> {
        self.modes.get(terminal.index()).copied().flatten()
    }

    /// The least set of nonterminals that holds each head whose body `qualifies`, given the set.
    pub fn closure(
        &self,
        qualifies: impl Fn(&[Symbol], &IndexVec<NonterminalIndex, bool>) -> bool,
    ) -> IndexVec<NonterminalIndex, bool> {
        let mut set = IndexVec::filled(false, self.nonterminal_count);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            // Grammars are mostly written top down, so backwards needs fewer passes.
            for rule in self.rules.iter().rev() {
                if !set[rule.head] && qualifies(&rule.body, &set) {
                    (set[rule.head], changed) = (true, true);
                }
            }
        }
        set
    }

    /// The one rule of `symbol`, if that is a marker.
    pub fn marker_rule(&self, symbol: Symbol) -> Option<ReductionIndex> {
        let is_its = |rule: &Rule| rule.is_marker && Symbol::Nonterminal(rule.head) == symbol;
        self.rules.iter().rposition(is_its).map(ReductionIndex::new)
    }

    /// What each nonterminal tests, if anything.
    pub fn test_kinds(&self) -> IndexVec<NonterminalIndex, Option<TestKind>> {
        let mut kinds = IndexVec::filled(None, self.nonterminal_count);
        self.rules.iter().for_each(|rule| kinds[rule.head] = rule.test);
        kinds
    }

    pub fn has_tests(&self) -> bool {
        !self.sites.is_empty()
    }

    pub fn nullable(&self) -> IndexVec<NonterminalIndex, bool> {
        self.closure(|body, nullable| body.iter().all(|&symbol| is_in(nullable, symbol)))
    }

    pub fn rules_by_head(&self) -> IndexVec<NonterminalIndex, Vec<ReductionIndex>> {
        let mut by_head = IndexVec::filled(Vec::new(), self.nonterminal_count);
        for (index, rule) in self.rules.enumerated() {
            by_head[rule.head].push(index);
        }
        by_head
    }
}

/// Whether `symbol` is a nonterminal of `set`.
pub fn is_in(set: &IndexVec<NonterminalIndex, bool>, symbol: Symbol) -> bool {
    matches!(symbol, Symbol::Nonterminal(nonterminal) if set[nonterminal])
}

/// How many symbols of `body` can supply its first token.
pub fn leading_count(body: &[Symbol], nullable: &IndexVec<NonterminalIndex, bool>) -> usize {
    body.iter().position(|&symbol| !is_in(nullable, symbol)).map_or(body.len(), |index| index + 1)
}
