//! Declares the tokens, the nonterminals and their attributes.

pub mod declare;
pub mod hooks;
pub mod instances;
mod lines;
pub mod substitution;
pub mod terminals;
