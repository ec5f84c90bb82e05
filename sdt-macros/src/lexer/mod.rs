//! The token patterns as one deterministic automaton.
//!
//! It runs over classes of characters, not bytes. A Unicode identifier is then two states instead
//! of a thousand, so the automaton is quick to build unoptimised and small enough to emit as code.

mod alphabet;
mod bytes;
mod compile;
mod dfa;
mod nfa;
mod properties;
#[cfg(test)]
mod tests;

pub use bytes::{ByteAutomaton, Way};
pub use compile::{Lexer, compile};
pub use dfa::DfaState;
