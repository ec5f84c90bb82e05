//! What every part of the expansion is written from.

use super::actions::cells::Cells;
use super::api::signature::Signature;
use crate::grammar::Grammar;
use crate::layout::{Layout, Reduction};
use crate::scheme::Scheme;
use crate::support::cfg::ReductionIndex;
use crate::support::index::IndexVec;
use crate::syntax::Evaluator;
use crate::table::ParseTable;
use std::collections::HashMap;

pub struct Emitter<'a> {
    pub grammar: &'a Grammar,
    pub scheme: &'a Scheme,
    pub layout: &'a Layout,
    pub table: &'a ParseTable,
    pub signature: Signature,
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
        Self {
            representatives,
            grammar,
            scheme,
            layout,
            table,
            signature: Signature::new(grammar),
            cells: Cells { grammar, layout, recovers },
        }
    }
}
