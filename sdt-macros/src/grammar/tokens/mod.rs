//! Defines the tokens: their patterns, and the code that runs when one is read or taken.

pub mod fragments;
pub mod hooks;
mod terminals;
