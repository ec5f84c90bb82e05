//! Hands errors to the compiler. Only this file and the entry point know proc-macro-error2.

use crate::support::diagnostic::{Diagnostic, Location, Remark};
use proc_macro_error2::{DiagnosticExt, Level, SpanRange};
use proc_macro2::TokenStream;

/// Emits `errors` in the order of the source. `expansion` reaches the compiler either way.
pub fn deliver((expansion, mut errors): (TokenStream, Vec<Diagnostic>)) -> TokenStream {
    if !errors.is_empty() {
        proc_macro_error2::set_dummy(expansion.clone());
    }
    errors.sort_by_key(|error| error.location.line());
    for Diagnostic { location: Location { first, last }, mut message, remarks } in errors {
        // The crate's own notes come out between blank lines.
        for remark in remarks {
            message += &match remark {
                Remark::Note(note) => format!("\nnote: {note}"),
                Remark::Help(help) => format!("\nhelp: {help}"),
            };
        }
        proc_macro_error2::Diagnostic::spanned_range(SpanRange { first, last }, Level::Error, message).emit();
    }
    expansion
}
