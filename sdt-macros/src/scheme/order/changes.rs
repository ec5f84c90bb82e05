//! Which statements are taken to change a value, when their places are chosen.

use crate::grammar::{Code, Role, StatementIndex, Types, ValueIndex};
use crate::rust::{Effect, Initializer};

/// Whether `statement` changes `value` after its definition, itself or through a `let` that holds
/// a mutable borrow of it.
pub fn changes(types: &Types, code: &Code, statement: StatementIndex, value: ValueIndex) -> bool {
    if code.definer(value) == Some(statement) {
        return false;
    }
    let holds_borrow = |holder: StatementIndex| {
        let initializer = code.statements[holder].as_let().map(|details| details.initializer);
        holder < statement
            && matches!(initializer, Some(Initializer::MutableBorrow | Initializer::Closure))
            && changes(types, code, holder, value)
    };
    let own = &code.statements[statement];
    own.effect_on(value).is_some_and(|effect| effect >= threshold(code, value))
        || changes_through_pointer(types, code, statement, value)
        || own.reads.iter().filter_map(|read| code.definer(read.value)).any(holds_borrow)
}

/// `declare(X.table)` can change a `&mut`, and `bump(&count);` can change a `Cell`.
fn changes_through_pointer(types: &Types, code: &Code, statement: StatementIndex, value: ValueIndex) -> bool {
    let (statement, details) = (&code.statements[statement], &code.values[value]);
    let Some(ty) = details.ty.map(|ty| &types[ty]).filter(|_| statement.copy().is_none()) else { return false };
    statement.reads.iter().filter(|read| read.value == value).any(|read| {
        let is_handed_on = read.effect == Effect::Passed || read.effect >= Effect::Possible;
        (ty.is_mutable_reference && is_handed_on)
            || (ty.holdings.has_interior_mutability() && details.is_let() && statement.defines.is_empty())
    })
}

/// The least effect that counts as a change. `mut` says that changes are meant. A call on an
/// attribute that is built here is likely to go on building it, and one on any other to check it.
fn threshold(code: &Code, value: ValueIndex) -> Effect {
    match code.values[value].role {
        Role::Let { mutable: true, .. } => Effect::Possible,
        Role::Attribute(..) if code.definer(value).is_some() => Effect::Tried,
        _ => Effect::Likely,
    }
}
