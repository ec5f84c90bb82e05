//! Chooses the homes of inherited attributes so that few copies need a marker.
//!
//! Take `D -> T L where { L.in = T.type; }`. At first `in` has a column of its own and `type` lies in
//! the common column of its Rust type, so a marker has to move the value before `L` starts:
//!
//! ```text
//! apart      type: [int]   in: [int]     D -> T M L
//! merged     in: [int]                   D -> T L
//! ```
//!
//! If `T` pushes its `type` straight on the column of `in`, the marker is not needed. But now add
//! `L -> "(" T ")" L1` with `L1.in = L.in`. That `T` would cover `in`, so `L1` would need a
//! marker that it did not need before.
//!
//! A marker can move whatever is not at home, unless the homes of one symbol contradict each other. So each
//! merger of columns is simply tried, and kept if it is feasible, removes a marker and adds none. Attributes
//! of one name are merged even if that removes none, so that their markers can be equal.

use super::body::{Body, Context, FixedEntries, Handover, Site};
use super::columns::ColumnIndex;
use super::model::{EntryField, Home};
use super::passing::homes_are_packed;
use super::storage::{Storage, copies, is_pass};
use crate::grammar::{AttributeIndex, Grammar};
use crate::scheme::Scheme;
use crate::support::cfg::{ReductionIndex, Symbol};
use crate::support::index::IndexVec;
use std::cell::Cell;
use std::collections::BTreeMap;

// A trial lays out again every variant that its merger affects, which can take quadratic time.
/// How many variants all trials together may lay out, besides those of [`BUDGET_EACH`].
const BUDGET: usize = 10_000;
/// How many more they may lay out for each variant of the grammar.
const BUDGET_EACH: usize = 4;
/// A trial that affects no more variants than this is made even when the budget is spent.
const FEW: usize = 32;

struct Chooser<'a> {
    grammar: &'a Grammar,
    scheme: &'a Scheme,
    /// The variants in which each inherited attribute is handed over.
    variants: IndexVec<AttributeIndex, Vec<ReductionIndex>>,
    /// The copies that are no plain passes, as target and source.
    foreign_copies: Vec<(AttributeIndex, AttributeIndex)>,
    unknown: FixedEntries,
    /// How many variants have been laid out.
    work: Cell<usize>,
}

/// What a merger of columns must bring.
#[derive(Clone, Copy, PartialEq)]
enum Demand {
    FewerMarkers,
    NoMoreMarkers,
}

/// The storage to use, and the stack entries where inherited attributes always lie.
pub(super) fn choose(grammar: &Grammar, scheme: &Scheme, mut storage: Storage) -> (Storage, FixedEntries) {
    let all = grammar
        .productions
        .iter()
        .zip(scheme.plans.iter())
        .flat_map(|(production, plan)| copies(production, &plan.roots));
    let foreign = all.filter(|&(target, source)| !is_pass(grammar, target, source));
    let foreign_copies = foreign.map(|(target, source)| (target, source.1)).collect();
    let mut chooser = Chooser {
        grammar,
        scheme,
        variants: grammar.attributes.map(|_| Vec::new()),
        unknown: grammar.attributes.map(|_| None),
        work: Cell::new(0),
        foreign_copies,
    };
    for (index, rule) in grammar.bare.rules.enumerated() {
        rule.body
            .iter()
            .flat_map(|&symbol| grammar.inherited(symbol))
            .for_each(|attribute| chooser.variants[attribute].push(index));
    }
    let named: Vec<ColumnIndex> =
        storage.columns.enumerated().filter(|(_, column)| column.name.is_some()).map(|(index, _)| index).collect();
    for &column in named.iter().filter(|_| !grammar.settings.all_markers) {
        let sources = chooser.foreign_sources(&storage, column);
        if !chooser.try_merger(&mut storage, column, &sources, Demand::FewerMarkers) && sources.len() > 1 {
            let is_member = |member: &AttributeIndex| storage.homes[*member].is_some_and(|home| home.column == column);
            let affected = storage.homes.indices().filter(is_member).map(|member| chooser.variants[member].len()).sum();
            for source in sources.into_iter().take_while(|_| chooser.can_afford(affected)) {
                chooser.try_merger(&mut storage, column, &[source], Demand::FewerMarkers);
            }
        }
    }
    // With one column for a name, `X.depth = 0` and `Y.depth = 0` can be one marker.
    let mut namesakes: BTreeMap<_, Vec<AttributeIndex>> = BTreeMap::new();
    for (index, attribute) in grammar.attributes.enumerated().filter(|(index, _)| !chooser.variants[*index].is_empty())
    {
        namesakes.entry((&attribute.name, attribute.ty)).or_default().push(index);
    }
    for attributes in namesakes.values() {
        let column = storage.home(attributes[0]).column;
        chooser.try_merger(&mut storage, column, attributes, Demand::NoMoreMarkers);
    }
    let fixed = chooser.fixed_entries(&storage);
    (storage, fixed)
}

impl Chooser<'_> {
    /// The attributes in other columns that are copied into `column`.
    fn foreign_sources(&self, storage: &Storage, column: ColumnIndex) -> Vec<AttributeIndex> {
        let all = self.foreign_copies.iter().copied();
        let mut sources: Vec<AttributeIndex> =
            all.filter(|&(target, _)| storage.home(target).column == column).map(|(_, source)| source).collect();
        sources.retain(|&source| {
            storage.home(source).column != column && self.grammar.attributes[source].ty == storage.columns[column].ty
        });
        sources.sort_unstable();
        sources.dedup();
        sources
    }

    fn can_afford(&self, variants: usize) -> bool {
        variants <= FEW || self.work.get() <= BUDGET + BUDGET_EACH * self.grammar.variants.len()
    }

    /// Every handover in `variants`, and whether these homes can work at all.
    fn handovers(&self, storage: &Storage, variants: &[ReductionIndex]) -> (Vec<Handover>, bool) {
        let context = Context { grammar: self.grammar, scheme: self.scheme, storage, fixed: &self.unknown };
        let mut is_feasible = self
            .grammar
            .bare
            .starts
            .iter()
            .all(|&start| homes_are_packed(self.grammar, storage, Symbol::Nonterminal(start), |_| true));
        self.work.set(self.work.get() + variants.len());
        let mut handovers = Vec::new();
        for &variant in variants {
            let (mut body, _) = Body::walk(context, variant);
            is_feasible &= body.is_feasible;
            // Their order within a symbol follows the columns, which differ between trials.
            body.handovers.sort_by_key(|handover| handover.attribute);
            handovers.append(&mut body.handovers);
        }
        (handovers, is_feasible)
    }

    /// Moves `sources` into `column`, each with the inherited attributes that share its own. False, with
    /// nothing changed, if that falls short of `demand`.
    fn try_merger(
        &self,
        storage: &mut Storage,
        column: ColumnIndex,
        sources: &[AttributeIndex],
        demand: Demand,
    ) -> bool {
        let joining: Vec<ColumnIndex> =
            sources.iter().map(|&source| storage.home(source).column).filter(|&own| own != column).collect();
        if joining.is_empty() {
            return false;
        }
        let mut trial = storage.clone();
        let mut members = Vec::new();
        for attribute in trial.homes.indices() {
            let Some(home) = &mut trial.homes[attribute] else { continue };
            if home.column == column
                || sources.contains(&attribute)
                || (joining.contains(&home.column) && storage.columns[home.column].name.is_some())
            {
                home.column = column;
                members.push(attribute);
            }
        }
        let mut variants: Vec<ReductionIndex> =
            members.iter().flat_map(|&member| &self.variants[member]).copied().collect();
        variants.sort_unstable();
        variants.dedup();
        if !self.can_afford(variants.len()) {
            return false;
        }
        if demand == Demand::FewerMarkers {
            self.settle_depths(&mut trial, column, &members, &variants);
        }
        let ((before, _), (after, is_feasible)) =
            (self.handovers(storage, &variants), self.handovers(&trial, &variants));
        let changes = || before.iter().zip(&after).filter(|(before, after)| before.was_moved != after.was_moved);
        let is_better = is_feasible
            && changes().all(|(before, _)| before.was_moved)
            && (demand == Demand::NoMoreMarkers || changes().next().is_some());
        if is_better {
            *storage = trial;
        }
        is_better
    }

    /// Gives each inherited attribute that is only ever copied the depth where a source lies.
    fn settle_depths(
        &self,
        trial: &mut Storage,
        column: ColumnIndex,
        members: &[AttributeIndex],
        variants: &[ReductionIndex],
    ) {
        let (mut handovers, _) = self.handovers(trial, variants);
        let mut open: IndexVec<AttributeIndex, bool> = self.grammar.attributes.map(|_| false);
        members.iter().for_each(|&member| open[member] = !self.variants[member].is_empty());
        let of_entry_points =
            self.grammar.bare.starts.iter().flat_map(|&start| self.grammar.inherited(Symbol::Nonterminal(start)));
        handovers
            .iter()
            .filter(|handover| !handover.is_copy)
            .map(|handover| handover.attribute)
            .chain(of_entry_points)
            .for_each(|computed| open[computed] = false);
        // A copy from the head's own attribute has to wait until that one has its depth.
        while let Some((attribute, depth)) = handovers.iter().find_map(|handover| {
            let waits = matches!(handover.source, Some(Site::Below(source)) if open[source]);
            Some((handover.attribute, handover.found_at.filter(|_| open[handover.attribute] && !waits)?))
        }) {
            open[attribute] = false;
            if trial.home(attribute).depth != depth && self.can_afford(variants.len()) {
                trial.homes[attribute] = Some(Home { column, depth });
                handovers = self.handovers(trial, variants).0;
            }
        }
    }

    /// The greatest fixed point: an attribute's entry is fixed unless two contexts disagree.
    fn fixed_entries(&self, storage: &Storage) -> FixedEntries {
        #[derive(Clone, PartialEq)]
        enum Known {
            Nothing,
            Fixed(usize, String),
            Varies,
        }
        let mut variants: Vec<ReductionIndex> = self.variants.iter().flatten().copied().collect();
        variants.sort_unstable();
        variants.dedup();
        let (handovers, _) = self.handovers(storage, &variants);
        let mut known = self.grammar.attributes.map(|_| Known::Nothing);
        for attribute in
            self.grammar.bare.starts.iter().flat_map(|&start| self.grammar.inherited(Symbol::Nonterminal(start)))
        {
            known[attribute] = Known::Fixed(1, self.grammar.attributes[attribute].name.clone());
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for handover in &handovers {
                let here = match (handover.site, &handover.name) {
                    (Site::Below(source), _) => match &known[source] {
                        Known::Fixed(below, name) => Known::Fixed(below + handover.entries_above, name.clone()),
                        other => other.clone(),
                    },
                    (_, name) => Known::Fixed(handover.entries_above + 1, name.clone().unwrap_or_default()),
                };
                let met = match (&known[handover.attribute], here) {
                    (_, Known::Nothing) => continue,
                    (Known::Nothing, here) => here,
                    (known, here) if *known == here => continue,
                    // The entry is the same, but what it calls the value is not.
                    (Known::Fixed(one, _), Known::Fixed(other, _)) if *one == other => {
                        Known::Fixed(other, self.grammar.attributes[handover.attribute].name.clone())
                    }
                    _ => Known::Varies,
                };
                changed |= met != std::mem::replace(&mut known[handover.attribute], met.clone());
            }
        }
        known.map(|known| {
            if let Known::Fixed(below, name) = known {
                Some(EntryField { depth: *below, name: name.clone() })
            } else {
                None
            }
        })
    }
}
