//! Productions and their code as text.

use crate::grammar::{Grammar, Mention, ProductionIndex, StatementIndex, ValueIndex, line};
use crate::inlining::{Inlined, ParsedTest};
use crate::layout::{Address, Entry, EntryField, Layout, Position, Transfer};
use crate::rust::Usage;
use crate::scheme::Scheme;
use crate::support::cfg::{ReductionIndex, Symbol, TestKind};
use crate::support::index::Idx;

pub struct Listing<'a> {
    pub grammar: &'a Grammar,
    pub scheme: &'a Scheme,
    pub layout: &'a Layout,
    /// `M`, unless the grammar has such names.
    marker_stem: String,
}

pub(super) fn braced(statements: Vec<String>) -> Option<String> {
    (!statements.is_empty()).then(|| format!("{{ {}; }}", statements.join("; ")))
}

impl<'a> Listing<'a> {
    pub fn new(grammar: &'a Grammar, scheme: &'a Scheme, layout: &'a Layout) -> Self {
        let mut marker_stem = "M".to_owned();
        let names = || {
            grammar
                .nonterminals
                .iter()
                .map(|symbol| &symbol.name)
                .chain(grammar.terminals.iter().map(|symbol| &symbol.name))
        };
        while names().any(|name| name.trim_end_matches(|character: char| character.is_ascii_digit()) == marker_stem) {
            marker_stem.push('_');
        }
        Self { grammar, scheme, layout, marker_stem }
    }

    pub fn name(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Nonterminal(marker) if marker.index() >= self.grammar.nonterminals.len() => {
                format!("{}{}", self.marker_stem, marker.index() - self.grammar.nonterminals.len() + 1)
            }
            _ => self.grammar.name(symbol).into(),
        }
    }

    /// The production with each rule where it runs.
    pub fn placed(&self, index: ProductionIndex) -> String {
        let (production, order) = (&self.grammar.productions[index], &self.scheme.plans[index].order);
        let at = |place: usize| {
            // A test is shown as a symbol.
            let is_code = |index: &StatementIndex| {
                self.grammar.answered(&production.code, &production.code.statements[*index]).is_none()
            };
            let statements = order.iter().filter(move |entry| entry.place == place).map(|entry| entry.statement);
            statements.filter(is_code).map(|statement| production.code.show(statement))
        };
        self.grammar.show_production_with(production, |place| braced(at(place).collect()))
    }

    /// `Head -> body` of the marked grammar.
    pub fn marked(&self, index: ReductionIndex) -> String {
        let rule = &self.layout.marked.rules[index];
        let Some(entries) = self.layout.bodies.get(index.index()).filter(|entries| !entries.is_empty()) else {
            return if rule.is_marker {
                format!("{} -> empty", self.name(Symbol::Nonterminal(rule.head)))
            } else {
                self.grammar.show_variant(index)
            };
        };
        let word = |(entry, &symbol): (&Entry, &Symbol)| match *entry {
            Entry::Symbol(_) if self.grammar.test_kind(symbol) == Some(TestKind::Count) => self.name(symbol),
            Entry::Symbol(occurrence) => self.grammar.production_of(index).occurrences[occurrence].written.clone(),
            Entry::Marker(_) => self.name(symbol),
        };
        format!(
            "{} -> {}",
            self.name(Symbol::Nonterminal(rule.head)),
            entries.iter().zip(&rule.body).map(word).collect::<Vec<_>>().join(" ")
        )
    }

    fn position(&self, position: &Position) -> String {
        let below = |depth: usize| if depth == 0 { "top".into() } else { format!("top-{depth}") };
        match (&position.entry, position.cell.address) {
            (Some(EntryField { depth, name }), _) => format!("val[{}].{name}", below(*depth)),
            (None, Address::Depth(depth) | Address::Input(depth)) => {
                format!(
                    "{}[{}]",
                    self.layout.columns[position.cell.column].name.as_deref().unwrap_or("column"),
                    below(depth)
                )
            }
        }
    }

    /// The code of a reduction, with what it reads as positions on the stack.
    pub fn rewritten(&self, index: ReductionIndex) -> Option<String> {
        let reduction = &self.layout.reductions[index];
        let (code, roots) =
            (&self.grammar.productions[reduction.production].code, &self.scheme.plans[reduction.production].roots);
        let place = |value: ValueIndex| {
            reduction.positions.iter().find(|known| known.value == value).map(|known| self.position(known))
        };
        let name = |value: ValueIndex| code.values[value].name.clone();
        let mut statements = Vec::new();
        if let Some(step) = reduction.step.map(|step| &self.scheme.steps[step]) {
            let lets = step.inputs.iter().filter(|input| code.values[input.value].is_let());
            statements
                .extend(lets.filter_map(|input| Some(format!("let {} = {}", name(input.value), place(input.value)?))));
            let spell = |mention: &Mention| {
                place(mention.value)
                    .filter(|_| mention.usage != Usage::Define)
                    .unwrap_or_else(|| name(roots[mention.value]))
            };
            statements.extend(step.statements.iter().map(|&statement| code.statements[statement].show(&spell)));
        }
        let moved = reduction.copies.iter().filter_map(|&Transfer { target, source }| {
            Some((target, place(source).or((target != source).then(|| name(source)))?))
        });
        statements.extend(moved.map(|(target, source)| format!("{} = {source}", name(target))));
        braced(statements)
    }

    /// What the parser finds out by the test whose empty rule this is, if it is one that has an answer.
    pub fn question(&self, inlined: &Inlined, rule: ReductionIndex) -> Option<String> {
        let written = inlined.tests.get(&rule).map(|test| &test.site.occurrence(self.grammar).written);
        match inlined.cfg.rules[rule].test? {
            TestKind::Condition => Some(format!("ask {}", written?)),
            TestKind::Count => Some(format!("count {}", written?)),
            TestKind::NextElement => Some("elements left".into()),
            TestKind::EndOfList => None,
        }
    }

    /// The code of a test, with what it reads from the value stack as positions.
    pub fn rewritten_test(&self, test: &ParsedTest) -> Option<String> {
        let (production, call) = (
            self.grammar.production_of(test.site.variant),
            self.layout.tests.get(&(test.site.variant, test.site.occurrence))?,
        );
        let spell = |mention: &Mention| {
            let position = call.positions.iter().find(|known| known.value == mention.value);
            position.map_or(production.code.values[mention.value].name.clone(), |known| self.position(known))
        };
        Some(line(test.site.test(self.grammar)?.statement.expression(), &spell))
    }

    /// [`Self::marked`] with [`Self::rewritten`].
    pub fn reduction(&self, index: ReductionIndex) -> String {
        [self.marked(index)].into_iter().chain(self.rewritten(index)).collect::<Vec<_>>().join(" ")
    }

    /// Statements of a variant as they were written.
    pub fn statements(&self, variant: ReductionIndex, statements: &[StatementIndex]) -> Option<String> {
        braced(statements.iter().map(|&statement| self.grammar.production_of(variant).code.show(statement)).collect())
    }
}
