//! A parser generator for languages whose meaning depends on context.
//!
//! [`sdt!`] takes a grammar with typed attributes. Synthesized attributes travel up the parse
//! tree, inherited ones travel down, and by default both are computed in one LR(1) pass.
//!
//! **Start with the [tutorial](manual::tutorial).** The [cookbook](manual::cookbook) has the common jobs,
//! [`sdt!`] has the syntax on one screen, and the [manual] has the rest.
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
//! The crate is `no_std` and needs `alloc`. The `snippet` feature adds `Error::snippet`. The `rowan` feature adds
//! [syntax trees](manual::serving_editors), and needs `std`.

#![no_std]

extern crate alloc;

// Invariant: each of these modules imports only those above it. `tests/imports.rs` keeps it so.
// Hiding a module also hides its `pub` items where `__private` exports them.
mod api;

#[doc(hidden)]
mod values;

#[doc(hidden)]
mod source;

#[doc(hidden)]
mod table;

#[doc(hidden)]
mod parser;

mod recovery;

#[doc(hidden)]
mod repair;

#[doc(hidden)]
mod policy;

#[cfg(feature = "rowan")]
#[doc(hidden)]
mod syntax_tree;

#[doc(hidden)]
mod sinks;

#[doc(hidden)]
mod ll;

#[doc(hidden)]
mod results;

mod trace;

// The workspace runs its examples, since some need other crates.
#[cfg(all(doc, not(doctest)))]
pub mod manual;

pub use api::class::Class;
pub use api::error::{Error, ErrorKind};
pub use api::fix::Fix;
pub use api::locate::{Locate, at};
#[cfg(feature = "rowan")]
pub use rowan;
pub use trace::Trace;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

/// Defines a parser from a grammar with inherited and synthesized attributes.
///
/// ```
/// sdt_runtime::sdt! {
///     pub grammar Calc(log: &mut Vec<i64>);       // comes first; every action sees the parameters
///
///     skip r"\s+";                                // a raw string is a regular expression
///     token Num(val: i64) = r"[0-9]+" { Num.val = Num.text.parse()?; };
///     left "+" "-";                               // or right, nonassoc; later lines bind tighter
///
///     pub E(auto inh scale: i64, auto syn val: i64)       // inh goes down, syn up; auto copies
///         -> E1 "+" E2 => { E1.val + E2.val }             // the head's result
///         |  a:E "-" b:E => { a.val - b.val }             // labels
///         |  "k(" E1 ")" where { E1.scale = E.scale * 1000; }     // rules, placed for you
///         |  "log(" E1 { log.push(E1.val); } ")"          // an action runs where it stands
///         |  "[" E1 ** "," "]" => { E1.val.iter().sum() } // or X? X* X+ X ++ "," (A | B)
///         |  Num => { Num.val * E.scale };
/// }
///
/// assert_eq!(Calc::parse("k(2) + [3, 4]", &mut Vec::new(), 1).unwrap(), 2007);
/// ```
///
/// | Topic | Syntax |
/// |---|---|
/// | [Productions](manual::language) | `empty`, `prec X`, `X.span`, `X.text`; [`Comma<X>`, `inline`, `#[yields]`](manual::rules) |
/// | [Code](manual::actions) | `=> { }`, `where { }`, `{ }`, `type Error = E;`; [who owns what](manual::ownership) |
/// | [Tokens](manual::tokens) | `contextual "x";`, `if { guard }`, `extend f`, `input Token;` |
/// | [Layers](manual::lexing) | `mode M { }`, `lines Newline Indent Dedent;`, `brackets "(" ")";`, `input [u8];` |
/// | [Errors](manual::messages) | `#[name = "a value"]`, `X.report(error)`, [`at`], [`error` in a body](manual::api#recovery) |
/// | [Trees](manual::serving_editors) | `syntax_tree Kind;`, `#[node(Name)]` |
/// | [Evaluation](manual::evaluators) | `evaluate graph;`, [`inspect;`](manual::inspecting) |
/// | [Calls](manual::api) | `Calc::parse`; `Calc::E.parse`, `.repair`, `.recover`, `.parse_prefix`, `.expected_after`, `.completions`, `.syntax_tree`, `.max_depth` |
#[macro_export]
macro_rules! sdt {
    // `$crate` lets the expansion find this crate under whatever name the user gave it.
    ($($grammar:tt)*) => {
        $crate::__private::expand! { $crate; $($grammar)* }
    };
}
