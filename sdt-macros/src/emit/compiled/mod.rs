//! The optimiser. Without debug assertions, small tables and lexers are also written as code.
//!
//! Nothing depends on it: whatever the code leaves out, the runtime does from the tables.

pub mod branching;
pub mod choice;
pub mod rows;
pub mod scanner;
