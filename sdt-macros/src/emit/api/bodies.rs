//! The bodies of the generated methods. Each puts a source, a policy and the machine together, and runs them.

use super::entry_point::EntryPoint;
use crate::emit::actions::inference::make_steps;
use crate::emit::literals::number;
use crate::emit::signature::{Passing, Signature};
use crate::grammar::Grammar;
use proc_macro2::TokenStream;
use quote::quote;

/// How a method parses.
#[derive(Clone, Copy, PartialEq)]
pub enum Manner {
    ToFirstError,
    /// The same, into a trace.
    Traced,
    /// By `error` productions.
    PastErrors,
    /// By editing the tokens.
    Repaired,
    /// The same, into a syntax tree.
    WithTree,
    Prefix,
    /// All of the input, as if more were to come.
    Unended,
    /// The same, by editing the tokens.
    ToCursor,
}

/// The statements that run the parser. They leave `__result`, `__errors` and `__observer`, and for some manners `__end`
/// or `__tree`.
pub fn run(
    grammar: &Grammar,
    signature: &Signature,
    entry: &EntryPoint,
    manner: Manner,
    max_depth: &TokenStream,
) -> TokenStream {
    let repairs = matches!(manner, Manner::Repaired | Manner::WithTree | Manner::ToCursor);
    let lists_reports = repairs || manner == Manner::PastErrors;
    // Without `error` productions there is nothing to recover by.
    let recovers = manner == Manner::PastErrors && grammar.uses_error();
    let (text, source) = match grammar.settings.input_type {
        Some(_) if repairs || recovers => (quote!(""), quote!(__sdt::Buffered::new(__input))),
        Some(_) => (quote!(""), quote!(__sdt::External::new(__input))),
        None if grammar.lines.is_some() => {
            let (text, is_prefix) = (quote!(__sdt::Reader::new(__input).tokens()), manner == Manner::Prefix);
            (quote!(__input), quote!(__sdt::Lines::<_, #repairs>::new(#text, #is_prefix)))
        }
        None => (quote!(__input), quote!(__sdt::Reader::new(__input).tokens())),
    };
    let source = match manner {
        Manner::Prefix => quote!(__sdt::Partial::new(#source, __sdt::Ending::Early(&mut __end))),
        Manner::Unended => quote!(__sdt::Partial::new(#source, __sdt::Ending::Never)),
        Manner::ToCursor => quote!(__sdt::Partial::new(#source, __sdt::Ending::Cursor)),
        _ => source,
    };
    let (output, policy) = match manner {
        Manner::Prefix => (Some(quote!(let mut __end = 0;)), quote!(Halt)),
        Manner::WithTree => (Some(quote!(let mut __tree = __sdt::None;)), quote!(KeepTree(&mut __tree))),
        _ if repairs => (None, quote!(Repair)),
        _ if recovers => (None, quote!(Recover)),
        _ => (None, quote!(Halt)),
    };
    let parameters = signature.parameters.iter().map(|parameter| (&parameter.name, parameter.passing));
    let parameters = parameters
        .map(|(name, passing)| if passing == Passing::Held { quote!(__sdt::Some(#name)) } else { quote!(#name) });
    let (runner, number, inherited) =
        (entry.runner(), number(entry.number), entry.inherited.iter().map(|argument| &argument.name));
    let observer =
        if manner == Manner::Traced { quote!(__sdt::Recorder::new(&__SDT_OUTLINE, #number)) } else { quote!(()) };
    let (machine, steps) = (signature.machine_with(&quote!(_), &quote!(_)), make_steps(signature));
    quote! {
        let (__text, mut __errors, mut __observer) = (#text, __sdt::Vec::new(), #observer);
        #output
        let __options = __sdt::Options {
            policy: __sdt::#policy,
            entry: #number,
            max_depth: #max_depth,
            lists_reports: #lists_reports,
            errors: &mut __errors,
        };
        let __parameters = (#(#parameters,)*);
        let __machine = <#machine>::new(__text, #steps __parameters);
        let __result = __machine.#runner(#source, &mut __observer, __options, #(#inherited),*);
    }
}
