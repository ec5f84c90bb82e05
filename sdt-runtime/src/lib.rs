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

mod api;

// Hiding a module also hides its `pub` items where `__private` exports them.
#[doc(hidden)]
mod values;

#[doc(hidden)]
mod source;

#[doc(hidden)]
mod evaluators;

mod trace;

pub use api::class::Class;
pub use api::error::{Error, ErrorKind};
pub use api::fix::Fix;
pub use api::locate::{Locate, at};
pub use trace::Trace;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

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
/// | `Name::E.parse_prefix(...)` | The same for the start of the input, with the offset where it ends |
/// | `Name::E.recover(...)` | `(Option<value>, Vec<Error>)`, using `error` productions |
/// | `Name::E.expected_after(...)` | The tokens that could follow the input |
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
