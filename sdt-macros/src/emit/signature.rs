//! The grammar's generics and parameters, in the forms that the generated items need.

use crate::grammar::{Grammar, ParameterIndex, TypeIndex, Types};
use crate::rust::{name_lifetimes, ungrouped, without_impl_trait};
use crate::support::index::IndexVec;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{GenericParam, Lifetime, TypeParam};

/// How an action gets a parameter.
#[derive(Clone, Copy, PartialEq)]
pub enum Passing {
    Copied,
    Reborrowed,
    /// The machine holds it in an `Option`, and the action takes it out while it runs.
    Held,
}

pub struct PassedParameter {
    pub name: Ident,
    pub mutable: bool,
    pub passing: Passing,
    /// As the user's code sees it.
    pub ty: syn::Type,
    /// As the machine holds it and as an action's function takes it.
    pub stored: TokenStream,
    pub passed: TokenStream,
}

impl PassedParameter {
    /// Its type for code that may not change it, unless it is held.
    pub fn shared(&self) -> TokenStream {
        match ungrouped(&self.ty) {
            syn::Type::Reference(syn::TypeReference { mutability: Some(_), elem, .. }) => quote!(&#elem),
            _ => self.passed.clone(),
        }
    }
}

pub struct Signature {
    /// `'input` and the user's generics with their bounds, each followed by a comma.
    pub declared: TokenStream,
    /// Their names.
    pub arguments: TokenStream,
    /// Uses them all.
    pub phantom: TokenStream,
    /// One more generic for each `impl Trait` among the parameters.
    pub anonymous: Vec<TypeParam>,
    /// The types of `let`s that rustc infers. The machine is generic over them; see `inference.rs`.
    pub inferred: Vec<Ident>,
    /// With any of those, names for the lifetimes that the parameters leave out, so that a `let` can borrow from one.
    pub lifetimes: Vec<Lifetime>,
    pub where_clause: TokenStream,
    pub parameters: IndexVec<ParameterIndex, PassedParameter>,
    pub error: TokenStream,
    /// `str` or `[u8]`.
    pub text: TokenStream,
}

impl Signature {
    pub fn new(grammar: &Grammar, inferred: &[TypeIndex]) -> Self {
        let generics = &grammar.header.generics;
        let (mut declared, mut phantom) = (quote!('input,), quote!(&'input (),));
        for generic in &generics.params {
            match generic {
                GenericParam::Lifetime(generic) if generic.lifetime.ident == "input" => {}
                GenericParam::Lifetime(generic) => {
                    let name = &generic.lifetime;
                    declared.extend(quote!(#generic,));
                    phantom.extend(quote!(&#name (),));
                }
                GenericParam::Type(syn::TypeParam { ident, colon_token, bounds, .. }) => {
                    declared.extend(quote!(#ident #colon_token #bounds,));
                    phantom.extend(quote!(fn(&#ident),));
                }
                GenericParam::Const(syn::ConstParam { ident, ty, .. }) => {
                    declared.extend(quote!(const #ident: #ty,));
                }
            }
        }
        let (mut anonymous, mut lifetimes) = (Vec::new(), Vec::new());
        let parameter = |parameter: &crate::syntax::Parameter| {
            let mut ty = without_impl_trait(&parameter.ty, &mut anonymous);
            if !inferred.is_empty() {
                name_lifetimes(&mut ty, &mut lifetimes);
            }
            let (passing, stored, passed) = match ungrouped(&ty) {
                syn::Type::Reference(syn::TypeReference { mutability: Some(_), elem, .. }) => {
                    (Passing::Reborrowed, quote!(#ty), quote!(&mut #elem))
                }
                syn::Type::Reference(_) if !parameter.mutable => (Passing::Copied, quote!(#ty), quote!(#ty)),
                _ => (Passing::Held, quote!(__sdt::Option<#ty>), quote!(&mut __sdt::Option<#ty>)),
            };
            PassedParameter { name: parameter.name.clone(), mutable: parameter.mutable, passing, ty, stored, passed }
        };
        let parameters = grammar.header.parameters.iter().map(parameter).collect();
        let error = grammar.settings.error_type.as_ref().map_or(quote!(__sdt::BoxedError), ToTokens::to_token_stream);
        Self {
            declared,
            arguments: grammar.header.generic_arguments(),
            phantom,
            anonymous,
            inferred: inferred.iter().map(|&ty| Types::inferred_name(ty)).collect(),
            lifetimes,
            where_clause: generics.where_clause.to_token_stream(),
            parameters,
            error,
            text: grammar.settings.text_type(),
        }
    }

    /// The machine is generic over the tuple of parameters, because only an `impl` header, not a
    /// struct, may leave out their lifetimes.
    pub fn implementation(&self, of_trait: Option<TokenStream>, items: TokenStream) -> TokenStream {
        let Self { arguments, inferred, where_clause, .. } = self;
        let (generics, stored, of_trait) = (self.generics(), self.stored(), of_trait.into_iter());
        let (declared, passed) = match inferred.is_empty() {
            true => Default::default(),
            false => {
                let steps = self.steps_trait(quote!(#(#inferred = #inferred),*));
                (quote!(#(#inferred,)* __SdtStepsValue: #steps), self.inferred_generics())
            }
        };
        quote! {
            impl<#generics #declared> #(__sdt::#of_trait for)* __SdtMachine<#arguments #stored, #passed> #where_clause {
                #items
            }
        }
    }

    /// The declarations of all the generics that the user's code can see.
    pub fn generics(&self) -> TokenStream {
        let Self { lifetimes, declared, anonymous, .. } = self;
        quote!(#(#lifetimes,)* #declared #(#anonymous,)*)
    }

    /// The type of the machine's parameters.
    pub fn stored(&self) -> TokenStream {
        let stored = self.parameters.iter().map(|parameter| &parameter.stored);
        quote!((#(#stored,)*))
    }

    /// The machine's last generics: the inferred types, and that of the steps which have them.
    pub fn inferred_generics(&self) -> TokenStream {
        let inferred = &self.inferred;
        if inferred.is_empty() { TokenStream::new() } else { quote!(#(#inferred,)* __SdtStepsValue,) }
    }

    /// The machine's type, with `inferred` for each of its last generics.
    pub fn machine_with(&self, parameters: &TokenStream, inferred: &TokenStream) -> TokenStream {
        let count = self.inferred.len() + usize::from(!self.inferred.is_empty());
        let (arguments, inferred) = (&self.arguments, std::iter::repeat_n(inferred, count));
        quote!(__SdtMachine<#arguments #parameters, #(#inferred),*>)
    }

    /// The machine is among its arguments for the bounds on lifetimes that its fields imply.
    pub fn steps_trait(&self, associated_types: TokenStream) -> TokenStream {
        let Self { lifetimes, arguments, .. } = self;
        let anonymous = self.anonymous.iter().map(|generic| &generic.ident);
        let machine = self.machine_with(&self.stored(), &quote!(()));
        quote!(__SdtSteps<#(#lifetimes,)* #arguments #(#anonymous,)* #machine, #associated_types>)
    }

    /// The arguments that pass these parameters to an action's function.
    pub fn pass(&self, parameters: &[ParameterIndex]) -> TokenStream {
        let arguments = parameters.iter().map(|&index| {
            let field = syn::Index::from(index.0 as usize);
            match self.parameters[index].passing {
                Passing::Copied => quote!(self.parameters.#field),
                Passing::Reborrowed => quote!(&mut *self.parameters.#field),
                Passing::Held => quote!(&mut self.parameters.#field),
            }
        });
        quote!(#(#arguments,)*)
    }
}
