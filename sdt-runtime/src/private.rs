//! What the expansion uses. Not part of the API: it changes with every release.

pub use crate::evaluators::deferred::{Deferral, DeferringMachine, Gap, Move, StandIn, run_deferred, run_inlined};
pub use crate::evaluators::entry::{
    DEFAULT_MAX_DEPTH, Options, expected_at_end, recovered, repaired, run_lr, run_tree,
};
pub use crate::evaluators::graph::{GraphMachine, NodeRules, Output, Reference, Rule, Schedule, run_graph};
pub use crate::evaluators::ll::{LlMachine, Operation, Program, run_ll};
pub use crate::evaluators::lr::{
    Driver, Guide, InlineEnd, Insertion, Leaps, LrMachine, ModeStep, Stop, Table, TokenTraits, has_bytes, is_among,
};
pub use crate::evaluators::observer::Observer;
pub use crate::evaluators::packed::{Exceptions, Grid, Numbers, Packed};
pub use crate::evaluators::policy::{Halt, Policy, Recover, Repair, RepairUnderLl};
pub use crate::evaluators::sink::Sink;
pub use crate::evaluators::tree::{MarkedBody, TreeMachine, Visit};
pub use crate::source::{
    BlockTokens, Buffered, Dfa, External, Input, Lexicon, LineRules, Lines, LinesMachine, Pattern, Prefix, Reader,
    Source, Spanned, TokenClasses, Unended, extension, find_stop, skip_blanks, skip_ranges,
};
pub use crate::trace::{Inspect, Recorder, outline};
pub use crate::values::column::{Column, CopyOut, Loan, MoveOut, Slot, append};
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
pub use crate::values::span::Span;
pub use crate::{Class, Error, Trace};
pub use alloc::{string::String, vec::Vec};
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Err, Ok};
pub use core::{
    error::Error as StdError, iter::IntoIterator, marker::PhantomData, marker::Sized, ops::Drop, ops::Fn, ops::FnMut,
    ops::Range, unreachable,
};
pub use sdt_macros::expand;

pub type BoxedError = alloc::boxed::Box<dyn StdError + Send + Sync>;
