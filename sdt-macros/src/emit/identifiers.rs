//! The names of generated items that several parts of the expansion use.

use crate::grammar::TypeIndex;
use crate::scheme::StepIndex;
use crate::support::cfg::{ReductionIndex, TerminalIndex};
use proc_macro2::Ident;
use quote::format_ident;

pub fn action_name(step: StepIndex) -> Ident {
    format_ident!("action{}", step.0)
}

pub fn shift_name(terminal: TerminalIndex) -> Ident {
    format_ident!("shift{}", terminal.0)
}

pub fn reduce_name(reduction: ReductionIndex) -> Ident {
    format_ident!("reduce{}", reduction.0)
}

/// The variable with the `Inferred` for `ty`, and the method that gives its `Abilities`.
pub fn type_witness(ty: TypeIndex) -> Ident {
    format_ident!("__let{}", ty.0)
}
