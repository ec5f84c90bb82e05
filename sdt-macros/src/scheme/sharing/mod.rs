//! Which values share a cell, and what each step may do with its inputs.

pub mod copies;
pub mod last_reader;
pub mod ownership;
pub mod private_copies;
pub mod recovery;
