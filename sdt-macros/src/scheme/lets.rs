//! Which `let`s can wait on the stack, and which wait there only to be dropped.

use crate::grammar::{Code, Grammar, Meaning, Piece, Production, Statement, ValueIndex, anywhere};
use crate::rust::{Effect, Initializer, Usage, only_formats, ungrouped};
use crate::support::graph::reachable;
use crate::support::index::Idx;
use crate::support::tokens::Peek;

/// Grammars rely on an action to release what it takes with these, unless its `let` has a type.
const LOCKING: [&str; 10] = [
    "borrow",
    "borrow_mut",
    "lock",
    "read",
    "write",
    "try_borrow",
    "try_borrow_mut",
    "try_lock",
    "try_read",
    "try_write",
];

/// The `let _name`s of actions that no code may give away. They are there to be dropped.
pub fn guards(production: &Production) -> impl Iterator<Item = ValueIndex> {
    let code = &production.code;
    code.values.indices().filter(|&value| {
        let mut reads = code.reads().filter(|read| read.value == value);
        code.values[value].name.starts_with('_')
            && code.initializer(value).is_some_and(|initializer| initializer != Initializer::Absent)
            && code.definer(value).is_some_and(|definer| !code.statements[definer].is_rule())
            && reads.all(|read| read.usage == Usage::Borrow && read.effect <= Effect::Cloned)
    })
}

/// Whether `guard` stays until its production ends, and not only until its last use.
pub fn is_kept(grammar: &Grammar, code: &Code, guard: ValueIndex) -> bool {
    let locks = |pieces: &[Piece], index: usize| pieces.follows(index, ".") && pieces.is_any_word(index, &LOCKING);
    let is_lock = code.definer(guard).is_some_and(|definer| anywhere(&code.statements[definer].pieces, &locks));
    code.values[guard].ty.is_some() || !(is_lock || may_borrow(grammar, code, guard))
}

/// Whether the `let` of `value` may borrow from something that ends with its step, so that rustc would not let it wait.
pub fn may_borrow(grammar: &Grammar, code: &Code, value: ValueIndex) -> bool {
    let lets_in = |value: ValueIndex| {
        let sources = code.sources(value).into_iter().filter(|read| read.usage == Usage::Use).map(|read| read.value);
        sources.filter(|&source| code.values[source].is_let() && code.values[source].ty.is_none()).collect()
    };
    let mut definers = reachable([value], code.values.len(), lets_in).into_iter().filter_map(|own| code.definer(own));
    definers.any(|definer| borrows(grammar, code, &code.statements[definer]))
}

fn borrows(grammar: &Grammar, code: &Code, statement: &Statement) -> bool {
    let is_call = |usage: Usage, effect: Effect| usage != Usage::Use && effect > Effect::Cloned;
    let of_value = statement.reads.iter().any(|read| {
        let ty = code.values[read.value].ty.map(|ty| &grammar.types[ty]);
        (is_call(read.usage, read.effect) && !ty.is_some_and(|ty| ty.plain))
            || (code.values[read.value].attribute().is_some() && ty.is_some_and(|ty| ty.is_mutable_reference))
    });
    let of_parameter = statement.variables.iter().any(|variable| {
        let Meaning::Parameter(parameter) = variable.meaning else { return false };
        match ungrouped(&grammar.header.parameters[parameter.index()].ty) {
            syn::Type::Reference(reference) => reference.mutability.is_some(),
            _ => is_call(variable.handling.usage, variable.handling.effect),
        }
    });
    let takes_reference = |pieces: &[Piece], index| pieces.punct(index) == Some('&') || pieces.is_word(index, "ref");
    let is_closure = statement.as_let().is_some_and(|details| details.initializer == Initializer::Closure);
    of_value
        || of_parameter
        || is_closure
        || anywhere(&statement.pieces, &takes_reference)
        || !statement.called_macros.iter().all(|name| only_formats(name) && name != "format_args" || name == "vec")
}
