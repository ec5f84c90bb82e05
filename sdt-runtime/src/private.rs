//! What the expansion uses. Not part of the API: it changes with every release.

pub use crate::api::span::Span;
pub use crate::ll::{LlMachine, Operation, Program, run_ll};
pub use crate::parser::observer::Observer;
pub use crate::parser::sink::Sink;
pub use crate::parser::{Driver, LrMachine, Stop, has_bytes, is_among};
pub use crate::policy::{CompletionsUnderLl, DEFAULT_MAX_DEPTH, Halt, Options, Policy, Recover, Repair, RepairUnderLl};
pub use crate::repair::{Guide, Insertion, RepairMachine, TokenTraits};
pub use crate::results::{expected_at_cursor, expected_at_end, list_reports, with_errors};
pub use crate::sinks::deferred::{Deferral, DeferringMachine, Gap, Move, Substitute, run_deferred, run_inlined};
pub use crate::sinks::direct::run_lr;
pub use crate::sinks::graph::{
    Attempt, AttributedTree, Entry, GraphMachine, NodeIndex, NodeRules, Output, Reference, Rule, RuleIndex, Schedule,
    Task, run_graph,
};
pub use crate::sinks::tree::{MarkedBody, TreeMachine, Visit, run_tree};
pub use crate::source::{
    BlockTokens, Buffered, Dfa, Ending, External, Input, Lexicon, LineRules, Lines, LinesMachine, Partial, Pattern,
    Reader, Source, Spanned, TokenClasses, before, extension, find_stop, lookahead, skip_blanks, skip_long_blanks,
    skip_ranges,
};
#[cfg(feature = "rowan")]
pub use crate::syntax_tree::{KeepTree, KindIndex, Kinds, NodeShape, SyntaxMachine, TokenKind, with_tree};
pub use crate::table::{
    Effect, Exceptions, Grid, InlineEnd, ModeChange, Numbers, Packed, Push, Records, Table, Test, TestIndex, TestKind,
    Tests, UnitChains,
};
pub use crate::trace::{Inspect, Recorder, outline};
pub use crate::values::column::{Column, CopyOut, Loan, MoveOut, Slot, append};
pub use crate::values::conditions::{Cell, Context, Extent, ExternalLookahead, Lookahead};
pub use crate::values::copies::{Journal, SaveCopy, SaveNothing, ViewCopy, ViewShared};
pub use crate::values::index::{Mode, Nonterminal, Reduction, State, Symbol, Terminal};
pub use crate::values::inferred::{Abilities, Inferred};
pub use crate::values::list::{appended, singleton};
pub use crate::values::machine::{Fault, Machine, Outcome, call_once, change_nothing, failed, gone, push_nothing};
pub use crate::values::names::{Names, Phrase};
pub use crate::values::probe::{
    LocateBoxed, LocateNothing, LocateOwn, Probe, ProbeMut, ShowDebug, ShowDisplay, ShowNothing, SourceBoxed,
    SourceError, SourceNothing,
};
pub use crate::values::questions::{Answers, CertainCell, No, Question, Uses, Watched, Yes, any, diverge};
pub use crate::values::reports::Reports;
pub use crate::{Class, Error, Trace};
pub use alloc::{boxed::Box, string::String, vec::Vec};
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Err, Ok};
pub use core::{
    error::Error as StdError, iter::IntoIterator, marker::PhantomData, marker::Sized, ops::Drop, ops::Fn, ops::FnMut,
    ops::Range, unreachable,
};
#[cfg(feature = "rowan")]
pub use rowan;
pub use sdt_macros::expand;

pub type BoxedError = alloc::boxed::Box<dyn StdError + Send + Sync>;
