//! Declares the tokens, the nonterminals and their attributes.

pub mod bindings;
pub mod declare;
pub mod fragments;
pub mod globals;
mod instances;
pub mod kinds;
mod lines;
pub mod substitution;
