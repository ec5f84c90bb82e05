//! Declares the tokens, the nonterminals and their attributes.

pub mod declare;
pub mod hooks;
mod lines;
pub mod terminals;
