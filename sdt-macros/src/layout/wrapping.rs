//! The `Option`s and `Vec`s that code sees of an optional part. The stack holds the bare values of
//! the variant at hand, and they are wrapped when they are first needed.

use super::instructions::{Content, Instruction, Local, Operand};
use crate::grammar::{Grammar, Owner, Types, ValueIndex, Variant, Wrapper};

/// The instruction that makes `value`, an attribute of an optional part, from its `raw` cell.
pub(super) fn wrap(
    grammar: &Grammar,
    variant: &Variant,
    value: ValueIndex,
    into: Local,
    raw: Option<Operand>,
) -> Instruction {
    let production = &grammar.productions[variant.production];
    let (enclosing, is_span) = match production.code.values[value].attribute() {
        Some((Owner::Body(occurrence), attribute)) => {
            (&production.occurrences[occurrence].enclosing[..], grammar.attributes[attribute].ty == Types::SPAN)
        }
        _ => (&[][..], false),
    };
    let entered = enclosing.iter().take_while(|part| variant.reaches[part.open + 1]).count();
    let present = enclosing[..entered].iter().filter(|part| part.wrapper == Wrapper::Option).count();
    let absent = enclosing.get(entered).map_or(Wrapper::Option, |part| part.wrapper);
    let from = raw.map_or(Content::Absent(absent), Content::Present);
    Instruction::Wrap { into, from, present, is_span, is_shared: false }
}
