//! Tells the tokens of the user's own lexer apart, by the Rust patterns that they are declared with.

use crate::analysis::{Variation, guards_may_vary};
use crate::emit::emitter::{Emitter, inline_when_optimised};
use crate::emit::literals::number;
use crate::grammar::{Matcher, Pattern};
use proc_macro2::TokenStream;
use quote::quote;

/// An error shows this many characters of a token that no pattern takes.
const MAX_SHOWN: usize = 40;

impl Emitter<'_> {
    /// Compiled rows classify in many places, and the table in one.
    pub fn token_classes(&self, has_rows: bool) -> TokenStream {
        let mut patterns: Vec<&Pattern> = self.grammar.patterns.iter().collect();
        patterns.sort_by_key(|pattern| !pattern.contextual);
        let (mut functions, mut arms, mut guarded, mut rivals) =
            (TokenStream::new(), Vec::new(), Vec::new(), Vec::new());
        for (index, pattern) in patterns.iter().enumerate() {
            let (Matcher::Rust(tokens), Some(terminal)) = (&pattern.matcher, pattern.terminal) else { continue };
            let terminal = number(terminal.0);
            let viable = pattern.contextual.then(|| quote!(__viable(__sdt::Terminal(#terminal))));
            let conditions: Vec<TokenStream> =
                viable.into_iter().chain(self.guard(index, pattern, &mut functions)).collect();
            let condition = (!conditions.is_empty()).then(|| quote!(if #(#conditions)&&*));
            arms.push(quote!(#tokens #condition => __sdt::Terminal(#terminal),));
            guarded.extend(Variation::of(self.grammar, pattern).is_any().then(|| quote!(#tokens if true => true,)));
            let rival = quote!(__sdt::Terminal(#terminal));
            rivals.push(match pattern.is_conditional() {
                true => quote!(#tokens if __fits(#rival) => __sdt::Some(#rival),),
                false => quote!(#tokens => __fits(#rival).then_some(#rival),),
            });
        }
        let contextual = patterns.iter().any(|pattern| pattern.contextual);
        let rivals = guards_may_vary(self.grammar).then(|| {
            quote! {
                #[inline]
                #[allow(unused_variables)]
                fn is_guarded(__token: &Self::Token) -> bool { match __token { #(#guarded)* _ => false } }

                #[allow(unused_variables)]
                fn rival(
                    __token: &Self::Token, mut __fits: impl __sdt::FnMut(__sdt::Terminal) -> bool
                ) -> __sdt::Option<__sdt::Terminal> {
                    match __token { #(#rivals)* _ => __sdt::None }
                }
            }
        });
        let inline = if has_rows { quote!(#[inline]) } else { inline_when_optimised() };
        let items = quote! {
            const CONTEXTUAL: bool = #contextual;

            #inline
            #[allow(unused_variables)]
            fn classify(
                &mut self,
                __token: &Self::Token,
                __span: __sdt::Span,
                mut __viable: impl __sdt::FnMut(__sdt::Terminal) -> bool
            ) -> __sdt::Terminal {
                match __token { #(#arms)* _ => __sdt::Terminal::INVALID }
            }

            #rivals

            fn show(__token: &Self::Token) -> __sdt::Option<__sdt::String> {
                use __sdt::{ShowDebug as _, ShowNothing as _};
                (&&__sdt::Probe(__token)).sdt_show_briefly(#MAX_SHOWN)
            }
        };
        [
            self.signature.implementation(None, functions),
            self.signature.implementation(Some(quote!(TokenClasses)), items),
        ]
        .into_iter()
        .collect()
    }
}
