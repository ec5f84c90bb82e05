//! Random grammars with conditions and counts, against an interpreter of what the manual says of them.

mod checks;
mod contract;
mod generator;
mod grammar;
mod interpreter;
