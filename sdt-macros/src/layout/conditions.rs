//! Where the code of a condition or a count finds what it reads. It pushes and pops nothing, so it needs no marker.

use super::canonical::canonical;
use super::instructions::{Cell, Content, Instruction, Local, TestArgument, TestSource};
use super::model::TestCall;
use super::wrapping::wrap;
use crate::grammar::{AttributeKind, Grammar, OccurrenceIndex, Owner, ValueIndex, Variant, Wrapper};
use crate::scheme::Scheme;

/// The cell of a value, and whether it has yet to be wrapped.
pub(super) struct Found {
    pub cell: Cell,
    pub is_raw: bool,
}

impl TestCall {
    /// `None` if the test of this `occurrence` has no code.
    pub(super) fn new(
        grammar: &Grammar,
        scheme: &Scheme,
        variant: &Variant,
        occurrence: OccurrenceIndex,
        find: &dyn Fn(ValueIndex) -> Option<Found>,
    ) -> Option<Self> {
        let production = &grammar.productions[variant.production];
        grammar.test_kind(production.occurrences[occurrence].symbol)?;
        let step =
            *scheme.plans[variant.production].steps.iter().find(|&&it| scheme.steps[it].test == Some(occurrence))?;
        let argument = |value: ValueIndex| {
            let (present, absent) = match wrap(grammar, variant, value, Local(0), None) {
                Instruction::Wrap { present, from: Content::Absent(absent), .. } => (present, absent),
                _ => (0, Wrapper::Option),
            };
            let is_there = |owner: &Owner| !matches!(owner, Owner::Body(it) if !variant.occurrences.contains(it));
            let owner = production.code.values[value].attribute().map(|(owner, _)| owner).filter(is_there);
            let (source, is_raw) = match (grammar.known_to_parser(production, value).zip(owner), find(value)) {
                (Some((AttributeKind::Span, owner)), _) => (TestSource::Span(owner), true),
                (Some((_, owner)), _) => (TestSource::Text(owner), true),
                (None, Some(Found { cell, is_raw })) => (TestSource::Cell(cell), is_raw),
                (None, None) => (TestSource::Absent(absent), true),
            };
            TestArgument { source, present: if is_raw { present } else { 0 } }
        };
        let arguments = scheme.steps[step].inputs.iter().map(|input| argument(input.value)).collect();
        Some(Self { step, code: canonical(grammar, scheme, step), arguments, positions: Vec::new() })
    }
}
