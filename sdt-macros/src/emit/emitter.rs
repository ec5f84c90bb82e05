//! What every part of the expansion is written from.

use super::cells::Cells;
use super::signature::Signature;
use crate::grammar::{Grammar, TypeIndex};
use crate::layout::{Layout, Reduction};
use crate::scheme::Scheme;
use crate::support::cfg::ReductionIndex;
use crate::support::index::IndexVec;
use crate::syntax::Evaluator;
use crate::table::ParseTable;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::{BTreeSet, HashMap};

pub struct Emitter<'a> {
    pub grammar: &'a Grammar,
    pub scheme: &'a Scheme,
    pub layout: &'a Layout,
    pub table: &'a ParseTable,
    pub signature: Signature,
    /// The types of `let`s that rustc infers.
    pub inferred: Vec<TypeIndex>,
    pub cells: Cells<'a>,
    /// For each reduction that does anything, the first one with the same instructions.
    pub representatives: IndexVec<ReductionIndex, Option<ReductionIndex>>,
}

impl<'a> Emitter<'a> {
    pub fn new(grammar: &'a Grammar, scheme: &'a Scheme, layout: &'a Layout, table: &'a ParseTable) -> Self {
        let recovers = grammar.settings.evaluator == Evaluator::Lr && grammar.uses_error();
        let mut known = HashMap::new();
        let representatives = (layout.reductions.enumerated())
            .map(|(index, Reduction { instructions, .. })| {
                (!instructions.is_empty()).then(|| *known.entry(instructions).or_insert(index))
            })
            .collect();
        let all: BTreeSet<_> = scheme.steps.iter().flat_map(|step| step.inferred_types(grammar)).collect();
        let inferred = Vec::from_iter(all);
        Self {
            representatives,
            grammar,
            scheme,
            layout,
            table,
            signature: Signature::new(grammar, &inferred),
            inferred,
            cells: Cells { grammar, layout, recovers },
        }
    }
}

/// An attribute. Without the optimiser, copies of a function would only slow the build.
pub fn inline_when_optimised() -> TokenStream {
    quote!(#[cfg_attr(debug_assertions, inline)] #[cfg_attr(not(debug_assertions), inline(always))])
}
