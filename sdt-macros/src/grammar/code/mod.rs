//! Resolves the names in the code of one production, and checks that it defines what it must.

pub mod completeness;
pub mod labels;
pub mod local_types;
pub mod references;
mod reports;
pub mod scope;
pub mod variables;
