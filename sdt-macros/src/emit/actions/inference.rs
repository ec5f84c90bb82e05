//! Lets rustc infer the types of `let`s that wait on the stack.
//!
//! Types are inferred only within one function. So the steps that have such a `let` are closures, all
//! in one function, which returns them as an `impl __SdtSteps`. The inferred types are associated types of that trait,
//! and the machine is generic over it. The value stack stays typed, and nothing is boxed.

use super::definitions::Definition;
use crate::emit::emitter::Emitter;
use crate::emit::identifiers::type_witness;
use crate::emit::signature::Signature;
use crate::grammar::{TypeIndex, Types};
use crate::rust::Initializer;
use crate::scheme::{Plan, StepIndex};
use crate::support::graph::reverse_postorder;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The steps of one production.
pub struct Closures {
    /// Those of its `where`, if they are declared around the steps.
    pub items: TokenStream,
    pub definitions: Vec<Definition>,
}

/// The argument of the machine's constructor, if it takes steps. It sees `__parameters`.
pub fn make_steps(signature: &Signature) -> Option<TokenStream> {
    let machine = signature.machine_with(&quote!(_), &quote!(()));
    let steps = quote!(__sdt_steps(__sdt::Inferred::of(&__parameters), __sdt::PhantomData::<&#machine>),);
    (!signature.inferred.is_empty()).then_some(steps)
}

impl Emitter<'_> {
    /// Whether `step` has an inferred type, or shares items with one that may.
    pub fn is_closure(&self, step: StepIndex) -> bool {
        let (grammar, steps) = (self.grammar, &self.scheme.steps);
        let has_inferred_type = |&step: &StepIndex| steps[step].inferred_types(grammar).next().is_some();
        let siblings = &self.scheme.plans[steps[step].production].steps;
        has_inferred_type(&step) || (self.has_items_around(step) && siblings.iter().any(has_inferred_type))
    }

    /// The steps that are closures. rustc reads them in order, so each follows those that tell it a type.
    pub fn closure_steps(&self, plan: &Plan) -> impl Iterator<Item = StepIndex> {
        let steps = &self.scheme.steps;
        let needs = |step: StepIndex| {
            let is_needed = |&other: &StepIndex| {
                steps[step].after.contains(&other) || steps[other].outputs.iter().any(|&value| steps[step].reads(value))
            };
            plan.steps.iter().copied().filter(is_needed).collect()
        };
        let closures = plan.steps.iter().copied().filter(|&step| self.is_closure(step)).collect();
        reverse_postorder(closures, steps.len(), needs).into_iter().rev().filter(|&step| self.is_closure(step))
    }

    /// The trait, and the function that gives its one value.
    pub fn inference(&self, productions: &[Closures]) -> Option<TokenStream> {
        let Signature { inferred, where_clause, .. } = Some(&self.signature).filter(|it| !it.inferred.is_empty())?;
        let (generics, steps_trait) = (self.signature.generics(), self.signature.steps_trait(TokenStream::new()));
        let type_witnesses: Vec<Ident> = self.inferred.iter().copied().map(type_witness).collect();
        let definitions = || productions.iter().flat_map(|production| &production.definitions);
        let names: Vec<&Ident> = definitions().map(|definition| &definition.name).collect();
        let closure_types: Vec<Ident> = (0..names.len()).map(|number| format_ident!("__SdtClosure{number}")).collect();
        let (mut heads, mut calls, mut bounds) = (Vec::new(), Vec::new(), Vec::new());
        for definition in definitions() {
            let spell = |prefix: TokenStream| {
                let inferred = |ty: TypeIndex| {
                    let name = Types::inferred_name(ty);
                    quote!(#prefix #name)
                };
                let types = definition.arguments.iter().map(|argument| argument.ty.spelled(&inferred));
                (types.collect::<Vec<_>>(), definition.result.spelled(&inferred))
            };
            let (name, (types, result)) = (&definition.name, spell(quote!(Self::)));
            let arguments: Vec<Ident> = (0..types.len()).map(|number| format_ident!("__argument{number}")).collect();
            heads.push(quote!(fn #name(&self, #(#arguments: #types),*) -> #result));
            calls.push(quote!((self.#name)(#(#arguments),*)));
            let (types, result) = spell(TokenStream::new());
            bounds.push(quote!(__sdt::Fn(#(#types),*) -> #result));
        }
        let (closures, abilities) =
            (productions.iter().map(closures), self.inferred.iter().map(|&ty| self.abilities(ty)));
        let variables = names.iter().map(|name| variable(name));
        let stored = self.signature.stored();
        let machine = self.signature.machine_with(&stored, &quote!(()));
        // A `let` may borrow from several of the lifetimes, and then has `'__sdt`, which they all outlive.
        Some(quote! {
            trait __SdtSteps<#generics __SdtBounds> #where_clause {
                #(type #inferred; fn #type_witnesses(&self) -> &__sdt::Abilities<Self::#inferred>;)*
                #(#heads;)*
            }

            struct __SdtClosures<#(#inferred,)* #(#closure_types),*> {
                #(#type_witnesses: __sdt::Abilities<#inferred>,)*
                #(#names: #closure_types,)*
            }

            impl<#generics #(#inferred,)* #(#closure_types: #bounds),*> #steps_trait
                for __SdtClosures<#(#inferred,)* #(#closure_types),*> #where_clause
            {
                #(
                    type #inferred = #inferred;
                    #[inline] fn #type_witnesses(&self) -> &__sdt::Abilities<#inferred> { &self.#type_witnesses }
                )*
                #(#[inline] #heads { #calls })*
            }

            #[inline]
            fn __sdt_steps<'__sdt, #generics>(
                _: __sdt::Inferred<#stored>, _: __sdt::PhantomData<&'__sdt #machine>
            ) -> impl #steps_trait #where_clause {
                #(let #type_witnesses = __sdt::Inferred::UNKNOWN;)*
                #(#closures)*
                __SdtClosures { #(#type_witnesses: #abilities,)* #(#names: #variables,)* }
            }
        })
    }

    /// They are asked for last, when rustc knows the most about the type.
    fn abilities(&self, ty: TypeIndex) -> TokenStream {
        // Whether a closure is `Copy` is known only after its function has been checked.
        let is_closure = self.grammar.productions.iter().map(|production| &production.code).any(|code| {
            code.values
                .enumerated()
                .any(|(index, value)| value.ty == Some(ty) && code.initializer(index) == Some(Initializer::Closure))
        });
        let copy = match self.cells.recovers && !is_closure {
            true => quote!({
                use __sdt::{ViewCopy as _, ViewShared as _};
                (&__sdt::Probe(__value)).sdt_copy()
            }),
            false => quote!(__sdt::None),
        };
        let show = match self.grammar.settings.inspect {
            true => quote!({
                use __sdt::{ShowDebug as _, ShowNothing as _};
                (&&__sdt::Probe(__value)).sdt_show_briefly(__limit)
            }),
            false => quote!(__sdt::None),
        };
        let type_witness = type_witness(ty);
        quote!(#type_witness.with(|__value| #copy, |__value, __limit| #show))
    }
}

fn variable(step: &Ident) -> Ident {
    format_ident!("__{step}")
}

fn closures(Closures { items, definitions }: &Closures) -> TokenStream {
    let variables: Vec<Ident> = definitions.iter().map(|definition| variable(&definition.name)).collect();
    let lets = definitions.iter().zip(&variables).map(|(definition, variable)| definition.closure(variable));
    let allowed = (!items.is_empty()).then(|| quote!(#[allow(redundant_semicolons, unused_imports, unused_macros)]));
    quote!(#allowed let (#(#variables,)*) = { #items #(#lets)* (#(#variables,)*) };)
}
