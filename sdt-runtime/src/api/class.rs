//! The classes of syntax-directed definitions.

/// How the attributes of a grammar depend on each other: the value of `Name::CLASS`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Class {
    /// No inherited attribute, and no action before the end of a body.
    S,
    /// Every inherited attribute can be computed from above and from the left.
    L,
    /// Any other definition that is not circular. It needs `evaluate graph;`.
    General,
}
