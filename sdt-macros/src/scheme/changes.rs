//! Which statements are taken to change a value.

use crate::grammar::{Code, Role, StatementIndex, ValueIndex};
use crate::rust::{Effect, Initializer};

/// Whether `statement` changes `value` after its definition, itself or through a `let` that holds
/// a mutable borrow of it.
pub(super) fn changes(code: &Code, statement: StatementIndex, value: ValueIndex) -> bool {
    if code.definer(value) == Some(statement) {
        return false;
    }
    let holds_borrow = |holder: StatementIndex| {
        let initializer = code.statements[holder].as_let().map(|details| details.initializer);
        holder < statement
            && matches!(initializer, Some(Initializer::MutableBorrow | Initializer::Closure))
            && changes(code, holder, value)
    };
    let own = &code.statements[statement];
    own.effect_on(value).is_some_and(|effect| effect >= threshold(code, value))
        || own.reads.iter().filter_map(|read| code.definer(read.value)).any(holds_borrow)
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
