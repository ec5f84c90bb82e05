//! The numbers of the things that code names.

use crate::support::index::define_index;

define_index! {
    AttributeIndex;
    /// A symbol's appearance in one body.
    OccurrenceIndex;
    /// Something that the code of one production can name.
    ValueIndex;
    StatementIndex;
    ParameterIndex;
}
