//! Puts the parts of an expansion together.

use super::actions::machine::machine_struct;
use super::actions::variables::holders;
use super::api::attributes::{Item, attributes_of, configuration, names_lint};
use super::api::entry_point::EntryPoint;
use super::api::kinds;
use super::api::methods::Api;
use super::api::runner::runner;
use super::api::sketch::sketches;
use super::api::warnings::warning;
use super::compiled::choice::{Compiled, compile};
use super::emitter::Emitter;
use super::signature::Signature;
use crate::explain::{Listing, explain};
use crate::flow::Flow;
use crate::grammar::Grammar;
use crate::lexer::Lexer;
use crate::scheme::Class;
use crate::support::diagnostic::{Diagnostics, Warning};
use crate::support::tokens::{Peek, trees};
use crate::table::ParseTable;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

/// The whole parser. `runtime` is the path of the runtime crate.
pub fn expansion<'a>(
    emitter: &Emitter<'a>,
    lexer: Option<&Lexer<'a>>,
    flow: Option<&Flow<'_>>,
    runtime: &TokenStream,
    diagnostics: &Diagnostics,
) -> TokenStream {
    let Emitter { grammar, scheme, layout, table, signature, .. } = emitter;
    let Compiled { rows, scan, scanners } = compile(emitter, flow, lexer);
    let tables = match table {
        ParseTable::Lr(table) => emitter.lr_machine(table, rows),
        ParseTable::Ll(program) => emitter.ll_machine(program),
    };
    let listing = grammar.settings.inspect.then(|| Listing::new(grammar, scheme, layout));
    let explanation = listing.as_ref().map(|listing| explain(listing, table)).unwrap_or_default();
    let runners = grammar
        .bare
        .starts
        .iter()
        .enumerate()
        .map(|(number, &start)| runner(emitter, &EntryPoint::new(grammar, number, start)));
    let items = [
        machine_struct(signature, &emitter.columns()),
        emitter.destructor().unwrap_or_default(),
        emitter.machine(),
        scanners,
        tables,
        lexer.map_or_else(|| emitter.token_classes(flow.is_some()), |lexer| emitter.lexicon(lexer, scan)),
        lexer.and_then(|lexer| emitter.syntax_machine(lexer)).unwrap_or_default(),
        signature.implementation(None, runners.collect()),
        listing.map(|listing| emitter.outline(&listing)).unwrap_or_default(),
        Api { grammar, signature, class: scheme.class, explanation, is_stub: false }.items(),
        emitter.type_warnings(&diagnostics.cell_warnings),
        if names_lint(&grammar.header.attributes, "dead_code") {
            TokenStream::new()
        } else {
            use_of_machine(signature)
        },
    ];
    wrapped(grammar, runtime, items.into_iter().collect(), &diagnostics.warnings)
}

/// Has `dead_code` count what the grammar's code names as used, also while nothing calls the grammar.
fn use_of_machine(signature: &Signature) -> TokenStream {
    let (generics, where_clause) = (signature.generics(), &signature.where_clause);
    let machine = signature.machine_with(&signature.stored(), &quote!(()));
    let steps = (!signature.inferred.is_empty()).then(|| {
        quote!(fn uses(__machine: __sdt::PhantomData<&#machine>) { let _ = __sdt_steps(__sdt::Inferred::UNKNOWN, __machine); })
    });
    quote! {
        struct __SdtUser;
        let _ = __SdtUser;
        impl<#generics> __sdt::Uses<#machine> for __SdtUser #where_clause { #steps }
    }
}

/// What is left after an error: the type and its methods, so that callers show no errors of their
/// own, and the code that could be resolved.
pub fn stub(grammar: &Grammar, runtime: &TokenStream) -> TokenStream {
    let signature = &Signature::new(grammar, &[]);
    let api = Api { grammar, signature, class: Class::L, explanation: String::new(), is_stub: true };
    wrapped(
        grammar,
        runtime,
        [machine_struct(signature, &[]), sketches(grammar, signature), api.items()].into_iter().collect(),
        &[],
    )
}

fn wrapped(grammar: &Grammar, runtime: &TokenStream, items: TokenStream, warnings: &[Warning]) -> TokenStream {
    let (attributes, visibility, name) = (&grammar.header.attributes, &grammar.header.visibility, &grammar.header.name);
    let has_docs = attributes.iter().any(|group| trees(group).is_word(0, "doc"));
    let docs = (!has_docs).then(|| quote!(#[doc = "A parser made by `sdt!`."]));
    let (of_struct, of_code) = (attributes_of(Item::Struct, attributes), attributes_of(Item::Code, attributes));
    // A grammar that nothing calls is still checked, so it counts as dead only for those who ask.
    let span = if names_lint(attributes, "dead_code") { name.span() } else { Span::call_site() };
    let declaration = quote_spanned!(span=> #visibility struct #name;);
    // Code of ours comes after an action that never returns.
    let unreachable = (!names_lint(attributes, "unreachable_code")).then(|| quote!(#[allow(unreachable_code)]));
    let (warnings, holders) = (warnings.iter().map(warning), holders(grammar));
    let (configuration, language) = (configuration(attributes), kinds::language(grammar));
    let kinds = kinds::declaration(grammar).map(|declaration| quote!(#configuration #declaration));
    quote! {
        #of_struct
        #docs
        #declaration
        #kinds

        // They would advise changes to code that the user has not written so.
        #[allow(clippy::style, clippy::complexity, clippy::perf, clippy::suspicious, clippy::pedantic, clippy::nursery)]
        #of_code
        #unreachable
        const _: () = {
            #(#warnings)*
            use #runtime::__private as __sdt;
            #holders
            #language
            #items
        };
    }
}
