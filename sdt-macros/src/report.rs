//! Hands errors to the compiler. Only this file and the entry point know proc-macro-error2.

use crate::pipeline::Compilation;
use crate::support::diagnostic::{Diagnostic, Location, Remark};
use proc_macro2::TokenStream;

/// Emits the errors in the order of the source. The expansion reaches the compiler either way.
pub fn deliver(Compilation { expansion, mut errors }: Compilation) -> TokenStream {
    errors.sort_by_key(|error| error.location.line());
    emit(errors, expansion)
}

/// The message with its remarks. proc-macro-error2's own notes would come out between blank lines.
fn text(error: &Diagnostic) -> String {
    let remarks = error.remarks.iter().map(|remark| match remark {
        Remark::Note(note) => format!("\nnote: {note}"),
        Remark::Help(help) => format!("\nhelp: {help}"),
    });
    [error.message.clone()].into_iter().chain(remarks).collect()
}

#[cfg(feature = "proc-macro-error2")]
fn emit(errors: Vec<Diagnostic>, expansion: TokenStream) -> TokenStream {
    use proc_macro_error2::{DiagnosticExt, Level, SpanRange};

    if !errors.is_empty() {
        proc_macro_error2::set_dummy(expansion.clone());
    }
    for error in errors {
        let Location { first, last } = error.location;
        proc_macro_error2::Diagnostic::spanned_range(SpanRange { first, last }, Level::Error, text(&error)).emit();
    }
    expansion
}

#[cfg(not(feature = "proc-macro-error2"))]
fn emit(errors: Vec<Diagnostic>, expansion: TokenStream) -> TokenStream {
    let call = |error: &Diagnostic| {
        // rustc underlines a call from its first token to its last.
        let (Location { first, last }, message) = (error.location, text(error));
        let argument = quote::quote_spanned!(last=> { #message });
        quote::quote_spanned!(first=> compile_error! #argument)
    };
    errors.iter().map(call).chain([expansion]).collect()
}
