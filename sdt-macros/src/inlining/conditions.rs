//! Gives each test a symbol of the parsed grammar, which it shares with those that are the same.

use super::model::{Extent, Inlined, Meaning, ParsedTest, WrittenSite};
use crate::grammar::{Grammar, Owner, line};
use crate::layout::{Layout, TestArgument, TestSource};
use crate::support::cfg::{NonterminalIndex, Rule, Site, SiteIndex, Symbol, TestKind};
use crate::support::index::Idx;
use std::collections::{BTreeMap, HashMap};

#[derive(PartialEq, Eq, Hash)]
struct Key {
    kind: TestKind,
    code: String,
    arguments: Vec<TestArgument<Extent>>,
}

pub(super) struct Tests<'a> {
    grammar: &'a Grammar,
    /// Without one, no two tests are the same.
    layout: Option<&'a Layout>,
    symbols: HashMap<Key, Symbol>,
    sites: BTreeMap<WrittenSite, SiteIndex>,
    spellings: HashMap<String, usize>,
}

impl<'a> Tests<'a> {
    pub fn new(grammar: &'a Grammar, layout: Option<&'a Layout>) -> Self {
        Self { grammar, layout, symbols: HashMap::new(), sites: BTreeMap::new(), spellings: HashMap::new() }
    }

    pub fn site(&mut self, site: WrittenSite, inlined: &mut Inlined) -> SiteIndex {
        *self.sites.entry(site).or_insert_with(|| {
            let spelled = site.test(self.grammar).map(|test| line(test.statement.expression(), &|_| "_".into()));
            let count = self.spellings.len();
            let spelling = *self.spellings.entry(spelled.unwrap_or_default()).or_insert(count);
            inlined.cfg.sites.push(Site { order: site.occurrence(self.grammar).order, spelling });
            inlined.sites.push(site)
        })
    }

    /// `body` is what has been written out before the test, and `starts` say where each of the variant's symbols
    /// begins in it.
    pub fn symbol(
        &mut self,
        site: WrittenSite,
        kind: TestKind,
        body: &[Symbol],
        starts: &[usize],
        inlined: &mut Inlined,
    ) -> Symbol {
        let (grammar, occurrences) = (self.grammar, &self.grammar.variants[site.variant].occurrences);
        let count = |symbols: &[Symbol]| symbols.iter().filter(|&&symbol| !grammar.is_marker(symbol)).count();
        let extent = |owner: Owner| {
            let start = |index: usize| starts.get(index).copied().unwrap_or(body.len());
            let (from, to) = match occurrences.iter().position(|&occurrence| Owner::Body(occurrence) == owner) {
                Some(index) => (start(index), start(index + 1)),
                None => (0, body.len()),
            };
            let (depth, length) = (count(&body[to..]), count(&body[from..to]));
            let has_token = body[from..to].iter().any(|symbol| symbol.terminal().is_some());
            Extent { depth, length, is_last_token: depth == 0 && length == 1 && has_token }
        };
        let argument = |&TestArgument { source, present }: &TestArgument<Owner>| {
            let source = match source {
                TestSource::Cell(cell) => TestSource::Cell(cell),
                TestSource::Text(owner) => TestSource::Text(extent(owner)),
                TestSource::Span(owner) => TestSource::Span(extent(owner)),
                TestSource::Absent(wrapper) => TestSource::Absent(wrapper),
            };
            TestArgument { source, present }
        };
        let call = self.layout.and_then(|layout| layout.tests.get(&(site.variant, site.occurrence)));
        let arguments: Vec<_> = call.iter().flat_map(|call| &call.arguments).map(argument).collect();
        let code = match (call, site.test(grammar)) {
            (Some(call), _) => call.code.clone(),
            (None, Some(test)) => format!("{:?}", (grammar.variants[site.variant].production, test.index)),
            (None, None) => String::new(),
        };
        *self.symbols.entry(Key { kind, code, arguments: arguments.clone() }).or_insert_with(|| {
            let head = NonterminalIndex::new(inlined.cfg.nonterminal_count);
            let is_its = |rule: &Rule| Symbol::Nonterminal(rule.head) == site.occurrence(grammar).symbol;
            let written = grammar.bare.rules.indices().find(|&rule| is_its(&grammar.bare.rules[rule]));
            inlined.cfg.nonterminal_count += 1;
            let rule = inlined.cfg.rules.push(Rule { test: Some(kind), ..Rule::new(head, Vec::new()) });
            inlined.meanings.push(Meaning::of(written.unwrap_or(site.variant), 0));
            inlined.tests.extend(call.map(|_| (rule, ParsedTest { site, arguments })));
            Symbol::Nonterminal(head)
        })
    }
}
