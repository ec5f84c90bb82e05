//! A parser generator for languages whose meaning depends on context.
//!
//! [`sdt!`] takes a grammar with typed attributes. Synthesized attributes travel up the parse
//! tree, inherited ones travel down, and by default both are computed in one LR(1) pass.
//!
//! ```
//! use sdt_runtime::sdt;
//!
//! sdt! {
//!     grammar Depth;
//!
//!     pub Nest(inh depth: u32, syn deepest: u32)
//!         -> "(" Nest1 ")" where { Nest1.depth = Nest.depth + 1; Nest.deepest = Nest1.deepest; }
//!         |  empty => { Nest.depth };
//! }
//!
//! assert_eq!(Depth::parse("((()))", 0).unwrap(), 3);
//! assert_eq!(
//!     Depth::parse("(()", 0).unwrap_err().to_string(),
//!     r#"1:4: unexpected end of input, expected ")""#
//! );
//! ```
//!
//! The crate is `no_std` and needs `alloc`. The `snippet` feature adds `Error::snippet`.

#![no_std]

extern crate alloc;

// What the hidden modules make public is for the expansion alone.
mod class;
#[doc(hidden)]
mod column;
#[doc(hidden)]
mod copies;
mod error;
#[doc(hidden)]
mod evaluator;
#[doc(hidden)]
mod graph;
#[doc(hidden)]
mod index;
mod leaves;
#[doc(hidden)]
mod list;
#[doc(hidden)]
mod ll;
#[doc(hidden)]
mod lr;
#[doc(hidden)]
mod machine;
#[doc(hidden)]
mod observer;
#[doc(hidden)]
mod packed;
#[doc(hidden)]
mod probe;
mod report;
#[doc(hidden)]
mod sink;
#[cfg(feature = "snippet")]
mod snippet;
#[doc(hidden)]
mod source;
#[doc(hidden)]
mod span;
mod trace;
#[doc(hidden)]
mod tree;
mod work;

pub use class::Class;
pub use error::{Error, ErrorKind};
pub use trace::Trace;

/// Defines a parser from a grammar with inherited and synthesized attributes.
///
/// `grammar Name;` comes first and defines the unit struct `Name`. Tokens, precedence and
/// nonterminals follow in any order, each ended by `;`.
///
/// ```
/// sdt_runtime::sdt! {
///     pub grammar Calc;
///
///     skip r"\s+";
///     token Num(val: i64) = r"[0-9]+" { Num.val = Num.text.parse()?; };
///     left "+" "-";
///     left "*";
///
///     pub E(syn val: i64)
///         -> E1 "+" E2 => { E1.val + E2.val }
///         |  E1 "-" E2 => { E1.val - E2.val }
///         |  E1 "*" E2 => { E1.val * E2.val }
///         |  Num => { Num.val };
/// }
///
/// assert_eq!(Calc::parse("2 + 3 * 4").unwrap(), 14);
/// ```
///
/// | Generated | What it gives |
/// |---|---|
/// | `Name::parse(input, parameters..., inherited...)` | The synthesized attributes of the first `pub` symbol, or an [`Error`] |
/// | `Name::E.parse(...)` | The same for the `pub` symbol `E` |
/// | `Name::E.recover(...)` | `(Option<value>, Vec<Error>)`, using `error` productions |
/// | `Name::E.max_depth(n)` | `E` with the parser stack limited to `n` entries |
/// | `Name::CLASS` | The grammar's [`Class`] |
/// | `Name::explain()`, `Name::E.trace(...)` | With `inspect;`: the rewritten scheme, and a [`Trace`] |
///
/// `docs/language.md` in the repository is the full reference.
#[macro_export]
macro_rules! sdt {
    // `$crate` lets the expansion find this crate under whatever name the user gave it.
    ($($grammar:tt)*) => {
        $crate::__private::expand! { $crate; $($grammar)* }
    };
}

/// What the expansion uses. Not part of the API: it changes with every release.
#[doc(hidden)]
pub mod __private {
    pub use crate::column::{Column, CopyOut, Loan, MoveOut, Slot, append};
    pub use crate::copies::{Journal, SaveCopy, SaveNothing, ViewCopy, ViewShared, Watched};
    pub use crate::evaluator::{DEFAULT_MAX_DEPTH, Options, recovered, run_lr, run_tree};
    pub use crate::graph::{GraphMachine, NodeRules, Output, Reference, Rule, Schedule, run_graph};
    pub use crate::index::{Nonterminal, Reduction, State, Symbol, Terminal};
    pub use crate::list::{appended, singleton};
    pub use crate::ll::{LlMachine, Operation, Program, run_ll};
    pub use crate::lr::{Driver, LrMachine, Stop, Table, has_bytes, is_among};
    pub use crate::machine::{
        Fault, LocalType, Machine, Outcome, call_once, change_nothing, failed, gone, push_nothing,
    };
    pub use crate::observer::Observer;
    pub use crate::packed::Packed;
    pub use crate::probe::{Probe, ShowDebug, ShowDisplay, ShowNothing, SourceBoxed, SourceError, SourceNothing};
    pub use crate::sink::Sink;
    pub use crate::source::{
        Dfa, External, Lexicon, Pattern, Reader, Source, Spanned, TokenClasses, find_stop, skip_blanks, skip_ranges,
    };
    pub use crate::span::Span;
    pub use crate::trace::{Inspect, Recorder, outline};
    pub use crate::tree::{MarkedBody, TreeMachine, Visit};
    pub use crate::{Class, Error, Trace};
    pub use alloc::{string::String, vec::Vec};
    pub use core::option::Option::{self, None, Some};
    pub use core::result::Result::{self, Err, Ok};
    pub use core::{
        error::Error as StdError, iter::IntoIterator, marker::PhantomData, ops::FnMut, ops::Range, unreachable,
    };
    pub use sdt_macros::expand;

    pub type BoxedError = alloc::boxed::Box<dyn StdError + Send + Sync>;
}
