//! Generated inputs and the `sdt!` arithmetic grammars, which more than one benchmark uses.

pub mod arithmetic;
pub mod inputs;
