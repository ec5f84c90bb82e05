//! Warnings that rustc gives or withholds, by what it knows of the types.
//!
//! Each fact of a type warning becomes an expression of the type `Yes` or `No`. Together they select the receiver of a
//! method that is deprecated for one of the two. None of this code runs.

mod answers;
mod cells;
mod probes;
mod variation;
mod warnings;
