//! Tests of the whole compiler.

mod conflicts;
mod repository;
