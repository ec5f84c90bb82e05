//! What more than one benchmark uses: generated inputs, `sdt!` grammars, and ways to build and time programs.

pub mod arithmetic;
pub mod bison;
pub mod inputs;
pub mod lua;
pub mod project;
pub mod race;
pub mod sql;
pub mod statements;
