//! What the user sees: the grammar's struct, its entry points and their methods.

use super::attributes::is_deprecated;
use super::entry_point::EntryPoint;
use crate::emit::actions::inference::make_steps;
use crate::emit::literals::number;
use crate::emit::signature::{Passing, Signature};
use crate::grammar::{Grammar, NonterminalKind};
use crate::scheme::Class;
use crate::syntax::Evaluator;
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};

/// How much of the input a method parses.
#[derive(Clone, Copy, PartialEq)]
enum Extent {
    ToFirstError,
    /// By `error` productions.
    PastErrors,
    /// By editing the tokens.
    Repaired,
    Prefix,
    /// All of it, as if more were to come.
    Unended,
}

pub struct Api<'a> {
    pub grammar: &'a Grammar,
    pub signature: &'a Signature,
    pub class: Class,
    pub explanation: String,
    /// After an error the methods exist but do nothing; the program will not be built anyway.
    pub is_stub: bool,
}

impl Api<'_> {
    pub fn items(&self) -> TokenStream {
        let default_max_depth = quote!(__sdt::DEFAULT_MAX_DEPTH);
        let (grammar, name) = (self.grammar, &self.grammar.header.name);
        let mut starts = grammar.bare.starts.clone();
        starts.extend(grammar.nonterminals.indices().next().filter(|_| starts.is_empty()));
        let entries: Vec<EntryPoint> =
            starts.iter().enumerate().map(|(number, &start)| EntryPoint::new(grammar, number, start)).collect();
        let (mut constants, mut types) = (TokenStream::new(), TokenStream::new());
        for (entry, &start) in entries.iter().zip(&starts) {
            let ty = format_ident!("__SdtEntry{}", entry.number);
            if let NonterminalKind::Entry { name, docs, .. } = &grammar.nonterminals[start].kind {
                let summary = format!(
                    "The entry point `{name}`, with the methods `parse`, `parse_prefix`, `recover`, `repair`, `expected_after` and `max_depth`."
                );
                // With the macro's hygiene, it draws no lint for its case or for being unused.
                let mut name = name.clone();
                name.set_span(Span::call_site().located_at(name.span()));
                constants.extend(quote!(#(# #docs)* #[doc = ""] #[doc = #summary]
                    pub const #name: #ty = #ty(#default_max_depth);));
            }
            let methods = self.methods(entry);
            types.extend(quote! {
                /// An entry point of the grammar, with its limit on the parser's stack.
                #[derive(Clone, Copy, Debug)]
                pub struct #ty(usize);

                impl #ty { #methods }
            });
        }
        let parse = entries.first().map(|first| {
            let (head, body) = (self.head(first, &quote!(parse), &quote!()), self.parse(first, &default_max_depth));
            quote! {
                #[doc = "Parses `input` as the first `pub` symbol, and gives its synthesized attributes."] #head #body
            }
        });
        let (class, explanation) = (format_ident!("{}", format!("{:?}", self.class)), &self.explanation);
        let explain = grammar.settings.inspect.then(|| {
            quote! {
                /// The class, the placed scheme, the scheme with markers and stack positions, and the table.
                #[must_use]
                pub const fn explain() -> &'static str { #explanation }
            }
        });
        let allowed = is_deprecated(&grammar.header.attributes).then(|| quote!(#[allow(deprecated)]));
        quote! {
            #types

            #allowed
            impl #name {
                /// Whether the definition is S-attributed, L-attributed or neither.
                pub const CLASS: __sdt::Class = __sdt::Class::#class;
                #constants
                #parse
                #explain
            }
        }
    }

    /// `pub fn name<...>(...)`.
    fn head(&self, entry: &EntryPoint, name: &TokenStream, receiver: &TokenStream) -> TokenStream {
        let input = match &self.grammar.settings.input_type {
            Some(ty) => quote!(impl __sdt::IntoIterator<Item = impl __sdt::Spanned<#ty>>),
            None => {
                let text = &self.signature.text;
                quote!(&'input #text)
            }
        };
        self.head_with(&input, entry, name, receiver)
    }

    fn head_with(
        &self,
        input: &TokenStream,
        entry: &EntryPoint,
        name: &TokenStream,
        receiver: &TokenStream,
    ) -> TokenStream {
        let parameters = &self.grammar.header.parameters;
        let (names, types) =
            (parameters.iter().map(|parameter| &parameter.name), parameters.iter().map(|parameter| &parameter.ty));
        let (declared, inherited) = (&self.signature.declared, &entry.declarations);
        quote! {
            pub fn #name<#declared>(#receiver __input: #input, #(#names: #types,)* #inherited)
        }
    }

    /// The result type and a body that runs the parser and then `finish`, which sees `__result`,
    /// `__errors`, `__observer` and, for a prefix, `__end`.
    fn rest(
        &self,
        entry: &EntryPoint,
        max_depth: &TokenStream,
        extent: Extent,
        observer: TokenStream,
        ty: TokenStream,
        finish: TokenStream,
    ) -> TokenStream {
        let Signature { where_clause, parameters, .. } = self.signature;
        if self.is_stub {
            return self.unreachable(&ty);
        }
        // Without `error` productions there is nothing to recover by.
        let extent =
            if extent == Extent::PastErrors && !self.grammar.uses_error() { Extent::ToFirstError } else { extent };
        let (text, source) = match self.grammar.settings.input_type {
            Some(_) if matches!(extent, Extent::PastErrors | Extent::Repaired) => {
                (quote!(""), quote!(__sdt::Buffered::new(__input)))
            }
            Some(_) => (quote!(""), quote!(__sdt::External::new(__input))),
            None if self.grammar.lines.is_some() => {
                let (is_repaired, is_prefix) = (extent == Extent::Repaired, extent == Extent::Prefix);
                let text = quote!(__sdt::Reader::new(__input).tokens());
                (quote!(__input), quote!(__sdt::Lines::<_, #is_repaired>::new(#text, #is_prefix)))
            }
            None => (quote!(__input), quote!(__sdt::Reader::new(__input).tokens())),
        };
        let (end, source) = match extent {
            Extent::Prefix => {
                (quote!(let mut __end = 0;), quote!(__sdt::Partial::new(#source, __sdt::Ending::Early(&mut __end))))
            }
            Extent::Unended => (TokenStream::new(), quote!(__sdt::Partial::new(#source, __sdt::Ending::Never))),
            Extent::ToFirstError | Extent::PastErrors | Extent::Repaired => (TokenStream::new(), source),
        };
        let policy = match extent {
            Extent::PastErrors => quote!(Recover),
            Extent::Repaired => quote!(Repair),
            Extent::ToFirstError | Extent::Prefix | Extent::Unended => quote!(Halt),
        };
        let parameters = parameters.iter().map(|parameter| (&parameter.name, parameter.passing));
        let parameters = parameters
            .map(|(name, passing)| if passing == Passing::Held { quote!(__sdt::Some(#name)) } else { quote!(#name) });
        let (runner, number, inherited) =
            (entry.runner(), number(entry.number), entry.inherited.iter().map(|argument| &argument.name));
        let (machine, steps) = (self.signature.machine_with(&quote!(_), &quote!(_)), make_steps(self.signature));
        quote!(-> #ty #where_clause {
            let (__text, mut __errors, mut __observer) = (#text, __sdt::Vec::new(), #observer);
            let __options = __sdt::Options {
                policy: __sdt::#policy,
                entry: #number,
                max_depth: #max_depth,
                errors: &mut __errors,
            };
            let __parameters = (#(#parameters,)*);
            let __machine = <#machine>::new(__text, #steps __parameters);
            #end
            let __result = __machine.#runner(#source, &mut __observer, __options, #(#inherited),*);
            #finish
        })
    }

    /// The result type and the body of a method that nothing can call.
    fn unreachable(&self, ty: &TokenStream) -> TokenStream {
        let (where_clause, names) = (&self.signature.where_clause, self.signature.parameters.iter().map(|it| &it.name));
        quote!(-> #ty #where_clause { #(let _ = &#names;)* __sdt::unreachable!() })
    }

    fn parse(&self, entry: &EntryPoint, max_depth: &TokenStream) -> TokenStream {
        let (result, error) = (&entry.result, &self.signature.error);
        self.rest(
            entry,
            max_depth,
            Extent::ToFirstError,
            quote!(()),
            quote!(__sdt::Result<#result, __sdt::Error<#error>>),
            quote!(__result),
        )
    }

    /// `ty` is its result.
    fn repair(&self, entry: &EntryPoint, ty: &TokenStream) -> TokenStream {
        let (name, receiver) = (quote!(repair), quote!(self,));
        if self.grammar.settings.evaluator == Evaluator::Ll {
            let head = self.head_with(&quote!(impl __sdt::RepairUnderLl), entry, &name, &receiver);
            let rest = self.unreachable(ty);
            return quote!(#[doc(hidden)] #head #rest);
        }
        let (head, finish) = (self.head(entry, &name, &receiver), quote!(__sdt::with_errors(__result, __errors)));
        let rest = self.rest(entry, &quote!(self.0), Extent::Repaired, quote!(()), ty.clone(), finish);
        quote! {
            /// Parses `input`, going on after each syntax error with a few tokens inserted or deleted.
            #[inline]
            #[must_use]
            #head #rest
        }
    }

    fn methods(&self, entry: &EntryPoint) -> TokenStream {
        let (result, error, max_depth) = (&entry.result, &self.signature.error, quote!(self.0));
        let head = |name: TokenStream| self.head(entry, &name, &quote!(self,));
        let (parse, parse_rest) = (head(quote!(parse)), self.parse(entry, &max_depth));
        let recovered = quote!((__sdt::Option<#result>, __sdt::Vec<__sdt::Error<#error>>));
        let repair = self.repair(entry, &recovered);
        let (recover, recover_rest) = (
            head(quote!(recover)),
            self.rest(
                entry,
                &max_depth,
                Extent::PastErrors,
                quote!(()),
                recovered,
                quote!(__sdt::with_errors(__result, __errors)),
            ),
        );
        let (prefix, with_end) =
            (head(quote!(parse_prefix)), quote!(__sdt::Result<(#result, usize), __sdt::Error<#error>>));
        let prefix_rest = self.rest(
            entry,
            &max_depth,
            Extent::Prefix,
            quote!(()),
            with_end,
            quote!(__result.map(|__value| (__value, __end))),
        );
        let (expected, names) =
            (head(quote!(expected_after)), quote!(__sdt::Result<__sdt::Vec<&'static str>, __sdt::Error<#error>>));
        let expected_rest =
            self.rest(entry, &max_depth, Extent::Unended, quote!(()), names, quote!(__sdt::expected_at_end(__result)));
        let trace = self.grammar.settings.inspect.then(|| {
            let (head, number) = (head(quote!(trace)), number(entry.number));
            let recorder = quote!(__sdt::Recorder::new(&__SDT_OUTLINE, #number));
            let rest = self.rest(
                entry,
                &max_depth,
                Extent::ToFirstError,
                recorder,
                quote!(__sdt::Trace),
                quote!(__observer.finish(__sdt::Input::as_bytes(__text), __result.err())),
            );
            quote! {
                #[doc = "Parses `input` and records every move, up to the first error."] #[inline] #[must_use]
                #head #rest
            }
        });
        // `inline` leaves a method uncompiled until something calls it.
        quote! {
            /// Limits the parser's stack to `entries`; deeper input is an error of the kind `TooDeep`.
            #[must_use]
            pub const fn max_depth(self, __entries: usize) -> Self { Self(__entries) }

            /// Parses `input` up to the first error, and gives the symbol's synthesized attributes.
            #[inline]
            #parse #parse_rest

            /// Parses the start of `input`, up to the first thing that cannot continue the symbol. Gives its
            /// synthesized attributes, and the offset where its last token ends.
            #[inline]
            #prefix #prefix_rest

            /// Parses `input`, going on after errors where the grammar has `error` productions.
            #[inline]
            #[must_use]
            #recover #recover_rest

            #repair

            /// The tokens that could follow `input`, whether or not it is complete.
            #[inline]
            #expected #expected_rest

            #trace
        }
    }
}
