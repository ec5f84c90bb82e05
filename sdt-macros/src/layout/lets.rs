//! Gives each `let` that waits on the stack the type of its column.

use super::canonical::canonical;
use crate::grammar::{Grammar, Purpose, TypeIndex};
use crate::scheme::{Aim, Scheme};
use std::collections::HashMap;

/// Markers can be one only if they push on the same columns. But equal code does not prove equal types, as
/// `let list = Vec::new();` shows. So inferred types are one only where fewer markers are the `aim`, and rustc
/// then checks that they are.
pub fn type_waiting_lets(grammar: &mut Grammar, scheme: &Scheme, aim: Aim) {
    let mut known: HashMap<_, TypeIndex> = HashMap::new();
    for (index, step) in scheme.steps.enumerated() {
        for (position, &value) in step.outputs.iter().enumerate() {
            let production = &grammar.productions[step.production];
            if !production.code.values[value].is_let() {
                continue;
            }
            let mut ty = match production.code.values[value].ty {
                Some(ty) => grammar.types.of_let(ty),
                None => grammar.types.add_inferred(None),
            };
            if aim == Aim::FewestMarkers && grammar.types[ty].purpose == Purpose::Inferred {
                // Markers that follow different symbols are never in one state.
                let before = production.occurrences.iter().rfind(|symbol| symbol.place < step.place);
                let key = (canonical(grammar, scheme, index), position, before.map(|before| before.symbol));
                ty = *known.entry(key).or_insert(ty);
            }
            grammar.productions[step.production].code.values[value].ty = Some(ty);
        }
    }
}
