//! Makes one rule for each way to write out the inline symbols of a body.

use super::conditions::Tests;
use super::model::{InlineEnd, Inlined, Meaning, Ranking, WrittenSite};
use crate::grammar::Grammar;
use crate::layout::Layout;
use crate::support::cfg::{Cfg, NonterminalIndex, ReductionIndex, Rule, SiteIndex, Symbol, Yielding};
use crate::support::index::{Idx, IndexVec};
use std::collections::BTreeMap;

/// What stands in the parsed grammar where an inline symbol ends.
#[derive(Clone, Copy)]
pub enum Endings<'a> {
    Nothing,
    /// A marker, for the variants that need one.
    Markers {
        is_needed: &'a dyn Fn(ReductionIndex) -> bool,
        /// Whether one at the end of a body makes that body's decisions.
        decide: bool,
    },
}

/// A body with its inline symbols written out.
#[derive(Clone)]
struct Flat {
    body: Vec<Symbol>,
    inner: Vec<InlineEnd>,
    /// How many entries it leaves on the machine's stack.
    length: usize,
    ranking: Ranking,
    yields: Yielding,
    sites: Vec<SiteIndex>,
    /// Where each of the variant's own symbols so far begins in the body.
    starts: Vec<usize>,
}

struct Writer<'a> {
    grammar: &'a Grammar,
    written: &'a Cfg,
    by_head: IndexVec<NonterminalIndex, Vec<ReductionIndex>>,
    is_inline: &'a dyn Fn(NonterminalIndex) -> bool,
    endings: Endings<'a>,
    /// By the variant that each reduces, and its length on the machine.
    markers: BTreeMap<(ReductionIndex, usize), Symbol>,
    tests: Tests<'a>,
    inlined: Inlined,
}

/// `written` is the bare or the marked grammar. The inline symbols must have passed [`super::check`].
pub fn write_out(
    grammar: &Grammar,
    layout: Option<&Layout>,
    written: &Cfg,
    is_inline: &dyn Fn(NonterminalIndex) -> bool,
    endings: Endings<'_>,
) -> Inlined {
    let inlined =
        Inlined { cfg: written.clone(), meanings: IndexVec::new(), tests: BTreeMap::new(), sites: IndexVec::new() };
    let (by_head, markers) = (written.rules_by_head(), BTreeMap::new());
    let mut writer =
        Writer { grammar, written, by_head, is_inline, endings, markers, tests: Tests::new(grammar, layout), inlined };
    for (index, rule) in written.rules.enumerated() {
        let last_token = rule.body.iter().rev().find_map(|&symbol| symbol.terminal());
        let ranking = writer.declared(index).or(last_token.map(Ranking::LastToken)).unwrap_or(Ranking::Nothing);
        writer.inlined.meanings.push(Meaning { ranking, ..Meaning::of(index, rule.body.len()) });
    }
    for (index, rule) in written.rules.enumerated().take(grammar.variants.len()) {
        if !is_inline(rule.head) && rule.body.iter().any(|&symbol| writer.inline_symbol(symbol).is_some()) {
            writer.inlined.cfg.rules[index].is_replaced = true;
            writer.flats(index).into_iter().for_each(|flat| writer.add_rule(index, flat));
        } else if !is_inline(rule.head)
            && rule.body.iter().any(|&symbol| grammar.test_kind(symbol).is_some())
            && let Some(Flat { body, sites, .. }) = writer.flats(index).pop()
        {
            let rule = &mut writer.inlined.cfg.rules[index];
            (rule.body, rule.sites) = (body, sites);
        }
    }
    writer.inlined
}

impl Writer<'_> {
    fn inline_symbol(&self, symbol: Symbol) -> Option<NonterminalIndex> {
        symbol.nonterminal().filter(|&head| !self.grammar.is_marker(symbol) && (self.is_inline)(head))
    }

    fn declared(&self, rule: ReductionIndex) -> Option<Ranking> {
        let production = self.grammar.variants.get(rule.index())?.production;
        self.grammar.productions[production].precedence.map(|_| Ranking::Declared(production))
    }

    /// The recursion is as deep as inline symbols nest, which is limited.
    fn flats(&mut self, variant: ReductionIndex) -> Vec<Flat> {
        let (body, inner, yields, sites, starts) = Default::default();
        let mut flats = vec![Flat { body, inner, length: 0, ranking: Ranking::Nothing, yields, sites, starts }];
        let mut occurrences = self.grammar.variants[variant].occurrences.iter();
        for &symbol in &self.written.rules[variant].body {
            let occurrence = (!self.grammar.is_marker(symbol)).then(|| occurrences.next()).flatten();
            flats.iter_mut().for_each(|flat| flat.starts.extend(occurrence.map(|_| flat.body.len())));
            if let Some((&occurrence, kind)) = occurrence.zip(self.grammar.test_kind(symbol)) {
                let site = WrittenSite { variant, occurrence };
                for flat in &mut flats {
                    flat.sites.push(self.tests.site(site, &mut self.inlined));
                    flat.body.push(self.tests.symbol(site, kind, &flat.body, &flat.starts, &mut self.inlined));
                    flat.length += 1;
                }
                continue;
            }
            let Some(head) = self.inline_symbol(symbol) else {
                for flat in &mut flats {
                    flat.body.push(symbol);
                    flat.length += 1;
                    if !self.grammar.is_marker(symbol) {
                        flat.yields = Yielding::default();
                    }
                    flat.ranking = symbol.terminal().map_or(flat.ranking, Ranking::LastToken);
                }
                continue;
            };
            let ways: Vec<Flat> = self.by_head[head].clone().into_iter().flat_map(|way| self.ended(way)).collect();
            flats = flats.iter().flat_map(|flat| ways.iter().map(|way| flat.followed_by(way, self.grammar))).collect();
        }
        for flat in &mut flats {
            flat.ranking = self.declared(variant).unwrap_or(flat.ranking);
            flat.yields.add(&self.written.rules[variant].yields);
        }
        flats
    }

    /// The ways to write out one variant of an inline symbol, each with its ending.
    fn ended(&mut self, variant: ReductionIndex) -> Vec<Flat> {
        let mut flats = self.flats(variant);
        for flat in &mut flats {
            flat.inner.push(InlineEnd { start: 0, position: flat.body.len(), variant });
            if matches!(self.endings, Endings::Markers { is_needed, .. } if is_needed(variant)) {
                let key = (variant, std::mem::replace(&mut flat.length, 1));
                let marker =
                    self.markers.get(&key).copied().unwrap_or_else(|| self.add_marker(Meaning::of(key.0, key.1)));
                self.markers.insert(key, marker);
                flat.body.push(marker);
            }
        }
        flats
    }

    fn add_marker(&mut self, meaning: Meaning) -> Symbol {
        let head = NonterminalIndex::new(self.inlined.cfg.nonterminal_count);
        self.inlined.cfg.nonterminal_count += 1;
        self.inlined.cfg.rules.push(Rule::marker(head));
        self.inlined.meanings.push(meaning);
        Symbol::Nonterminal(head)
    }

    fn add_rule(
        &mut self,
        written: ReductionIndex,
        Flat { mut body, inner, length, ranking, yields, sites, .. }: Flat,
    ) {
        let precedence = match ranking {
            Ranking::Declared(production) => self.grammar.productions[production].precedence,
            Ranking::LastToken(terminal) => self.written.terminals[terminal],
            Ranking::Nothing => None,
        };
        // The first of the markers at the end makes the decision that ending the body would. So it gets a
        // nonterminal of its own and the body's precedence.
        let symbols = body.iter().rposition(|&symbol| !self.grammar.is_marker(symbol)).map_or(0, |last| last + 1);
        if let Endings::Markers { decide: true, .. } = self.endings
            && body[symbols..].iter().all(|&marker| self.inlined.cfg.marker_rule(marker).is_some())
            && let Some(marker) = body.get_mut(symbols)
            && let Some(shared) = self.inlined.cfg.marker_rule(*marker)
        {
            let own = self.inlined.cfg.rules.next_index();
            let decides_for = Some(ReductionIndex(own.0 + 1));
            *marker = self.add_marker(Meaning { decides_for, ..self.inlined.meanings[shared].clone() });
            let rule = &mut self.inlined.cfg.rules[own];
            (rule.is_marker, rule.precedence, rule.yields) = (false, precedence, yields.clone());
        }
        self.inlined.cfg.rules.push(Rule {
            precedence,
            yields,
            sites,
            ..Rule::new(self.written.rules[written].head, body)
        });
        self.inlined.meanings.push(Meaning { inner, ranking, ..Meaning::of(written, length) });
    }
}

impl Flat {
    fn followed_by(&self, next: &Self, grammar: &Grammar) -> Self {
        let moved = next.inner.iter().map(|end| InlineEnd {
            start: self.body.len() + end.start,
            position: self.body.len() + end.position,
            ..*end
        });
        let mut yields = next.yields.clone();
        if next.body.iter().all(|&symbol| grammar.is_marker(symbol)) {
            yields.add(&self.yields);
        }
        Self {
            body: [&self.body[..], &next.body].concat(),
            inner: self.inner.iter().copied().chain(moved).collect(),
            length: self.length + next.length,
            sites: [&self.sites[..], &next.sites].concat(),
            starts: self.starts.clone(),
            ranking: if next.ranking == Ranking::Nothing { self.ranking } else { next.ranking },
            yields,
        }
    }
}
