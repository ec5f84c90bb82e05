//! Generated inputs and the `sdt!` grammars that more than one benchmark uses.

pub mod arithmetic;
pub mod inputs;
pub mod statements;
