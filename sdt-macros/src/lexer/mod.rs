//! The token patterns as one deterministic automaton.
//!
//! It runs over classes of characters, not bytes. A Unicode identifier is then two states instead
//! of a thousand, so the automaton is quick to build unoptimised and small enough to emit as code.
//! Only under `input [u8];` is each of its characters a byte.

mod alphabet;
mod bytes;
mod compile;
mod dfa;
mod mode_changes;
mod nfa;
mod properties;
mod refusals;
mod swallowing;
#[cfg(test)]
mod tests;
mod texts;
mod winners;

pub use bytes::{Blanks, ByteAutomaton, Way};
pub use compile::{Lexer, compile};
pub use dfa::DfaState;
pub use mode_changes::{ModeChange, mode_changes};
