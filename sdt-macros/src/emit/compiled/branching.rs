//! Branches on a small number: a byte of the input, or a state.

use crate::emit::literals::number;
use proc_macro2::TokenStream;
use quote::quote;
use std::ops::RangeInclusive;

/// LLVM makes a jump table of a `match` with more arms than this.
const MAX_MATCH_ARMS: usize = 3;
/// An indirect jump is mispredicted more dearly than a few comparisons, so up to this many arms
/// are split by comparisons first.
const MAX_TREE_ARMS: usize = 6;

pub struct Arm {
    /// In rising order, and in no other arm.
    pub values: Vec<u32>,
    pub code: TokenStream,
}

/// The runs of consecutive numbers in `values`.
pub fn runs(values: &[u32]) -> Vec<RangeInclusive<u32>> {
    let mut runs: Vec<RangeInclusive<u32>> = Vec::new();
    for &value in values {
        match runs.last_mut() {
            Some(run) if run.end() + 1 == value => *run = *run.start()..=value,
            _ => runs.push(value..=value),
        }
    }
    runs
}

/// An expression that picks the arm for `value`. It may repeat `value` and `otherwise`.
pub fn branch(value: &TokenStream, arms: Vec<Arm>, otherwise: &TokenStream) -> TokenStream {
    tree(value, arms, Some(otherwise))
}

/// The same where `value` is sure to have an arm.
pub fn exhaustive(value: &TokenStream, arms: Vec<Arm>) -> TokenStream {
    tree(value, arms, None)
}

fn tree(value: &TokenStream, mut arms: Vec<Arm>, otherwise: Option<&TokenStream>) -> TokenStream {
    arms.sort_by_key(|arm| arm.values[0]);
    let Some(middle) = middle(&arms) else { return in_turn(value, arms, otherwise) };
    let pivot = number(arms[middle].values[0]);
    let high = tree(value, arms.split_off(middle), otherwise);
    let low = tree(value, arms, otherwise);
    quote!(if #value < #pivot { #low } else { #high })
}

fn in_turn(value: &TokenStream, mut arms: Vec<Arm>, otherwise: Option<&TokenStream>) -> TokenStream {
    arms.sort_by_key(|arm| arm.values.len());
    let mut rest = otherwise.cloned().or_else(|| arms.pop().map(|arm| arm.code)).unwrap_or_default();
    let value_count: usize = arms.iter().map(|arm| arm.values.len()).sum();
    // Sets of values are tested by a bit each, which LLVM does not merge into a jump table.
    while value_count > MAX_MATCH_ARMS
        && arms.len() <= MAX_MATCH_ARMS
        && let Some(Arm { values, code }) = arms.pop_if(|arm| is_sparse_word(&arm.values))
    {
        let first = if values[values.len() - 1] < 64 { 0 } else { values[0] };
        let members = values.iter().fold(0u64, |bits, value| bits | 1 << (value - first));
        rest = quote!(if __sdt::is_among(#value as u32, #first, #members) { #code } else { #rest });
    }
    if arms.is_empty() {
        return rest;
    }
    let mut written = TokenStream::new();
    for Arm { values, code } in arms {
        for (first, last) in runs(&values).into_iter().map(RangeInclusive::into_inner) {
            // rustc tests a range with two comparisons, even one of a single value.
            let (rest, first) = ((last > first).then(|| number(last)).into_iter(), number(first));
            written.extend(quote!(| #first #(..=#rest)*));
        }
        written.extend(quote!(=> { #code }));
    }
    quote!(match #value { #written _ => { #rest } })
}

/// Whether `values` have gaps, but fit the bits of a word.
fn is_sparse_word(values: &[u32]) -> bool {
    (values.len() as u32..64).contains(&(values[values.len() - 1] - values[0]))
}

/// The place nearest to the middle where no arm has values on both sides, if a split pays.
fn middle(arms: &[Arm]) -> Option<usize> {
    let (mut best, mut highest) = (None, 0);
    if arms.len() <= MAX_MATCH_ARMS || arms.len() > MAX_TREE_ARMS {
        return None;
    }
    let distance = |place: usize| (2 * place).abs_diff(arms.len());
    for place in 1..arms.len() {
        let before = &arms[place - 1].values;
        highest = highest.max(before[before.len() - 1]);
        if highest < arms[place].values[0] && best.is_none_or(|best| distance(place) < distance(best)) {
            best = Some(place);
        }
    }
    best
}
