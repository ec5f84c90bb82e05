//! The number of a column, which both the model and its instructions name.

use crate::support::index::define_index;

define_index! {
    /// The value stack is one vector for each column.
    ColumnIndex;
}
