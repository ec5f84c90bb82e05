//! Reads the errors for conflicts, and follows their helps, as a user would.

mod causes;
mod following;
mod reading;
mod text;
