//! From the placed scheme to the layout.

use super::body::{Body, Context};
use super::markers::Markers;
use super::model::{Entry, Layout, TestCall};
use super::storage::Storage;
use super::{graph, homes, slots};
use crate::grammar::Grammar;
use crate::scheme::Scheme;
use crate::support::cfg::{NonterminalIndex, Rule, Symbol};
use crate::support::index::{Idx, IndexVec};
use crate::syntax::Evaluator;
use std::collections::BTreeMap;

pub fn arrange(grammar: &Grammar, scheme: &Scheme) -> Layout {
    let storage = Storage::new(grammar, scheme);
    let mut markers = Markers::new(grammar, scheme);
    let mut layout = Layout {
        columns: storage.columns.clone(),
        homes: storage.homes.clone(),
        accesses: IndexVec::new(),
        reductions: IndexVec::new(),
        marked: grammar.bare.clone(),
        bodies: IndexVec::new(),
        nodes: IndexVec::new(),
        tests: BTreeMap::new(),
    };
    if grammar.settings.evaluator == Evaluator::Graph {
        graph::add_nodes(grammar, scheme, &storage, &mut layout);
        for (index, variant) in grammar.variants.enumerated() {
            let test = |&it| Some(((index, it), TestCall::new(grammar, scheme, variant, it, &|_| None)?));
            layout.tests.extend(variant.occurrences.iter().filter_map(test));
        }
    } else {
        let (storage, fixed) = homes::choose(grammar, scheme, storage);
        for variant in grammar.variants.indices() {
            let (mut body, last) = Body::walk(Context { grammar, scheme, storage: &storage, fixed: &fixed }, variant);
            layout.tests.extend(body.tests.drain(..).map(|(occurrence, test)| ((variant, occurrence), test)));
            let (parts, reduction) = body.finish(last);
            let mut entries = Vec::new();
            for part in parts {
                entries.push(part.entry(|marker| markers.add(marker, &entries)));
            }
            layout.reductions.push(reduction);
            layout.bodies.push(entries);
        }
        layout.homes = storage.homes;
    }
    layout.accesses = markers.accesses();
    for marker in markers.reductions {
        layout.reductions.push(marker);
        let head = NonterminalIndex::new(layout.marked.nonterminal_count);
        layout.marked.rules.push(Rule::marker(head));
        layout.marked.nonterminal_count += 1;
    }
    for (variant, entries) in layout.bodies.enumerated() {
        let symbol = |entry: &Entry| match *entry {
            Entry::Symbol(occurrence) => grammar.production_of(variant).occurrences[occurrence].symbol,
            Entry::Marker(marker) => Symbol::Nonterminal(layout.marked.rules[marker].head),
        };
        layout.marked.rules[variant].body = entries.iter().map(symbol).collect();
    }
    slots::mark(grammar, &mut layout);
    layout
}
