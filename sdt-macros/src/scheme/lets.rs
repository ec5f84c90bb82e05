//! Which `let`s can wait on the stack, and which wait there only to be dropped.

use crate::grammar::{Code, Grammar, Meaning, Piece, Statement, ValueIndex, anywhere};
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

/// When a `let _name` of an action is dropped.
#[derive(Clone, Copy, PartialEq)]
pub enum Lifespan {
    /// When the production ends.
    Kept,
    /// After its last use, since that may be one that takes it.
    Used,
    /// After its last use, since rustc might not let it wait.
    Borrowing,
    /// After its last use, so that other code can take the lock.
    Locking,
}

/// The `let _name`s of actions that no code passes on. They are there to be dropped.
pub fn guards(grammar: &Grammar, code: &Code) -> Vec<(ValueIndex, Lifespan)> {
    let lifespan = |value: ValueIndex| {
        let definer = &code.statements[code.definer(value).filter(|_| code.values[value].name.starts_with('_'))?];
        let reads = || code.reads().filter(|read| read.value == value);
        if definer.is_rule() || reads().any(|read| read.usage == Usage::Use) {
            return None;
        }
        let is_typed = code.values[value].ty.is_some();
        let locks = |pieces: &[Piece], index: usize| pieces.follows(index, ".") && pieces.is_any_word(index, &LOCKING);
        // `_pair.0` may move a part of it.
        let has_dot = |pieces: &[Piece], index| {
            pieces.is_word(index, &code.values[value].name) && pieces.punct(index + 1) == Some('.')
        };
        let takes_field = |user: &Statement| {
            user.reads.iter().any(|read| read.value == value && read.effect == Effect::None)
                && anywhere(&user.pieces, &has_dot)
        };
        let may_lose_field = !is_typed && code.statements.iter().any(takes_field);
        Some(match code.initializer(value)? {
            Initializer::Absent => Lifespan::Used,
            _ if !is_typed && anywhere(&definer.pieces, &locks) => Lifespan::Locking,
            _ if may_lose_field || may_be_ended(code, value) => Lifespan::Used,
            _ if !is_typed && may_borrow(grammar, code, value) => Lifespan::Borrowing,
            _ => Lifespan::Kept,
        })
    };
    code.values.indices().filter_map(|value| Some((value, lifespan(value)?))).collect()
}

/// Whether its last use looks like a method that takes `self`. If it is one and does not look so, rustc objects.
fn may_be_ended(code: &Code, guard: ValueIndex) -> bool {
    const ENDING: [&str; 11] =
        ["build", "close", "commit", "done", "end", "exit", "finish", "leave", "pop", "release", "stop"];
    let users = code.statements.iter().filter(|statement| !statement.defines(guard));
    let Some((last, effect)) = users.filter_map(|user| Some((user, user.effect_on(guard)?))).next_back() else {
        return false;
    };
    let ends = |pieces: &[Piece], index: usize| {
        let has_no_arguments =
            matches!(pieces.get(index + 3), Some(Piece::Group(_, arguments)) if arguments.is_empty());
        pieces.is_word(index, &code.values[guard].name)
            && (pieces.is_any_word(index + 2, &ENDING) || (has_no_arguments && effect >= Effect::Tried))
    };
    anywhere(&last.pieces, &ends)
}

/// Whether the `let` of `value` may borrow from something that ends with its step, so that rustc would not let it wait.
pub fn may_borrow(grammar: &Grammar, code: &Code, value: ValueIndex) -> bool {
    let is_self_contained = |value: ValueIndex| {
        code.values[value].ty.is_some_and(|ty| grammar.types[ty].plain && !grammar.types[ty].is_shared_reference())
    };
    let lets_in = |value: ValueIndex| {
        let sources = code.sources(value).into_iter().filter(|read| read.usage == Usage::Use).map(|read| read.value);
        sources.filter(|&source| code.values[source].is_let() && !is_self_contained(source)).collect()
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
    let has_closure = !statement.reads.is_empty() || statement.parameters().next().is_some();
    let has_closure = has_closure && anywhere(&statement.pieces, &|pieces, index| pieces.punct(index) == Some('|'));
    of_value
        || of_parameter
        || has_closure
        || anywhere(&statement.pieces, &takes_reference)
        || !statement.called_macros.iter().all(|name| only_formats(name) && name != "format_args" || name == "vec")
}
