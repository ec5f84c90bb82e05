//! Puts the parts of an expansion together.

use super::api::{Api, Argument, EntryPoint, tuple};
use super::cells::{field, number};
use super::compiled::{Compiled, compile};
use super::machine::{Emitter, Field};
use super::signature::Signature;
use super::sketch;
use crate::explain::{Listing, ParseTable, explain};
use crate::grammar::{AttributeKind, Grammar};
use crate::layout::AttributeCell;
use crate::lexer::Lexer;
use crate::scheme::Class;
use crate::support::diagnostic::{Warning, WarningKind};
use crate::support::tokens::{Peek, trees};
use crate::syntax::Evaluator;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The whole parser. `runtime` is the path of the runtime crate.
pub fn expansion<'a>(
    emitter: &Emitter<'a>,
    lexer: Option<&Lexer<'a>>,
    parser: &ParseTable,
    runtime: &TokenStream,
    warnings: &[Warning],
) -> TokenStream {
    let Emitter { grammar, scheme, layout, signature, .. } = emitter;
    let table = if let ParseTable::Lr(automaton) = parser { Some(&**automaton) } else { None };
    let Compiled { rows, scan, scanners } = compile(emitter, table, lexer);
    let tables = match parser {
        ParseTable::Lr(automaton) => emitter.lr_machine(automaton, rows),
        ParseTable::Ll(program) => emitter.ll_machine(program),
    };
    let listing = grammar.settings.inspect.then(|| Listing::new(grammar, scheme, layout));
    let explanation = listing.as_ref().map(|listing| explain(listing, parser)).unwrap_or_default();
    let runners = grammar
        .bare
        .starts
        .iter()
        .enumerate()
        .map(|(number, &start)| runner(emitter, &EntryPoint::new(grammar, number, start)));
    let items = [
        machine_struct(signature, &emitter.columns()),
        emitter.generics_struct().unwrap_or_default(),
        emitter.machine(),
        scanners,
        tables,
        lexer.map_or_else(|| emitter.token_classes(), |lexer| emitter.lexicon(lexer, scan)),
        signature.implementation(None, runners.collect()),
        listing.map(|listing| emitter.outline(&listing, parser)).unwrap_or_default(),
        Api { grammar, signature, class: scheme.class, explanation, is_stub: false }.items(),
    ];
    wrapped(grammar, runtime, items.into_iter().collect(), warnings)
}

/// What is left after an error: the type and its methods, so that callers show no errors of their
/// own, and the code that could be resolved.
pub fn stub(grammar: &Grammar, runtime: &TokenStream) -> TokenStream {
    let signature = &Signature::new(grammar);
    let api = Api { grammar, signature, class: Class::L, explanation: String::new(), is_stub: true };
    wrapped(
        grammar,
        runtime,
        [machine_struct(signature, &[]), sketch::sketches(grammar, signature), api.items()].into_iter().collect(),
        &[],
    )
}

fn wrapped(grammar: &Grammar, runtime: &TokenStream, items: TokenStream, warnings: &[Warning]) -> TokenStream {
    let (attributes, visibility, name) = (&grammar.header.attributes, &grammar.header.visibility, &grammar.header.name);
    let is_any = |group: &proc_macro2::Group, words: &[&str]| trees(group).is_any_word(0, words);
    let shared = attributes.iter().filter(|group| is_any(group, &["cfg", "allow", "warn", "deny", "forbid"]));
    let docs =
        (!attributes.iter().any(|group| is_any(group, &["doc"]))).then(|| quote!(#[doc = "A parser made by `sdt!`."]));
    let warnings = warnings.iter().map(warning);
    quote! {
        #(# #attributes)*
        #docs
        #visibility struct #name;

        #(# #shared)*
        const _: () = {
            #(#warnings)*

            // The variables that stand for attributes have the user's spans, so lints see them.
            #[allow(dead_code, non_snake_case, non_upper_case_globals, private_bounds)]
            #[allow(private_interfaces, unreachable_code, unreachable_patterns, unused_braces)]
            #[allow(clippy::style, clippy::complexity, clippy::perf, clippy::suspicious)]
            #[allow(clippy::pedantic, clippy::nursery)]
            const _: () = {
                use #runtime::__private as __sdt;
                #items
            };
        };
    }
}

/// Stable Rust gives a macro no warnings of its own, but it shows the note of a deprecated item.
fn warning(warning: &Warning) -> TokenStream {
    let name = match warning.kind {
        WarningKind::UnreachableNonterminal => "unreachable_nonterminal",
        WarningKind::UnusedToken => "unused_token",
        WarningKind::UnusedPrecedence => "unused_precedence",
        WarningKind::AmbiguousName => "ambiguous_name",
        WarningKind::OutOfOrder => "out_of_order",
    };
    let (declared, used, message) = (format_ident!("{name}"), Ident::new(name, warning.span), &warning.message);
    quote!({
        #[deprecated(note = #message)]
        const fn #declared() {}
        #used();
    })
}

fn machine_struct(signature: &Signature, columns: &[Field]) -> TokenStream {
    let Signature { declared, arguments, phantom, where_clause, .. } = signature;
    let (fields, types): (Vec<_>, Vec<_>) = columns.iter().map(|field| (&field.name, &field.ty)).unzip();
    quote! {
        struct __SdtMachine<#declared __SdtParameters> #where_clause {
            input: &'input str,
            parameters: __SdtParameters,
            generics: __sdt::PhantomData<(#phantom)>,
            #(#fields: #types,)*
        }

        impl<#declared __SdtParameters> __SdtMachine<#arguments __SdtParameters> #where_clause {
            #[inline]
            fn new(__input: &'input str, __parameters: __SdtParameters) -> Self {
                Self { input: __input, parameters: __parameters, generics: __sdt::PhantomData, #(#fields: <#types>::EMPTY,)* }
            }
        }
    }
}

/// The method that pushes an entry point's inherited attributes below the stack's bottom, runs
/// the evaluator, and takes the results.
fn runner(emitter: &Emitter<'_>, entry: &EntryPoint) -> TokenStream {
    let Emitter { grammar, layout, cells, .. } = *emitter;
    let pushes =
        layout.arguments_of(grammar, entry.symbol).into_iter().flat_map(|AttributeCell { attribute, column }| {
            entry
                .inherited
                .iter()
                .filter(move |argument| argument.attribute == attribute)
                .map(move |Argument { name, .. }| cells.push(column, quote!(#name)))
        });
    let evaluator = grammar.settings.evaluator;
    let (mut takes, mut results) = (Vec::new(), Vec::new());
    for (position, AttributeCell { attribute, column }) in
        layout.cells_of(grammar, entry.symbol).into_iter().enumerate().rev()
    {
        let (name, field, position) = (format_ident!("__result{position}"), field(column), number(position));
        let value = match (evaluator == Evaluator::Graph, cells.is_slotted(column)) {
            (true, true) => {
                quote!(self.#field.at(__indices[#position]).take().expect("an entry point's results are never moved"))
            }
            (true, false) => quote!(*self.#field.at(__indices[#position])),
            (false, true) => quote!(self.#field.pop().into_value().expect("an entry point's results are never moved")),
            (false, false) => quote!(self.#field.pop()),
        };
        takes.push(quote!(let #name = #value;));
        results.extend((grammar.attributes[attribute].kind == AttributeKind::Synthesized).then(|| quote!(#name)));
    }
    results.reverse();
    let (name, run, results) =
        (entry.runner(), format_ident!("run_{}", format!("{evaluator:?}").to_lowercase()), tuple(results));
    let (EntryPoint { declarations, result, .. }, error) = (entry, &emitter.signature.error);
    quote! {
        #[inline]
        fn #name<const __SDT_RECOVER: bool>(
            mut self,
            __source: impl __sdt::Source<Self>,
            __options: __sdt::Options<'_, #error, impl __sdt::Observer<Self>, __SDT_RECOVER>,
            #declarations
        ) -> __sdt::Result<#result, __sdt::Error<#error>> {
            #(#pushes)*
            let __indices = __sdt::#run(&mut self, __source, __options)?;
            #(#takes)*
            __sdt::Ok(#results)
        }
    }
}
