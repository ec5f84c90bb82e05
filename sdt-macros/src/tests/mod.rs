//! Tests of the whole compiler.

mod conflicts;
mod keywords;
mod repository;
