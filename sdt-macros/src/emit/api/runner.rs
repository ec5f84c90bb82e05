//! What the methods of an entry point call.

use super::entry_point::{Argument, EntryPoint, tuple};
use crate::emit::cells::field;
use crate::emit::emitter::Emitter;
use crate::emit::literals::number;
use crate::grammar::AttributeKind;
use crate::layout::AttributeCell;
use crate::syntax::Evaluator;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// The method that pushes an entry point's inherited attributes below the stack's bottom, runs
/// the evaluator, and takes the results.
pub fn runner(emitter: &Emitter<'_>, entry: &EntryPoint) -> TokenStream {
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
    let run = match emitter.table.deferral() {
        Some(deferral) if deferral.postponement.deferred.is_empty() => format_ident!("run_inlined"),
        Some(_) => format_ident!("run_deferred"),
        None => format_ident!("run_{}", format!("{evaluator:?}").to_lowercase()),
    };
    let policy =
        if evaluator == Evaluator::Ll { quote!(__sdt::Halt) } else { quote!(impl __sdt::Policy<Self, __SdtSource>) };
    let (name, results) = (entry.runner(), tuple(results));
    let (EntryPoint { declarations, result, .. }, error) = (entry, &emitter.signature.error);
    let mut outcome = quote!(__sdt::#run(&mut self, __source, __observer, __options));
    if grammar.reports() {
        let text = &emitter.signature.text;
        let input =
            grammar.settings.input_type.as_ref().map_or(quote!(__sdt::Some(self.input)), |_| quote!(__sdt::None));
        outcome = quote!({
            self.reports.are_listed = __options.lists_reports;
            let __errors = __options.errors;
            let __options = __sdt::Options { errors: &mut *__errors, ..__options };
            let __outcome = #outcome;
            __sdt::list_reports::<Self, #text>(&mut self.reports, #input, __errors);
            __outcome
        });
    }
    quote! {
        #[inline]
        fn #name<__SdtSource: __sdt::Source<Self>>(
            mut self,
            __source: __SdtSource,
            __observer: impl __sdt::Observer<Self>,
            __options: __sdt::Options<'_, #error, #policy>,
            #declarations
        ) -> __sdt::Result<#result, __sdt::Error<#error>> {
            #(#pushes)*
            let __indices = #outcome?;
            #(#takes)*
            __sdt::Ok(#results)
        }
    }
}
