//! Defines the tokens: their patterns, and the code that runs when one is read or taken.

mod fragments;
pub mod hooks;
mod strings;
mod terminals;
