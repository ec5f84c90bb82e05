//! What the user sees: the grammar's struct, its entry points and their methods.

use super::attributes::is_deprecated;
use super::bodies::{Manner, run};
use super::entry_point::EntryPoint;
use super::kinds::{tree_name, variant};
use crate::emit::signature::Signature;
use crate::grammar::{Grammar, NonterminalKind};
use crate::scheme::Class;
use crate::support::words::quoted;
use crate::syntax::Evaluator;
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};

/// One method of an entry point.
struct Method {
    name: &'static str,
    docs: &'static str,
    manner: Manner,
    ty: TokenStream,
    /// Its result, from what [`run`] leaves.
    finish: TokenStream,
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
                let methods = self.methods_of(entry).into_iter().map(|method| method.name).chain(["max_depth"]);
                let summary = format!("The entry point `{name}`, with the methods {}.", quoted(methods, "and"));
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
            let docs = "Parses `input` as the first `pub` symbol, and gives its synthesized attributes.";
            self.function(first, &Method { docs, ..self.parse(first) }, &TokenStream::new(), &default_max_depth)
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

    fn function(
        &self,
        entry: &EntryPoint,
        method: &Method,
        receiver: &TokenStream,
        max_depth: &TokenStream,
    ) -> TokenStream {
        let (Method { docs, manner, ty, finish, .. }, grammar) = (method, self.grammar);
        let Signature { declared, text, where_clause, .. } = self.signature;
        let refusal = match manner {
            _ if grammar.settings.evaluator != Evaluator::Ll => None,
            Manner::Repaired => Some(quote!(impl __sdt::RepairUnderLl)),
            Manner::ToCursor => Some(quote!(impl __sdt::CompletionsUnderLl)),
            _ => None,
        };
        let parameters = &grammar.header.parameters;
        let (names, types) = (Vec::from_iter(parameters.iter().map(|it| &it.name)), parameters.iter().map(|it| &it.ty));
        let body = if self.is_stub || refusal.is_some() {
            quote!(#(let _ = &#names;)* __sdt::unreachable!())
        } else {
            let run = run(grammar, self.signature, entry, *manner, max_depth);
            quote!(#run #finish)
        };
        let docs = if refusal.is_some() { quote!(#[doc(hidden)]) } else { quote!(#[doc = #docs]) };
        let input = refusal.unwrap_or_else(|| match &grammar.settings.input_type {
            Some(ty) => quote!(impl __sdt::IntoIterator<Item = impl __sdt::Spanned<#ty>>),
            None => quote!(&'input #text),
        });
        let (name, inherited) = (format_ident!("{}", method.name), &entry.declarations);
        // A `Result` must be used anyway.
        let is_result = matches!(manner, Manner::ToFirstError | Manner::Prefix | Manner::Unended);
        let must_use = (!is_result).then(|| quote!(#[must_use]));
        // `inline` leaves a method uncompiled until something calls it.
        let inline = (!receiver.is_empty()).then(|| quote!(#[inline]));
        quote! {
            #docs #must_use #inline
            pub fn #name<#declared>(#receiver __input: #input, #(#names: #types,)* #inherited) -> #ty #where_clause { #body }
        }
    }

    fn parse(&self, entry: &EntryPoint) -> Method {
        let (result, error) = (&entry.result, &self.signature.error);
        Method {
            name: "parse",
            docs: "Parses `input` up to the first error, and gives the symbol's synthesized attributes.",
            manner: Manner::ToFirstError,
            ty: quote!(__sdt::Result<#result, __sdt::Error<#error>>),
            finish: quote!(__result),
        }
    }

    fn methods_of(&self, entry: &EntryPoint) -> Vec<Method> {
        let (result, error) = (&entry.result, &self.signature.error);
        let (recovered, with_errors) = (
            quote!(__sdt::Option<#result>, __sdt::Vec<__sdt::Error<#error>>),
            quote!(__sdt::with_errors(__result, __errors)),
        );
        let mut methods = vec![
            self.parse(entry),
            Method {
                name: "parse_prefix",
                docs: "Parses the start of `input`, up to the first thing that cannot continue the symbol. Gives its \
                    synthesized attributes, and the offset where its last token ends.",
                manner: Manner::Prefix,
                ty: quote!(__sdt::Result<(#result, usize), __sdt::Error<#error>>),
                finish: quote!(__result.map(|__value| (__value, __end))),
            },
            Method {
                name: "recover",
                docs: "Parses `input`, going on after errors where the grammar has `error` productions.",
                manner: Manner::PastErrors,
                ty: quote!((#recovered)),
                finish: with_errors.clone(),
            },
            Method {
                name: "repair",
                docs: "Parses `input`, going on after each syntax error with a few tokens inserted or deleted.",
                manner: Manner::Repaired,
                ty: quote!((#recovered)),
                finish: with_errors.clone(),
            },
            Method {
                name: "expected_after",
                docs: "The tokens that could follow `input`, whether or not it is complete.",
                manner: Manner::Unended,
                ty: quote!(__sdt::Result<__sdt::Vec<&'static str>, __sdt::Error<#error>>),
                finish: quote!(__sdt::expected_at_end(__result)),
            },
            Method {
                name: "completions",
                docs: "The tokens that could follow `input`, once its mistakes are repaired.",
                manner: Manner::ToCursor,
                ty: quote!(__sdt::Vec<&'static str>),
                finish: quote!(__sdt::expected_at_cursor(__result, __errors)),
            },
        ];
        methods.extend(tree_name(self.grammar).map(|kind| {
            let root = (!self.is_stub).then(|| variant(self.grammar.name(entry.symbol)));
            Method {
                name: "syntax_tree",
                docs: "Does what `repair` does, and also gives a tree with all the text of `input`.",
                manner: Manner::WithTree,
                ty: quote!((__sdt::rowan::SyntaxNode<#kind>, #recovered)),
                finish: quote!(__sdt::with_tree(__tree, #kind::#root, #with_errors)),
            }
        }));
        methods.extend(self.grammar.settings.inspect.then(|| Method {
            name: "trace",
            docs: "Parses `input` and records every move, up to the first error.",
            manner: Manner::Traced,
            ty: quote!(__sdt::Trace),
            finish: quote!(__observer.finish(__sdt::Input::as_bytes(__text), __result.err())),
        }));
        methods
    }

    fn methods(&self, entry: &EntryPoint) -> TokenStream {
        let methods = self.methods_of(entry);
        let functions = methods.iter().map(|method| self.function(entry, method, &quote!(self,), &quote!(self.0)));
        quote! {
            /// Limits the parser's stack to `entries`; deeper input is an error of the kind `TooDeep`.
            #[must_use]
            pub const fn max_depth(self, __entries: usize) -> Self { Self(__entries) }

            #(#functions)*
        }
    }
}
