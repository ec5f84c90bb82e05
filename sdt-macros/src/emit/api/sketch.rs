//! The user's code after an error, so that rustc and editors still check and complete it.

use crate::emit::actions::functions::{Function, TokenArgument, lookahead_type};
use crate::emit::actions::variables::Variables;
use crate::emit::signature::Signature;
use crate::grammar::{Code, Grammar, Role, Soundness};
use crate::scheme::{Access, Input};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// Whether it can be checked in its written order.
fn is_in_order(code: &Code) -> bool {
    code.statements.enumerated().all(|(index, statement)| {
        statement.reads.iter().all(|read| !code.values[read.value].is_let() || code.definer(read.value) < Some(index))
    })
}

pub fn sketches(grammar: &Grammar, signature: &Signature) -> TokenStream {
    let written = grammar.productions.iter().filter(|production| !grammar.is_helper(production.head));
    let productions = written.map(|production| (&production.code, None, production.soundness));
    let tokens = grammar.patterns.iter().flat_map(|pattern| {
        let action = pattern
            .terminal
            .map(|terminal| (&grammar.terminals[terminal].code, TokenArgument::owned(grammar, pattern)));
        let guard = pattern.guard.as_ref().map(|guard| (guard, Some(TokenArgument::of_guard(grammar, pattern))));
        action
            .into_iter()
            .chain(guard)
            .chain(pattern.skip_action.iter().map(|action| (action, None)))
            .map(|(code, token)| (code, token, Soundness::Sound))
    });
    let unsound = grammar.unsound_codes.iter().map(|code| (code, None, Soundness::Unresolved));
    let codes =
        productions.chain(tokens).chain(unsound).filter(|(code, ..)| !code.statements.is_empty() && is_in_order(code));
    let sketch = |(number, (code, token, soundness)): (usize, (&Code, _, _))| {
        let attributes = code.values.enumerated().filter(|(_, value)| matches!(value.role, Role::Attribute(..)));
        let name = format_ident!("sketch{number}");
        let function = Function {
            inputs: attributes.map(|(value, _)| Input { value, access: Access::Owned }).collect(),
            token,
            ..Function::new(name, Variables::new(grammar, code, &[]), code.statements.indices().collect())
        };
        let tests = code.statements.iter().filter(|statement| grammar.answered(code, statement).is_some());
        let (names, ty) = (tests.filter_map(|test| Some(test.lookahead()?.name.ident())), lookahead_type(grammar));
        let mut prelude = quote!(#(let #names: #ty = loop {};)*);
        if soundness != Soundness::Unresolved {
            return function.sketch(signature, &prelude);
        }
        prelude.extend(symbols_as_structs(grammar, code));
        // rustc would only repeat the macro's error, but an editor can complete the name.
        let function = function.sketch(signature, &prelude);
        quote!(
            #[cfg(rust_analyzer)]
            __sdt_unparsed! { #function }
        )
    };
    // Naming them keeps their imports from being called unused.
    let extensions = grammar
        .patterns
        .iter()
        .filter(|pattern| pattern.extend_code.is_none())
        .filter_map(|pattern| Some(&pattern.extend.as_ref()?.function));
    let text = &signature.text;
    let extensions = quote!(fn extensions() { #(let _: fn(&#text, &#text) -> __sdt::Option<usize> = #extensions;)* });
    let sketches = signature.implementation(None, codes.enumerate().map(sketch).chain([extensions]).collect());
    quote! {
        // rustc parses what a `cfg` removes, unless it is inside a macro call.
        #[allow(unused_macros)]
        macro_rules! __sdt_unparsed { ($($__token:tt)*) => { $($__token)* } }
        #[allow(unexpected_cfgs)]
        #sketches
    }
}

/// A variable for each symbol that has attributes, with those as its fields.
fn symbols_as_structs(grammar: &Grammar, code: &Code) -> TokenStream {
    let ident = |name: &str| syn::parse_str::<Ident>(&format!("r#{name}")).ok();
    let attributes =
        code.values.iter().filter(|value| value.attribute().is_some() && !value.name.ends_with(".span")).filter_map(
            |value| {
                let (symbol, field) = value.name.rsplit_once('.')?;
                Some((ident(symbol)?, ident(field)?, &grammar.types[value.ty?].tokens))
            },
        );
    let attributes: Vec<_> = attributes.collect();
    let declare = |own: &[(Ident, Ident, &TokenStream)]| {
        let mut symbol = own[0].0.clone();
        symbol.set_span(grammar.header.name.span());
        let (fields, types) = (own.iter().map(|attribute| &attribute.1), own.iter().map(|attribute| attribute.2));
        let generics: Vec<Ident> = (0..own.len()).map(|number| format_ident!("T{number}")).collect();
        quote! {
            let #symbol = {
                struct Attributes<#(#generics),*> { #(#fields: #generics,)* span: __sdt::Range<usize> }
                let __attributes: Attributes<#(#types),*> = loop {};
                __attributes
            };
        }
    };
    attributes.chunk_by(|one, other| one.0 == other.0).map(declare).collect()
}
