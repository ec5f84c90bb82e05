//! The help for a conflict. A fix is printed only if it ends the conflicts of its error, makes no other, and decides
//! nothing that the error does not show. One that could not be tried says so.

mod choice;
mod conditions;
mod group;
mod levels;
mod rewriting;
mod trials;
mod yielding;

pub(super) use group::Cures;
pub(super) use trials::Trials;
pub(super) use yielding::yields_attribute;
