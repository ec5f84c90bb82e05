//! What recovery and repair ask of their input, beyond what the parser does.

use super::joints::Joints;
use super::stream::Source;
use crate::api::span::Span;
use crate::values::index::{Mode, Symbol, Terminal};
use crate::values::machine::Machine;

/// A source that can read ahead and come back.
pub trait Rewindable<M: Machine>: Source<M> {
    /// All that tells one place in the input from another.
    type Checkpoint: PartialEq;
    /// All that reading ahead may change.
    type Bookmark;

    /// Whether nobody can tell if tokens are read long before the parser needs them, unless by a guard.
    const CAN_READ_EARLY: bool;

    /// `None` for the user's lexer.
    const JOINTS: Option<Joints>;

    /// Whether its end is a cursor, after which more text is to come. Any stack will do there, and no move is made.
    const ENDS_AT_CURSOR: bool;

    /// Whether the token read last is that end.
    fn is_at_cursor(&self) -> bool;

    /// No action of a skip runs until [`Self::stop_exploring`], which goes back to here.
    fn start_exploring(&mut self) -> Self::Bookmark;
    fn stop_exploring(&mut self, bookmark: Self::Bookmark);

    fn checkpoint(&self) -> Self::Checkpoint;

    /// Only while it is being explored.
    fn restore(&mut self, checkpoint: &Self::Checkpoint);

    /// How far the input has been consumed, and how far it has been read. Text counts in bytes, and the user's lexer in
    /// tokens, since its spans may be anything.
    fn offset(&self) -> usize;
    fn reach(&self) -> usize;

    /// `None` for the tokens of the user's lexer.
    fn bytes(&self, span: Span) -> Option<&[u8]>;

    /// If the token read last is invalid: the one that it was meant to be, where that shows.
    fn meant(&self) -> Option<Terminal>;

    /// From now on, a string without an end takes the rest of its line.
    fn keep_broken_tokens_whole(&mut self);

    /// If a comment without an end starts at the offset `start`, the offset that it runs to.
    fn endless_comment(&mut self, start: usize, mode: Mode) -> Option<usize>;

    /// Takes the token read last to end at the offset `end`. It can then only be dropped.
    fn cut(&mut self, end: usize);

    /// `None` for a grammar without `lines`, where dropping a token is the same as taking it.
    fn lines(&mut self) -> Option<&mut dyn LineStructure<M, Self::Checkpoint>>;
}

/// Lets `run` read ahead, and then goes back.
#[inline]
pub fn explore<M: Machine, S: Rewindable<M>, R>(source: &mut S, run: impl FnOnce(&mut S) -> R) -> R {
    let bookmark = source.start_exploring();
    let result = run(source);
    source.stop_exploring(bookmark);
    result
}

/// Keeps the open blocks and brackets of `lines` in step with a parser that does not take the tokens as they come.
pub trait LineStructure<M, Checkpoint> {
    /// How many blocks and brackets are open, which is what a checkpoint costs.
    fn depth(&self) -> usize;

    /// Whether indentation counts.
    fn has_blocks(&self) -> bool;

    /// 1 for a `Dedent` and -1 for an `Indent`.
    fn blocks_closed_by(&self, symbol: Symbol) -> isize;

    /// Recovery has popped the tokens from the offset `lost` on, if any. Gives where their text starts.
    fn abandon(&mut self, lost: Option<usize>) -> Option<usize>;

    /// Recovery drops the token read last.
    fn skip(&mut self);

    /// Reads on as if the brackets that recovery has popped or skipped were closed.
    fn forget_brackets(&mut self);

    /// Repair drops the token read last, as if the input did not have it.
    fn delete(&mut self);

    /// The parser has shifted a token that the input does not have.
    fn insert(&mut self, terminal: Terminal);

    /// Whether inserting `terminal` at `checkpoint` can change what is read after it.
    fn heeds(&self, checkpoint: &Checkpoint, terminal: Terminal) -> bool;

    /// Whether no token of the current line has been taken.
    fn is_at_line_start(&self) -> bool;

    /// Whether the tokens on either side of a line break decide if it counts. An inserted token is then on the line of
    /// the one before it.
    fn depends_on_neighbours(&self) -> bool;

    /// Whether the token read last stands for indentation that fits no block.
    fn is_misaligned(&self) -> bool;
}
