//! Warnings, as code that makes rustc give them.

use crate::support::diagnostic::{Warning, WarningKind};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// What rustc calls deprecated.
pub fn name(kind: WarningKind) -> &'static str {
    match kind {
        WarningKind::UnreachableNonterminal => "unreachable_nonterminal",
        WarningKind::UnusedToken => "unused_token",
        WarningKind::UnusedPrecedence => "unused_precedence",
        WarningKind::AmbiguousName => "ambiguous_name",
        WarningKind::OutOfOrder => "out_of_order",
        WarningKind::SwallowedToken => "swallowed_token",
        WarningKind::ShadowedToken => "shadowed_token",
        WarningKind::MissingLine => "missing_line",
        WarningKind::DeadProduction => "dead_production",
        WarningKind::UnusedFragment => "unused_fragment",
        WarningKind::IdleYields => "idle_yields",
        WarningKind::SharedCell => "shared_cell",
        WarningKind::EarlyDrop => "early_drop",
        WarningKind::HeldLock => "held_lock",
        WarningKind::EarlyCondition => "early_condition",
    }
}

/// Stable Rust gives a macro no warnings of its own, but it shows the note of a deprecated item.
pub fn warning(warning: &Warning) -> TokenStream {
    let name = name(warning.kind);
    let (declared, used, message) = (format_ident!("{name}"), Ident::new(name, warning.span), &warning.message);
    quote!({
        #[deprecated(note = #message)]
        const fn #declared() {}
        #used();
    })
}
