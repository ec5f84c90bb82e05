//! What the macro tells about the kinds of a grammar's tokens and nodes.

use crate::repair::RepairMachine;
use crate::source::Lexicon;
use crate::values::index::Mode;

pub trait SyntaxMachine: RepairMachine + Lexicon<Input = str> {
    const KINDS: &'static Kinds;
}

/// A variant of the grammar's enum.
#[derive(Clone, Copy, PartialEq)]
pub struct KindIndex(pub u16);

impl KindIndex {
    pub(super) const ERROR: Self = Self(0);
    pub(super) const SKIP: Self = Self(1);
}

pub struct Kinds {
    /// By terminal.
    pub tokens: &'static [TokenKind],
    /// By pattern. Only those of skips are read.
    pub skips: &'static [KindIndex],
    /// By reduction.
    pub nodes: &'static [NodeShape],
    /// By entry point.
    pub roots: &'static [KindIndex],
}

/// With the mode that the token is read in.
#[derive(Clone, Copy)]
pub struct TokenKind(pub KindIndex, pub Mode);

#[derive(Clone, Copy)]
pub struct NodeShape {
    /// `None` if the reduction makes no node.
    pub kind: Option<KindIndex>,
    /// Whether that is from a `#[node]`.
    pub is_named: bool,
    /// How many symbols of the body can supply the start of its span; see `Span::covering`.
    pub leading: u16,
}
