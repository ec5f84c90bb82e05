//! The constants that the runtime reads: parse tables, the lexer's automaton, and a trace's outline.

mod conditions;
mod deferral;
pub mod evaluators;
mod graph;
mod grid;
mod guide;
mod kinds;
pub mod lexicon;
mod lr;
mod moves;
mod names;
pub mod outline;
mod overlay;
pub mod packing;
mod token_classes;
